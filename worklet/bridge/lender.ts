// Finds room for the engines of `blitloop/dsp`, whose owners may never say that they are done with them.
//
// A finalizer frees a dropped engine, but only once the program yields. So a memory that has grown large takes no more
// engines, and the garbage collector frees all of it when the last of them has gone.
import { warnOfFallback } from '../common/fallback.ts';
import * as plain from '../dsp/exports/whole.ts';
import type { Settings } from '../settings/oscillator.ts';
import { Core } from './core.ts';
import { compiledModule, plainHeap, trySimdHeap } from './heap.ts';
import { Oscillator } from './oscillator.ts';

const FULL_BYTES = 48e6;
/** A failed try for memory costs a full garbage collection, so this many engines go by before the next. */
const LOANS_BETWEEN_TRIES = 64;

export interface Loan {
  /** Unset once it has ended. */
  oscillator: Oscillator | undefined;
  end(): void;
}

class Lender {
  private readonly dropped = new FinalizationRegistry<Oscillator>((oscillator) => oscillator.end());
  /** The oscillators that have been given back, less those made since. None once the memory has had to grow. */
  private spareCount = 0;

  constructor(readonly core: Core) {}

  get hasRoom(): boolean {
    // A new core would need its own copy of each table, and a memory grows by doubling.
    return this.spareCount > 0 || this.core.heap.bytes < FULL_BYTES + 2 * this.core.copiedBytes;
  }

  lend(sampleRate: number, settings: Settings): Loan {
    const { bytes } = this.core.heap;
    const oscillator = new Oscillator(this.core, sampleRate, settings);
    const loan: Loan = {
      oscillator,
      end: () => {
        if (!loan.oscillator) return;
        loan.oscillator = undefined;
        this.dropped.unregister(loan);
        this.spareCount++;
        oscillator.end();
      },
    };
    this.spareCount = this.core.heap.bytes > bytes ? 0 : Math.max(0, this.spareCount - 1);
    this.dropped.register(loan, oscillator, loan);
    return loan;
  }
}

let lender: Lender | undefined;
let loansUntilTry = Infinity;

/** Puts the engines that are made from now on in a new core, and returns that. */
export function openCore(simd = true): Core {
  const heap = simd ? trySimdHeap() : undefined;
  if (simd && !heap) warnOfFallback();
  loansUntilTry = simd && !heap && compiledModule() ? LOANS_BETWEEN_TRIES : Infinity;
  lender = new Lender(new Core(heap ?? plainHeap(plain)));
  return lender.core;
}

/** The core that takes the next engine. */
export const currentCore = (): Core => (lender?.hasRoom ? lender.core : openCore());

export function lend(sampleRate: number, settings: Settings): Loan {
  if (loansUntilTry-- === 0) openCore();
  currentCore();
  return (lender as Lender).lend(sampleRate, settings);
}

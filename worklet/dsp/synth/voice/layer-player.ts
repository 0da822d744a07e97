// One voice's part in a layer. It makes every change inaudible as a click, by fading from the oscillator that has the
// old sound to one that has the new, in the same phase.
import type { Drive } from '../../controls/drive.ts';
import type { Signal } from '../../controls/signal.ts';
import { CHUNK_FRAMES } from '../../limits.ts';
import { Bus } from '../../loops/arguments.ts';
import { scratchFloats } from '../../math/scratch.ts';
import { type f64, type i32, min } from '../../math/types.ts';
import type { Oscillator } from '../../stages/oscillator.ts';
import type { Lane } from './lane.ts';
import type { Layer, Pool } from './layer.ts';

const unmixed = new Bus(scratchFloats(CHUNK_FRAMES), scratchFloats(CHUNK_FRAMES));

/** An oscillator on loan from a pool. */
class Loan {
  oscillator: Oscillator | null = null;
  pool: Pool | null = null;

  end(): void {
    const oscillator = this.oscillator;
    const pool = this.pool;
    if (oscillator !== null && pool !== null) pool.giveBack(oscillator);
    this.oscillator = null;
    this.pool = null;
  }
}

export class LayerPlayer {
  private current: Loan = new Loan();
  private outgoing: Loan = new Loan();
  /** The layer's version that `current` plays, and the frames until `outgoing` is gone. */
  private version: i32 = 0;
  private fadingFrames: i32 = 0;

  constructor(
    private readonly layer: Layer,
    private readonly easeFrames: i32,
  ) {}

  get isPlaying(): boolean {
    return this.current.oscillator !== null;
  }

  stop(): void {
    this.current.end();
    this.outgoing.end();
    this.fadingFrames = 0;
  }

  /** Adds these frames to a lane. An oscillator that starts here does so as if it had `ageFrames` before. */
  play(drive: Drive, level: Signal, lane: Lane, ageFrames: f64, from: i32, to: i32): void {
    if (!this.isPlaying || (this.version !== this.layer.version && this.fadingFrames === 0)) this.renew(ageFrames);
    const current = this.current.oscillator;
    const outgoing = this.outgoing.oscillator;
    if (current === null) return;
    if (outgoing === null) {
      const isWhole = lane.isEmpty && level.isStill && level.scale === 1 && sidesOf(current) === lane.sides;
      render(current, drive, isWhole ? lane.bus : unmixed, from, to);
      if (isWhole) lane.isEmpty = false;
      else lane.add(unmixed, sidesOf(current), level, 1, 0, from, from, to);
      return;
    }
    const slope = 1.0 / this.easeFrames;
    const share = slope * (this.fadingFrames - 1);
    const faded = min(to, from + this.fadingFrames);
    render(current, drive, unmixed, from, to);
    lane.add(unmixed, sidesOf(current), level, 1 - share, slope, from, from, faded);
    lane.add(unmixed, sidesOf(current), level, 1, 0, from, faded, to);
    render(outgoing, drive, unmixed, from, to);
    lane.add(unmixed, sidesOf(outgoing), level, share, -slope, from, from, faded);
    this.fadingFrames -= faded - from;
    if (this.fadingFrames === 0) this.outgoing.end();
  }

  private renew(ageFrames: f64): void {
    const pool = this.layer.pool;
    const before = this.current.oscillator;
    if (pool === null || (before !== null && !this.layer.takeTurn())) return;
    const oscillator = pool.take(before !== null);
    if (oscillator === null) return;
    const loan = this.outgoing;
    this.outgoing = this.current;
    this.current = loan;
    loan.oscillator = oscillator;
    loan.pool = pool;
    this.version = this.layer.version;
    this.layer.start(oscillator, ageFrames);
    if (before === null) return;
    oscillator.inherit(before);
    this.fadingFrames = this.easeFrames;
  }
}

function sidesOf(oscillator: Oscillator): i32 {
  return oscillator.engine.timbre.width > 0 ? 2 : 1;
}

function render(oscillator: Oscillator, drive: Drive, out: Bus, from: i32, to: i32): void {
  drive.phase.hold(oscillator.engine.timbre.phaseCycles);
  oscillator.render(drive, out, sidesOf(oscillator), from, to);
}

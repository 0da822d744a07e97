// One of a voice's three oscillators, as all voices share it: what it is to sound like, and a pool of oscillators to
// play that. A note takes one from the pool, and fades to another whenever the sound changes.
import { Timbre } from '../../engines/timbre.ts';
import type { f64, i32 } from '../../math/types.ts';
import { FmPair } from '../../stages/fm-pair.ts';
import { type Design, Oscillator } from '../../stages/oscillator.ts';

/** Each note may have a stolen one fading out beside it, and may itself be fading between two oscillators. */
const OSCILLATORS_PER_NOTE = 3;

/** Oscillators of one design, with room for so many unison voices. */
export class Pool {
  reachFrames: i32 = 0;
  /** The first `freeCount` are free. */
  private readonly free: Oscillator[] = [];
  private freeCount: i32 = 0;

  constructor(
    readonly design: Design,
    readonly modulator: Design | null,
    private readonly count: i32,
    private readonly modulatorCount: i32,
    private readonly notes: i32,
  ) {
    for (let i = 0; i < OSCILLATORS_PER_NOTE * notes; i++) this.grow();
  }

  suits(design: Design, modulator: Design | null, count: i32, modulatorCount: i32, notes: i32): boolean {
    const hasRoom =
      count <= this.count && notes <= this.notes && (modulator === null || modulatorCount <= this.modulatorCount);
    return design === this.design && modulator === this.modulator && hasRoom;
  }

  private grow(): void {
    const design = this.design;
    const modulator = this.modulator;
    const oscillator: Oscillator =
      modulator === null ? new Oscillator(design, design.factor, 0) : new FmPair(design, modulator);
    oscillator.engine.reserve(this.count);
    if (oscillator instanceof FmPair) (oscillator as FmPair).modulator.engine.reserve(this.modulatorCount);
    this.reachFrames = oscillator.reachFrames;
    this.free.push(oscillator);
    this.giveBack(oscillator);
  }

  /** A fade can wait, so it leaves enough for new notes. */
  take(isForFade: boolean): Oscillator | null {
    return this.freeCount > (isForFade ? this.notes : 0) ? this.free[--this.freeCount] : null;
  }

  giveBack(oscillator: Oscillator): void {
    this.free[this.freeCount++] = oscillator;
  }
}

export class Layer {
  /** What `update` is to take up. */
  readonly wanted: Timbre = new Timbre();
  /** What notes are to play. A layer that the patch is without has no pool. */
  pool: Pool | null = null;
  readonly timbre: Timbre = new Timbre();
  readonly modulatorTimbre: Timbre = new Timbre();
  /** Goes up whenever any of those three changes. */
  version: i32 = 0;
  /** Whether the patch has it now. If not, it plays on as it was until its level has gone. */
  isWanted: boolean = false;
  /** For the second oscillator. The first takes these from the synth's params. */
  leakHz: f64 = 0;
  isSynced: boolean = false;
  /** The pool before this one, so that switching FM on and off builds nothing. */
  private spare: Pool | null = null;

  get isStereo(): boolean {
    return this.isWanted && this.timbre.width > 0;
  }

  get reachFrames(): i32 {
    const pool = this.pool;
    return pool === null ? 0 : pool.reachFrames;
  }

  /** Takes up `wanted`, and any modulator's timbre, which it plays in mono. Tells whether that took a new pool. */
  update(design: Design, modulator: Design | null, modulatorTimbre: Timbre, notes: i32): boolean {
    const pool = this.pool;
    const spare = this.spare;
    const count = this.wanted.count;
    const keepsPool = pool !== null && pool.suits(design, modulator, count, modulatorTimbre.count, notes);
    this.modulatorTimbre.width = modulatorTimbre.width;
    const isSameModulator = modulator === null || modulatorTimbre.equals(this.modulatorTimbre);
    if (!keepsPool || !isSameModulator || !this.wanted.equals(this.timbre)) this.version++;
    this.isWanted = true;
    this.timbre.copy(this.wanted);
    this.modulatorTimbre.copy(modulatorTimbre);
    this.modulatorTimbre.width = 0;
    if (keepsPool) return false;
    // A pool that was only too small is of no more use.
    if (pool !== null && (pool.design !== design || pool.modulator !== modulator)) this.spare = pool;
    if (spare !== null && spare.suits(design, modulator, count, modulatorTimbre.count, notes)) {
      this.pool = spare;
      return false;
    }
    this.pool = new Pool(design, modulator, count, modulatorTimbre.count, notes);
    return true;
  }

  /** Call it while no voice sounds. A layer that the patch has lost then costs nothing. */
  rest(): void {
    if (this.isWanted || this.pool === null) return;
    this.spare = this.pool;
    this.pool = null;
  }

  /** Starts an oscillator from its pool, `offsetFrames` before the next frame. */
  start(oscillator: Oscillator, offsetFrames: f64): void {
    oscillator.change(this.timbre);
    if (oscillator instanceof FmPair) (oscillator as FmPair).modulator.change(this.modulatorTimbre);
    oscillator.start(offsetFrames);
  }
}

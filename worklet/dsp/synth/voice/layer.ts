// One of a voice's three oscillators, as all voices share it: what it is to sound like, and a pool of oscillators to
// play that. A note takes one from the pool, and fades to another whenever the sound changes.
import { Timbre } from '../../engines/timbre.ts';
import { SILENT_TABLE } from '../../engines/wavetable.ts';
import { MAX_POOL_VOICES } from '../../limits.ts';
import { type f64, i32, max, min } from '../../math/types.ts';
import { FmPair } from '../../stages/fm-pair.ts';
import { type Design, Oscillator } from '../../stages/oscillator.ts';
import { Progress } from './progress.ts';

/** A fade takes a further oscillator. Beyond so many unison voices, notes take turns to fade, which saves memory. */
const MOST_FADING_VOICES = 128.0;
/** The unison voices that one step of `prepare` builds. A delay loop's takes up to 50 µs, mostly to touch new pages. */
const VOICES_PER_STEP = 12;

/** The notes that come to `MAX_POOL_VOICES`. */
function mostNotes(design: Design, count: i32): i32 {
  return i32(MAX_POOL_VOICES / (count * design.factor));
}

/** Just after the polyphony is lowered, more notes may sound than it allows. */
function notesFor(design: Design, count: i32, polyphony: i32, sounding: i32): i32 {
  return max(polyphony, min(sounding, mostNotes(design, count)));
}

/** Oscillators of one design, with room for so many notes and unison voices. */
export class Pool {
  reachFrames: i32 = 0;
  notes: i32 = 0;
  private count: i32 = 0;
  private modulatorCount: i32 = 0;
  private readonly all: Oscillator[] = [];
  /** The first `freeCount` are free. */
  private readonly free: Oscillator[] = [];
  private freeCount: i32 = 0;

  constructor(
    readonly design: Design,
    readonly modulator: Design | null,
  ) {}

  plays(design: Design, modulator: Design | null): boolean {
    return design === this.design && modulator === this.modulator;
  }

  holds(notes: i32, count: i32, modulatorCount: i32): boolean {
    return notes <= this.notes && count <= this.count && modulatorCount <= this.modulatorCount;
  }

  /** A pool never shrinks, so one of many notes must not also grow to many unison voices, nor the other way round. */
  canGrowTo(notes: i32, count: i32, modulatorCount: i32): boolean {
    const widest = max(max(count, this.count), max(modulatorCount, this.modulatorCount));
    const isLarger = notes >= this.notes && count >= this.count && modulatorCount >= this.modulatorCount;
    const isSmaller = this.holds(notes, count, modulatorCount);
    return isLarger || isSmaller || max(notes, this.notes) <= mostNotes(this.design, widest);
  }

  /** Those that are playing play on. */
  growTo(notes: i32, count: i32, modulatorCount: i32): void {
    if (this.holds(notes, count, modulatorCount)) return;
    this.notes = max(notes, this.notes);
    this.count = max(count, this.count);
    this.modulatorCount = max(modulatorCount, this.modulatorCount);
    for (let i = 0; i < this.all.length; i++) this.widen(this.all[i]);
    while (this.all.length < this.sizeFor(this.notes)) this.add();
  }

  /** Builds a few of the oscillators that so many notes need. */
  growTowards(notes: i32): void {
    const end = min(
      this.sizeFor(notes),
      this.all.length + max(1, i32(VOICES_PER_STEP / (this.count + this.modulatorCount))),
    );
    while (this.all.length < end) this.add();
    while (this.sizeFor(this.notes + 1) <= end) this.notes++;
  }

  /** Each note may have a stolen one fading out beside it. */
  private sizeFor(notes: i32): i32 {
    const voicesPerNote = this.design.factor * max(this.count, this.modulatorCount);
    return 2 * notes + min(notes, i32(Math.ceil(MOST_FADING_VOICES / voicesPerNote)));
  }

  private widen(oscillator: Oscillator): void {
    oscillator.engine.reserve(this.count);
    if (oscillator instanceof FmPair) (oscillator as FmPair).modulator.engine.reserve(this.modulatorCount);
  }

  private add(): void {
    const design = this.design;
    const modulator = this.modulator;
    const oscillator: Oscillator =
      modulator === null ? new Oscillator(design, design.factor, 0) : new FmPair(design, modulator);
    this.widen(oscillator);
    this.reachFrames = oscillator.reachFrames;
    this.all.push(oscillator);
    this.free.push(oscillator);
    this.giveBack(oscillator);
  }

  /** A fade can wait, so it leaves enough for new notes. */
  take(isForFade: boolean): Oscillator | null {
    return this.freeCount > (isForFade ? this.notes : 0) ? this.free[--this.freeCount] : null;
  }

  giveBack(oscillator: Oscillator): void {
    // A free oscillator would otherwise keep its last table, of up to 64 MB, from being collected.
    oscillator.engine.timbre.wavetable = SILENT_TABLE;
    if (oscillator instanceof FmPair) (oscillator as FmPair).modulator.engine.timbre.wavetable = SILENT_TABLE;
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
  /** For the random phases of the note that is being rendered. The second layer's is the first one's complement. */
  seed: i32 = 0;
  /** The pool before this one, so that switching FM on and off builds nothing, or the one that `prepare` is building. */
  private spare: Pool | null = null;
  /** After `prepare`, the notes fade to the new sound one to a chunk, as a beginning can cost a period's work. */
  private isPrepared: boolean = false;
  private takesTurns: boolean = false;
  private hasTurn: boolean = true;

  get isStereo(): boolean {
    return this.isWanted && this.timbre.width > 0;
  }

  get reachFrames(): i32 {
    const pool = this.pool;
    return pool === null ? 0 : pool.reachFrames;
  }

  /** A short step towards a pool for a later `update`. The sound does not change. */
  prepare(
    design: Design,
    modulator: Design | null,
    count: i32,
    modulatorCount: i32,
    polyphony: i32,
    sounding: i32,
  ): Progress {
    const pool = this.pool;
    const spare = this.spare;
    const notes = notesFor(design, max(count, modulatorCount), polyphony, sounding);
    this.isPrepared = true;
    if (pool !== null && pool.plays(design, modulator) && pool.holds(notes, count, modulatorCount))
      return Progress.ready;
    if (spare !== null && spare.plays(design, modulator)) {
      if (spare.holds(notes, count, modulatorCount)) return Progress.ready;
      if (spare.holds(0, count, modulatorCount) && spare.canGrowTo(notes, count, modulatorCount)) {
        spare.growTowards(notes);
        return Progress.building;
      }
    }
    const empty = new Pool(design, modulator);
    empty.growTo(0, count, modulatorCount);
    this.spare = empty;
    return Progress.begun;
  }

  /** Takes up `wanted`, and any modulator's timbre, which it plays in mono. Tells whether that took a new pool. */
  update(design: Design, modulator: Design | null, modulatorTimbre: Timbre, polyphony: i32, sounding: i32): boolean {
    const before = this.pool;
    const spare = this.spare;
    const count = this.wanted.count;
    const modulatorCount = modulator === null ? 0 : modulatorTimbre.count;
    const notes = notesFor(design, max(count, modulatorCount), polyphony, sounding);
    const fitting = spare !== null && spare.plays(design, modulator) ? spare : null;
    const isSpareReady = fitting !== null && fitting.holds(notes, count, modulatorCount);
    let known = before;
    if (
      before === null ||
      !before.plays(design, modulator) ||
      (isSpareReady && !before.holds(notes, count, modulatorCount))
    ) {
      known = fitting;
      if (before !== null || known !== null) this.spare = before;
    }
    const pool = known !== null && known.canGrowTo(notes, count, modulatorCount) ? known : new Pool(design, modulator);
    pool.growTo(notes, count, modulatorCount);
    this.pool = pool;
    this.modulatorTimbre.width = modulatorTimbre.width;
    const isSameModulator = modulator === null || modulatorTimbre.equals(this.modulatorTimbre);
    if (pool !== before || !isSameModulator || !this.wanted.equals(this.timbre)) {
      this.version++;
      this.takesTurns = this.isPrepared;
    }
    this.isPrepared = false;
    this.isWanted = true;
    this.timbre.copy(this.wanted);
    this.modulatorTimbre.copy(modulatorTimbre);
    this.modulatorTimbre.width = 0;
    return pool !== known;
  }

  beginChunk(): void {
    this.hasTurn = true;
  }

  /** Whether a note may begin its fade now. */
  takeTurn(): boolean {
    const hasTurn = this.hasTurn;
    this.hasTurn = !this.takesTurns;
    return hasTurn;
  }

  /** Call it while no voice sounds. A layer that the patch has lost then costs nothing. */
  rest(): void {
    if (this.isWanted || this.pool === null) return;
    this.spare = this.pool;
    this.pool = null;
  }

  /** Starts an oscillator from its pool, `offsetFrames` before the next frame. */
  start(oscillator: Oscillator, offsetFrames: f64): void {
    this.timbre.seed = this.seed;
    this.modulatorTimbre.seed = ~this.seed;
    oscillator.change(this.timbre);
    if (oscillator instanceof FmPair) (oscillator as FmPair).modulator.change(this.modulatorTimbre);
    oscillator.start(offsetFrames);
  }
}

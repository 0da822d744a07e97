// The synth's params over a chunk, which all voices share. A jump that `set` has made is spread over a few
// milliseconds, while automation stays exact.
import { History } from '../../controls/history.ts';
import { readParam } from '../../controls/ports.ts';
import { ORIGIN, Signal } from '../../controls/signal.ts';
import { MAX_CENTS } from '../../limits.ts';
import { clamp } from '../../math/functions.ts';
import { type f64, type i32, max } from '../../math/types.ts';

/** In the order of the table of params in `settings/`. */
const enum Param {
  detune,
  duty,
  leak,
  cutoff,
  hardSyncRatio,
}

const MOST = 1e9;
const MOST_SYNC_RATIO = 64;

/** With sync the note is the master, and the wave runs at a ratio to it. It is scratch space. */
export class Sync {
  /** What the note's step is multiplied by: for the wave, and for the master. Without sync they are 1 and 0. */
  readonly wave: Signal = new Signal();
  readonly master: Signal = new Signal();

  /** Sync is off wherever the ratio is not above 0. */
  split(ratio: Signal, from: i32, to: i32): void {
    if (ratio.isStill || ratio.lowest > 0) {
      this.master.hold(ratio.highest > 0 ? 1 : 0);
      if (ratio.highest > 0) this.wave.setClamped(ratio, 0, MOST_SYNC_RATIO, from, to);
      else this.wave.hold(1);
      return;
    }
    const waves = this.wave.open(from, to);
    const masters = this.master.open(from, to);
    for (let frame = from; frame < to; frame++) {
      const value = ratio.at(frame);
      waves[ORIGIN + frame] = value > 0 ? clamp(value, 0, MOST_SYNC_RATIO) : 1;
      masters[ORIGIN + frame] = value > 0 ? 1 : 0;
    }
  }
}

/** The params' signals for the chunk in hand. */
class ParamSignals {
  readonly cents: Signal = new Signal();
  readonly detuneRatio: Signal = new Signal();
  readonly duty: Signal = new Signal();
  readonly leak: Signal = new Signal();
  readonly cutoff: Signal = new Signal();
  readonly syncRatio: Signal = new Signal();
  readonly sync: Sync = new Sync();
  /** What a note's step is multiplied by if no route moves it: `detuneRatio` times each of `sync`. */
  readonly detuned: Sync = new Sync();
}

export const PARAMS = new ParamSignals();

class EasedParam {
  readonly history: History = new History();
  /** What its next frame would be without a jump. NaN while it has no past. */
  private expected: f64 = Number.NaN;
  /** What is still being added to it, and for how many frames. */
  private offset: f64 = 0;
  private framesLeft: i32 = 0;

  constructor(private readonly param: Param) {}

  reset(): void {
    this.history.reset();
    this.expected = Number.NaN;
    this.framesLeft = 0;
  }

  /** With `easeFrames` above 0, a jump at the chunk's start comes from a setting. */
  read(signal: Signal, moving: i32, frames: i32, easeFrames: i32): void {
    const param = this.param;
    readParam(signal, param, moving, frames, param === Param.detune ? MAX_CENTS : MOST, param === Param.duty ? 0.5 : 0);
    // Chromium and WebKit round the start of some blocks up, so that a value which is set then begins at the second frame.
    if (easeFrames > 0 && !signal.isStill && frames > 2) signal.values[ORIGIN] = 2 * signal.at(1) - signal.at(2);
    const jump = this.expected - this.heardAt(signal, 0);
    if (easeFrames > 0 && Math.abs(jump) > 0) {
      this.offset = (this.framesLeft > 0 ? this.offset : 0) + jump;
      this.framesLeft = easeFrames;
    }
    this.expected = 2 * this.heardAt(signal, frames - 1) - this.heardAt(signal, max(0, frames - 2));
    if (this.framesLeft === 0) return;
    const slope = this.offset / this.framesLeft;
    signal.reopen(0, frames);
    for (let i = 0; i < frames; i++)
      signal.values[ORIGIN + i] = this.heardAt(signal, i) + slope * max(0, this.framesLeft - i - 1);
    this.framesLeft = max(0, this.framesLeft - frames);
    this.offset = slope * this.framesLeft;
  }

  /** No sync sounds as a ratio of 1 does. */
  private heardAt(signal: Signal, frame: i32): f64 {
    const value = signal.at(frame);
    return value === 0 && this.param === Param.hardSyncRatio ? 1 : value;
  }
}

export class Params {
  /** Whether a jump at the start of the next chunk comes from a setting. */
  wereSet: boolean = false;
  private readonly all: EasedParam[] = [];

  constructor(private readonly easeFrames: i32) {
    for (let param = 0; param <= Param.hardSyncRatio; param++) this.all.push(new EasedParam(param));
  }

  reserve(reachFrames: i32): void {
    for (let i = 0; i < this.all.length; i++) this.all[i].history.reserve(reachFrames);
  }

  /** While no voice sounds, the params have no past. */
  reset(): void {
    for (let i = 0; i < this.all.length; i++) this.all[i].reset();
    this.wereSet = false;
  }

  /** Sets `PARAMS` from the ports. Those that move an oscillator reach so far around the chunk. */
  read(moving: i32, frames: i32, reachFrames: i32): void {
    this.readOne(Param.detune, PARAMS.cents, moving, frames, reachFrames);
    this.readOne(Param.duty, PARAMS.duty, moving, frames, reachFrames);
    this.readOne(Param.hardSyncRatio, PARAMS.syncRatio, moving, frames, reachFrames);
    this.readOne(Param.leak, PARAMS.leak, moving, frames, 0);
    this.readOne(Param.cutoff, PARAMS.cutoff, moving, frames, 0);
    this.wereSet = false;
    PARAMS.detuneRatio.setPower(PARAMS.cents, 1.0 / 1200, -reachFrames, frames + reachFrames);
    PARAMS.sync.split(PARAMS.syncRatio, -reachFrames, frames + reachFrames);
    PARAMS.detuned.wave.setProduct(PARAMS.detuneRatio, PARAMS.sync.wave, -reachFrames, frames + reachFrames);
    PARAMS.detuned.master.setProduct(PARAMS.detuneRatio, PARAMS.sync.master, -reachFrames, frames + reachFrames);
  }

  private readOne(param: Param, signal: Signal, moving: i32, frames: i32, reachFrames: i32): void {
    this.all[param].read(signal, moving, frames, this.wereSet ? this.easeFrames : 0);
    if (reachFrames > 0) this.all[param].history.extend(signal, 0, frames, reachFrames);
  }
}

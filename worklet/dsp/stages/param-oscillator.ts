// An oscillator that follows params of its own: what stands behind the oscillator node and `blitloop/dsp`.
import { Drive } from '../controls/drive.ts';
import { History } from '../controls/history.ts';
import { OUTPUT, readParam } from '../controls/ports.ts';
import { ORIGIN, Signal } from '../controls/signal.ts';
import { Timbre } from '../engines/timbre.ts';
import { CHUNK_FRAMES, MAX_CENTS } from '../limits.ts';
import { Bus } from '../loops/arguments.ts';
import { wrap } from '../math/functions.ts';
import { scratchFloats } from '../math/scratch.ts';
import { type f64, type i32, min } from '../math/types.ts';
import { type Design, Oscillator } from './oscillator.ts';

/** In the order of the table of params in `settings/`. */
const enum Param {
  frequency,
  detune,
  duty,
  leak,
  phase,
  hardSyncFrequency,
  position,
  syncInput,
  count,
}

/** Larger values than these could only overflow. Beyond the second, a float32 phase has no fraction left. */
const MOST = 1e9;
const MOST_CYCLES = 16777216;
/** A duty or a position is predicted before it is held within 0 to 1. */
const MOST_DUTY = 4;
/** A leak that keeps moving is followed in steps of so many frames, since each step draws the wave anew. */
const LEAK_FRAMES = 16;

const drive = new Drive();
const frequency = new Signal();
const ratio = new Signal();
const leak = new Signal();
const piece = new Bus(scratchFloats(CHUNK_FRAMES), scratchFloats(CHUNK_FRAMES));

export class ParamOscillator {
  readonly oscillator: Oscillator;
  readonly timbre: Timbre = new Timbre();
  private readonly histories: History[] = [];
  private readonly frameSeconds: f64;

  constructor(design: Design) {
    const oscillator = new Oscillator(design, design.factor, 0);
    this.oscillator = oscillator;
    this.frameSeconds = 1 / design.sampleRate;
    for (let param = 0; param < Param.count; param++) {
      this.histories.push(new History());
      if (param !== Param.leak) this.histories[param].reserve(oscillator.reachFrames);
    }
  }

  start(offsetFrames: f64): void {
    this.oscillator.start(offsetFrames);
    for (let param = 0; param < Param.count; param++) this.histories[param].reset();
  }

  /** Reads the ports' params, and writes their output. An input that is not plugged in must be 0. */
  render(moving: i32, isPlugged: boolean, sides: i32, frames: i32): void {
    const reach = this.oscillator.reachFrames;
    this.read(frequency, Param.frequency, moving, frames, MOST, 0);
    this.read(drive.detune, Param.detune, moving, frames, MAX_CENTS, 0);
    this.read(drive.duty, Param.duty, moving, frames, MOST_DUTY, 0.5);
    this.read(drive.phase, Param.phase, moving, frames, MOST_CYCLES, 0);
    this.read(drive.master, Param.hardSyncFrequency, moving, frames, MOST, 0);
    this.read(drive.position, Param.position, moving, frames, MOST_DUTY, 0);
    this.read(drive.syncInput, Param.syncInput, moving, frames, MOST, 0);
    ratio.setPower(drive.detune, 1.0 / 1200, -reach, frames + reach);
    drive.step.setProduct(frequency, ratio, -reach, frames + reach);
    drive.step.scale *= this.frameSeconds;
    drive.master.scale *= this.frameSeconds;
    // The last crossings of an input that is unplugged are still to be heard.
    drive.hasSyncInput = isPlugged || !drive.syncInput.isStill;

    // The leak holds for a chunk, unless the param was made a-rate.
    readParam(leak, Param.leak, moving, frames, MOST, 0);
    for (let from = 0, to = 0; from < frames; from = to) {
      to = leak.isStill ? frames : min(frames, from === 0 ? 1 : from + LEAK_FRAMES);
      while (to < frames && leak.at(to) === leak.at(from)) to++;
      drive.leakHz = leak.at(from);
      this.oscillator.render(drive, from === 0 ? OUTPUT : piece, sides, from, to);
      for (let side = 0; side < sides && from > 0; side++)
        for (let i = from; i < to; i++) OUTPUT.side(side)[i] = piece.side(side)[i - from];
    }
  }

  private read(signal: Signal, param: Param, moving: i32, frames: i32, most: f64, fallback: f64): void {
    const history = this.histories[param];
    readParam(signal, param, moving, frames, most, fallback);
    if (param === Param.phase) unwrap(signal, history, frames);
    history.extend(signal, 0, frames, this.oscillator.reachFrames);
  }
}

/** Has a phase take the shorter way round from each frame to the next, and begin within half a cycle of 0. */
function unwrap(signal: Signal, history: History, frames: i32): void {
  const first = wrap(signal.at(0));
  const turns = Math.floor(first - history.newest + 0.5);
  if (Math.abs(turns) > 0) history.shift(turns);
  if (signal.isStill) {
    signal.hold(first);
    return;
  }
  const values = signal.values;
  for (let i = ORIGIN, before = first; i < ORIGIN + frames; i++) {
    before = values[i] - Math.floor(values[i] - before + 0.5);
    values[i] = before;
  }
}

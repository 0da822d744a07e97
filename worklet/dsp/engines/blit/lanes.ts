// The params of one chunk, cleaned of NaN and infinity, behind enough history to fit curves through them.

import type { Controls } from '../../core/controls.ts';
import { MAX_CYCLES } from '../../core/controls.ts';
import { CHUNK_FRAMES, indexIn, isConstant } from '../../core/engine.ts';
import { Pitch } from '../../core/pitch.ts';
import { TRIANGLE_MARGIN } from '../../core/waves.ts';
import { CatchUp } from './catch-up.ts';
import { REACH } from './curve.ts';

/** Frames kept from earlier chunks. New frames begin at this index. */
export const HISTORY = 2 * REACH - 1;
/** The index of the first frame that a chunk draws. The frames after the last one are look-ahead. */
export const FIRST = REACH;
export const TRACK_LENGTH = HISTORY + CHUNK_FRAMES;

class Lane {
  readonly values = new Float64Array(TRACK_LENGTH);
  /** The newest value. */
  value = 0;
  /** Whether `values` holds more than one value. While it does not, a chunk costs one comparison. */
  moving = false;
  private low: number;
  private high: number;
  private readonly fallback: number;
  private readonly scale: number;
  private heldFrames = HISTORY;

  constructor(low: number, high: number, fallback: number, scale = 1) {
    this.low = low;
    this.high = high;
    this.fallback = fallback;
    this.scale = scale;
  }

  read(signal: Float32Array, from: number, frames: number, catchUp?: CatchUp): void {
    const { values, low, high, scale } = this;
    const constant = isConstant(signal, from, frames);
    const mask = indexIn(signal, -1);
    for (let i = 0, count = constant ? 1 : frames; i < count; i++) {
      const x = signal[(from + i) & mask] * scale;
      values[HISTORY + i] = x >= low && x <= high ? x : x > high ? high : x < low ? low : this.fallback;
    }
    this.accept(constant, frames, catchUp);
  }

  /** Takes note of the frames just written behind the history. If they are constant, only the first was. */
  accept(isGivenConstant: boolean, frames: number, catchUp?: CatchUp): void {
    const { values } = this;
    let constant = isGivenConstant;
    if (catchUp && !(constant && catchUp.isSettled && values[HISTORY] === catchUp.step)) {
      for (let i = 1; constant && i < frames; i++) values[HISTORY + i] = values[HISTORY];
      catchUp.run(values, HISTORY, HISTORY + frames);
      constant = false;
    }
    const newest = values[constant ? HISTORY : HISTORY + frames - 1];
    const held = constant && newest === this.value;
    this.value = newest;
    if (held && this.heldFrames >= HISTORY) {
      if (this.moving) this.hold();
      return;
    }
    this.moving = true;
    this.heldFrames = held ? this.heldFrames + frames : constant ? frames : 1;
    if (constant) for (let i = 1; i < frames; i++) values[HISTORY + i] = newest;
  }

  /** Keeps the duty, past and future, within a triangle's range, or lets it go again. */
  narrow(isTriangle: boolean): void {
    const { values } = this;
    if (isTriangle === this.low > 0) return;
    this.low = isTriangle ? TRIANGLE_MARGIN : 0;
    this.high = 1 - this.low;
    this.value = Math.max(this.low, Math.min(this.high, this.value));
    for (let i = 0; i < TRACK_LENGTH; i++) values[i] = Math.max(this.low, Math.min(this.high, values[i]));
  }

  /** Rewrites history, as if the newest value had always held. */
  hold(): void {
    const { values } = this;
    // `fill` would box the number, and a loop is slow before it is compiled, which is when the first notes start.
    values[0] = this.value;
    for (let filled = 1; filled < TRACK_LENGTH; filled *= 2) values.copyWithin(filled, 0, filled);
    this.moving = false;
    this.heldFrames = HISTORY;
  }

  advance(frames: number): void {
    const { values } = this;
    if (this.moving) for (let i = 0; i < HISTORY; i++) values[i] = values[i + frames];
  }
}

const NO_INPUT = new Float32Array(1);

export class Lanes {
  /** Cycles from each frame to the next. */
  readonly step = new Lane(-0.5, 0.5, 0);
  readonly duty = new Lane(0, 1, 0.5);
  readonly phase = new Lane(-MAX_CYCLES, MAX_CYCLES, 0);
  /** The sync master's cycles from each frame to the next. */
  readonly masterStep: Lane;
  readonly syncInput = new Lane(-MAX_CYCLES, MAX_CYCLES, 0);
  hasSyncInput = false;
  readonly stepCatchUp: CatchUp;
  readonly masterCatchUp: CatchUp;
  /** The newest frequency, detune, duty and phase, as they came. */
  private readonly given = new Float32Array(4);
  private held = false;
  private wasRead = false;
  private readonly all: Lane[];
  private readonly pitch: Pitch;

  constructor(sampleRate: number) {
    this.pitch = new Pitch(sampleRate, this.step.values.subarray(HISTORY));
    this.masterStep = new Lane(0, 0.5, 0, 1 / sampleRate);
    this.stepCatchUp = new CatchUp(sampleRate);
    this.masterCatchUp = new CatchUp(sampleRate);
    this.all = [this.step, this.duty, this.phase, this.masterStep, this.syncInput];
  }

  get synced(): boolean {
    return this.masterStep.moving || this.masterStep.value > 0 || this.hasSyncInput || this.syncInput.moving;
  }

  get moving(): boolean {
    return this.step.moving || this.duty.moving || this.phase.moving;
  }

  /** Whether these frames bring no change and no sync, so that they need not be read. */
  holdsSteady(controls: Controls, from: number, frames: number): boolean {
    if (!(this.held && controls.isUnchanged)) this.held = this.isAsGiven(controls, from, frames);
    return this.held && this.stepCatchUp.isSettled;
  }

  private isAsGiven(controls: Controls, from: number, frames: number): boolean {
    const { given } = this;
    const { frequency, detune, duty, phase, hardSyncFrequency } = controls;
    return (
      frequency[indexIn(frequency, from)] === given[0] &&
      detune[indexIn(detune, from)] === given[1] &&
      duty[indexIn(duty, from)] === given[2] &&
      phase[indexIn(phase, from)] === given[3] &&
      hardSyncFrequency[indexIn(hardSyncFrequency, from)] === 0 &&
      controls.syncInput.length === 0 &&
      (frequency.length + detune.length + duty.length + phase.length + hardSyncFrequency.length === 5 ||
        (isConstant(frequency, from, frames) &&
          isConstant(detune, from, frames) &&
          isConstant(duty, from, frames) &&
          isConstant(phase, from, frames) &&
          isConstant(hardSyncFrequency, from, frames)))
    );
  }

  /** `catchesUp` is false for a look at a frame that is yet to be drawn. */
  read(controls: Controls, from: number, frames: number, catchesUp = true): void {
    this.wasRead = true;
    this.held = false;
    const last = from + frames - 1;
    this.given[0] = controls.frequency[indexIn(controls.frequency, last)];
    this.given[1] = controls.detune[indexIn(controls.detune, last)];
    this.given[2] = controls.duty[indexIn(controls.duty, last)];
    this.given[3] = controls.phase[indexIn(controls.phase, last)];
    this.pitch.read(controls, from, frames);
    // Under sync the master decides the phase.
    const isFree = catchesUp && this.masterCatchUp.step === 0 && !this.hasSyncInput;
    this.step.accept(!this.pitch.moving, frames, isFree ? this.stepCatchUp : undefined);
    if (catchesUp && !isFree) {
      this.stepCatchUp.step = this.step.value;
      this.stepCatchUp.settle();
    }
    this.duty.read(controls.duty, from, frames);
    this.phase.read(controls.phase, from, frames);
    this.masterStep.read(controls.hardSyncFrequency, from, frames, catchesUp ? this.masterCatchUp : undefined);
    this.hasSyncInput = controls.syncInput.length > 0;
    this.syncInput.read(this.hasSyncInput ? controls.syncInput : NO_INPUT, from, frames);
  }

  /** The phase that is heard stays as it is. */
  setLag(frames: number): void {
    this.stepCatchUp.setLag(frames);
    this.masterCatchUp.setLag(frames);
  }

  hold(): void {
    for (let i = 0; this.wasRead && i < this.all.length; i++) if (this.all[i].moving) this.all[i].hold();
    this.wasRead = false;
  }

  advance(frames: number): void {
    for (let i = 0; i < this.all.length; i++) this.all[i].advance(frames);
  }
}

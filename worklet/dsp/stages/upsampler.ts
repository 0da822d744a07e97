// Raises the rate of a drive by a windowed sinc. It works on each control's differences, so a control that holds still
// stays exact, and a jump can be taken out of the sinc's way, so that it does not ring.
import type { Drive } from '../controls/drive.ts';
import { ORIGIN, Signal } from '../controls/signal.ts';
import { MAX_SPAN } from '../limits.ts';
import { interpolate } from '../loops/controls.ts';
import { scratchDoubles } from '../math/scratch.ts';
import { f64, type i32 } from '../math/types.ts';
import { kaiser, sinc } from '../math/windows.ts';

const TAPS = 48;
const BETA = 15;
/** A cubic will do while the third differences are below this share of the values. It takes a tenth of the time. */
const CUBIC_TAPS = 4;
const SMOOTH = 1e-6;
/** A difference is a jump if it stands out this many times as far as those of the frames around it. No sine's does. */
const JUMP_RATIO = 50;
const JUMP_REACH = 3;
/** The frames that it reads on each side. */
export const UPSAMPLER_REACH = (TAPS >> 1) + JUMP_REACH;

export const enum Meaning {
  /** The value at each frame, as of a duty. A jump becomes a line between two frames. */
  instant,
  /** The value from each frame to the next, as of a detune. */
  interval,
  /** The same, and its sum is a phase. So the sum is interpolated, and the raised wave keeps the plain one's phases. */
  rate,
}

const rises = scratchDoubles(MAX_SPAN);
const smoothRises = scratchDoubles(MAX_SPAN);
const cents = new Signal();
const ratio = new Signal();
const undetuned = new Signal();
/** By factor, meaning and length. */
const WEIGHTS: Float64Array[] = [];

/** The weight of each frame around a point that lies `time` after the middle one. */
function frameWeights(taps: i32, time: f64): Float64Array {
  const weights = new Float64Array(taps);
  let total = 0.0;
  for (let k = 0; k < taps; k++) {
    const distance = k + 1 - (taps >> 1) - time;
    let weight = taps === TAPS ? sinc(distance) * kaiser(BETA, (2 * distance) / taps) : 1;
    // Lagrange's polynomial.
    for (let other = 0; taps < TAPS && other < taps; other++) if (other !== k) weight *= 1 - distance / (k - other);
    weights[k] = weight;
    total += weight;
  }
  for (let k = 0; k < taps; k++) weights[k] /= total;
  return weights;
}

/** Turns weights for frames into those for their differences, which are added to the middle frame. */
function toRiseWeights(weights: Float64Array): Float64Array {
  for (let k = weights.length - 1, later = 0.0; k >= 0; k--) {
    later += weights[k];
    weights[k] = k === 0 ? 0 : k < weights.length >> 1 ? later - 1 : later;
  }
  return weights;
}

function pointWeights(factor: i32, meaning: Meaning, taps: i32, point: i32): Float64Array {
  const time = meaning === Meaning.interval ? (point + 0.5) / factor - 0.5 : f64(point) / factor;
  const weights = toRiseWeights(frameWeights(taps, time));
  if (meaning !== Meaning.rate) return weights;
  // The differences of a sum are the frames themselves, one frame earlier.
  const next = toRiseWeights(frameWeights(taps, time + 1.0 / factor));
  for (let k = 0; k < taps; k++) weights[k] = k + 1 < taps ? factor * (next[k + 1] - weights[k + 1]) : 0;
  return toRiseWeights(weights);
}

/** Works out the weights, unless they are known. That allocates, so call it when an oscillator is made. */
export function prepareUpsampler(): void {
  for (let kind = WEIGHTS.length; kind < 12; kind++) {
    const factor = kind & 2 ? 4 : 2;
    const taps = kind & 1 ? TAPS : CUBIC_TAPS;
    const table = new Float64Array(taps * factor + 2);
    for (let point = 0; point < factor; point++) {
      const weights = pointWeights(factor, kind >> 2, taps, point);
      for (let k = 0; k < taps; k++) table[k * factor + point] = weights[k];
    }
    WEIGHTS.push(table);
  }
}

/** Fills `rises` for some frames and the upsampler's reach, and tells whether a cubic will do. */
function findRises(values: Float64Array, from: i32, to: i32): boolean {
  let isSmooth = true;
  const first = ORIGIN + from - UPSAMPLER_REACH + 1;
  const allowed = SMOOTH * Math.max(Math.abs(values[first]), Math.abs(values[ORIGIN + to]));
  for (let i = first, before = 0.0, bend = 0.0; i < ORIGIN + to + UPSAMPLER_REACH; i++) {
    const rise = values[i] - values[i - 1];
    if (Math.abs(rise - before - bend) > allowed && i > first + 1) isSmooth = false;
    rises[i] = rise;
    bend = rise - before;
    before = rise;
  }
  return isSmooth;
}

function withoutJump(at: i32): f64 {
  const expected = (rises[at + 1] + rises[at - 1]) / 2;
  const bound = Math.abs(rises[at] - expected) / JUMP_RATIO;
  for (let k = 1; k <= JUMP_REACH; k++) {
    if (Math.abs(rises[at - k] - expected) >= bound || Math.abs(rises[at + k] - expected) >= bound) return rises[at];
  }
  return expected;
}

/** The frames of a drive to raise: those of a chunk, which becomes frames 0 on, and so many on either side. */
export class Upsampler {
  private factor: i32 = 1;
  private from: i32 = 0;
  private to: i32 = 0;
  private first: i32 = 0;
  private end: i32 = 0;
  /** All of those as one number. */
  private recipe: f64 = 0;

  aim(factor: i32, from: i32, to: i32, reachFrames: i32): void {
    this.factor = factor;
    this.from = from - reachFrames;
    this.to = to + reachFrames;
    this.first = -factor * reachFrames;
    this.end = factor * (to - from + reachFrames);
    this.recipe = factor + MAX_SPAN * (reachFrames + MAX_SPAN * (from + f64(MAX_SPAN) * to));
  }

  raiseDrive(out: Drive, drive: Drive): void {
    this.raiseStep(out.step, drive.step, drive, true);
    this.raiseStep(out.master, drive.master, drive, drive.masterIsNote);
    this.raise(out.duty, drive.duty, Meaning.instant);
    this.raise(out.phase, drive.phase, Meaning.instant);
    this.raise(out.position, drive.position, Meaning.instant);
    if (drive.hasSyncInput) this.raise(out.syncInput, drive.syncInput, Meaning.instant);
    out.hasSyncInput = drive.hasSyncInput;
    out.masterIsNote = drive.masterIsNote;
    out.leakHz = drive.leakHz;
  }

  raise(out: Signal, source: Signal, meaning: Meaning): void {
    if (source.isStill) out.hold(source.scale);
    else this.interpolate(out, source, meaning, findRises(source.values, this.from, this.to));
  }

  private raiseStep(out: Signal, step: Signal, drive: Drive, isDetuned: boolean): void {
    if (step.isStill) out.hold(step.scale);
    // Notes that share a vibrato raise it once, which takes a third off their time.
    else if (!out.recall(step, this.recipe)) this.raiseMovingStep(out, step, isDetuned ? drive.detune : null);
    out.scale /= this.factor;
  }

  /** A fast detune is taken out of the step, raised in cents, and put back. */
  private raiseMovingStep(out: Signal, step: Signal, detune: Signal | null): void {
    const isSmooth = findRises(step.values, this.from, this.to);
    if (isSmooth || detune === null || detune.isStill) {
      this.interpolate(out, step, Meaning.rate, isSmooth);
      out.remember(step, this.recipe);
      return;
    }
    ratio.setPower(detune, -1.0 / 1200, this.from - UPSAMPLER_REACH, this.to + UPSAMPLER_REACH);
    undetuned.setProduct(step, ratio, this.from - UPSAMPLER_REACH, this.to + UPSAMPLER_REACH);
    this.raise(out, undetuned, Meaning.rate);
    this.raise(cents, detune, Meaning.interval);
    ratio.setPower(cents, 1.0 / 1200, this.first, this.end);
    out.setProduct(out, ratio, this.first, this.end);
  }

  private interpolate(out: Signal, source: Signal, meaning: Meaning, isSmooth: boolean): void {
    const factor = this.factor;
    const from = ORIGIN + this.from;
    const to = ORIGIN + this.to;
    const values = out.open(this.first, this.end);
    const weights = WEIGHTS[4 * meaning + (factor - 2) + (isSmooth ? 0 : 1)];
    for (let i = from - (TAPS >> 1) + 1; !isSmooth && i < to + (TAPS >> 1); i++) smoothRises[i] = withoutJump(i);
    interpolate(
      values,
      ORIGIN + this.first,
      source.values,
      isSmooth ? rises : smoothRises,
      weights,
      isSmooth ? CUBIC_TAPS : TAPS,
      factor,
      from,
      to,
    );
    out.scale = source.scale;
    if (isSmooth || meaning !== Meaning.instant) return;
    for (let i = from, at = ORIGIN + this.first; i < to; i++, at += factor) {
      const jump = rises[i + 1] - smoothRises[i + 1];
      for (let point = 1; jump !== 0 && point < factor; point++) values[at + point] += (jump * point) / factor;
    }
  }
}

// A control over a chunk and some frames on either side, as a scale times a track of values.
//
// Multiplying by a constant changes only the scale. So any number of notes share the track of one vibrato, with its
// running sum and its bounds, and a still control is the case in which the track is all ones.
//
// Signals are scratch space. Make them at the top of a file, and set them before each use.
import { MAX_REACH, MAX_SPAN } from '../limits.ts';
import { Bounds } from '../loops/arguments.ts';
import { accumulate, exponentiate, fill, limit, multiply, sum, survey } from '../loops/controls.ts';
import { clamp, quickExp2 } from '../math/functions.ts';
import { scratchDoubles } from '../math/scratch.ts';
import type { f64, i32 } from '../math/types.ts';

/** The index of a chunk's first frame in a track. */
export const ORIGIN = MAX_REACH;

class Track extends Bounds {
  /** The indices that hold values. */
  from: i32 = 0;
  to: i32 = 0;
  /** These are worked out when they are first asked for. */
  hasBounds: boolean = true;
  hasSums: boolean = true;
  /** Tells these values from all others, and names the track and the recipe that they were derived from, if any. */
  stamp: f64 = 0;
  sourceStamp: f64 = 0;
  recipe: f64 = 0;

  constructor(
    readonly values: Float64Array,
    readonly sums: Float64Array,
  ) {
    super();
  }
}

const ONES = new Track(new Float64Array(MAX_SPAN + 8).fill(1), new Float64Array(MAX_SPAN + 8));
for (let i = 0; i < ONES.sums.length; i++) ONES.sums[i] = i - ORIGIN;

let lastStamp: f64 = 0;

export class Signal {
  scale: f64 = 0;
  private track: Track = ONES;
  private readonly own: Track = new Track(scratchDoubles(MAX_SPAN), scratchDoubles(MAX_SPAN));

  get isStill(): boolean {
    return this.track === ONES;
  }

  get isZero(): boolean {
    return this.track === ONES && this.scale === 0;
  }

  /** Without the scale. */
  get values(): Float64Array {
    return this.track.values;
  }

  /** The sum of the values before each index, less some constant. For a pitch, that is the phase travelled. */
  get sums(): Float64Array {
    const track = this.track;
    if (!track.hasSums) {
      accumulate(track.sums, track.values, track.from, track.to);
      track.hasSums = true;
    }
    return track.sums;
  }

  private get bounds(): Bounds {
    const track = this.track;
    if (!track.hasBounds) {
      survey(track, track.values, track.from, track.to);
      track.hasBounds = true;
    }
    return track;
  }

  get lowest(): f64 {
    const bounds = this.bounds;
    return this.scale * (this.scale < 0 ? bounds.highest : bounds.lowest);
  }

  get highest(): f64 {
    const bounds = this.bounds;
    return this.scale * (this.scale < 0 ? bounds.lowest : bounds.highest);
  }

  /** The largest size that it has. */
  get peak(): f64 {
    const bounds = this.bounds;
    return Math.abs(this.scale) * (bounds.highest > -bounds.lowest ? bounds.highest : -bounds.lowest);
  }

  /** Its largest change from one frame to the next. */
  get steepest(): f64 {
    return Math.abs(this.scale) * this.bounds.steepest;
  }

  at(frame: i32): f64 {
    return this.scale * this.track.values[ORIGIN + frame];
  }

  /** The sum of the frames from `from` up to `to`. */
  travel(from: i32, to: i32): f64 {
    const sums = this.sums;
    return this.scale * (sums[ORIGIN + to] - sums[ORIGIN + from]);
  }

  hold(value: f64): void {
    this.track = ONES;
    this.scale = value;
  }

  /** Takes its own track for these frames, and returns the values for the caller to write. */
  open(from: i32, to: i32): Float64Array {
    const own = this.own;
    own.from = ORIGIN + from;
    own.to = ORIGIN + to;
    own.hasBounds = false;
    own.hasSums = false;
    own.stamp = ++lastStamp;
    own.sourceStamp = 0;
    this.track = own;
    this.scale = 1;
    return own.values;
  }

  /** The same, but the values are those that it has now. */
  reopen(from: i32, to: i32): Float64Array {
    const track = this.track;
    const scale = this.scale;
    const values = this.open(from, to);
    if (track === ONES) fill(values, ORIGIN + from, ORIGIN + to, scale);
    else if (track !== this.own || scale !== 1)
      limit(values, track.values, scale, -Infinity, Infinity, ORIGIN + from, ORIGIN + to);
    return values;
  }

  /** Notes that its track was just derived from another's, in a linear way that `recipe` stands for. */
  remember(source: Signal, recipe: f64): void {
    this.own.sourceStamp = source.track.stamp;
    this.own.recipe = recipe;
  }

  /** If it still has what it remembered, becomes that again, at the source's scale. */
  recall(source: Signal, recipe: f64): boolean {
    if (this.own.sourceStamp !== source.track.stamp || this.own.recipe !== recipe) return false;
    this.track = this.own;
    this.scale = source.scale;
    return true;
  }

  // In the operations below, a signal may be its own operand. The result may share an operand's track.

  setScaled(source: Signal, factor: f64): void {
    this.track = factor === 0 ? ONES : source.track;
    this.scale = factor * source.scale;
  }

  setProduct(a: Signal, b: Signal, from: i32, to: i32): void {
    if (b.isStill) this.setScaled(a, b.scale);
    else if (a.isStill) this.setScaled(b, a.scale);
    else {
      const scale = a.scale * b.scale;
      multiply(this.own.values, a.values, b.values, ORIGIN + from, ORIGIN + to);
      this.open(from, to);
      this.scale = scale;
    }
  }

  setSum(a: Signal, b: Signal, from: i32, to: i32): void {
    if (a.isStill && b.isStill) this.hold(a.scale + b.scale);
    else {
      sum(this.own.values, a.values, a.scale, b.values, b.scale, ORIGIN + from, ORIGIN + to);
      this.open(from, to);
    }
  }

  /** 2 to the power of `factor` times the source. */
  setPower(source: Signal, factor: f64, from: i32, to: i32): void {
    const scale = factor * source.scale;
    if (source.isStill) this.hold(scale === 0 ? 1 : quickExp2(scale));
    else {
      exponentiate(this.own.values, source.values, scale, ORIGIN + from, ORIGIN + to);
      this.open(from, to);
    }
  }

  setClamped(source: Signal, low: f64, high: f64, from: i32, to: i32): void {
    if (source.isStill) this.hold(clamp(source.scale, low, high));
    else if (source.lowest >= low && source.highest <= high) this.setScaled(source, 1);
    else {
      limit(this.own.values, source.values, source.scale, low, high, ORIGIN + from, ORIGIN + to);
      this.open(from, to);
    }
  }
}

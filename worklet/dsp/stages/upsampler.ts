// Raises the rate of one control by a windowed sinc. It works on the control's differences, so a control that holds
// still stays exact, and a jump can be taken out of the sinc's way: that is drawn as a line, and does not ring.
import { indexIn } from '../core/engine.ts';
import { kaiser, sinc } from '../core/windows.ts';

const TAPS = 48;
const BETA = 12.5;
/** A difference is a jump if it stands out this many times as far as those of the frames around it. No sine's does. */
const JUMP_RATIO = 50;
const JUMP_REACH = 3;
const RING = 64;
export const UPSAMPLER_LAG_FRAMES = TAPS / 2 + JUMP_REACH;

const weightsByFactor: Float64Array[] = [];

/** For each point between two frames, what each difference in reach adds to the earlier frame, oldest first. */
function weightsFor(factor: number): Float64Array {
  const window = kaiser(BETA);
  const weights = new Float64Array(factor * TAPS);
  for (let point = 1; point < factor; point++) {
    const taps = Array.from({ length: TAPS }, (_, k) => k + 1 - TAPS / 2 - point / factor).map(
      (x) => sinc(x) * window((2 * x) / TAPS),
    );
    const total = taps.reduce((sum, tap) => sum + tap);
    for (let k = TAPS - 1, later = 0; k > 0; k--) {
      later += taps[k] / total;
      weights[point * TAPS + k] = k < TAPS / 2 ? later - 1 : later;
    }
  }
  return weights;
}

export interface ControlKind {
  /** What NaN counts as. */
  fallback: number;
  /** Larger values are held to this size. */
  most: number;
  /** A phase takes the shorter way round, and counts as 0 beyond `most`. */
  isPhase?: boolean;
}

export class Upsampler {
  /** The result of `read`: one value, or one for each raised frame. */
  output: Float32Array;
  private readonly one = new Float32Array(1);
  private readonly many: Float32Array;
  private readonly factor: number;
  private readonly weights: Float64Array;
  private readonly fallback: number;
  private readonly most: number;
  private readonly isPhase: boolean;
  private readonly values = new Float64Array(RING);
  private readonly rises = new Float64Array(RING);
  /** The rises without their jumps, written twice so that any stretch lies in one piece. */
  private readonly smoothRises = new Float64Array(2 * RING);
  private newest = 0;
  /** Frames for which the input has held, or -1 before the first. */
  private stillFrames = -1;

  /** `many` is where a moving control is written. */
  constructor(factor: number, kind: ControlKind, many: Float32Array) {
    weightsByFactor[factor] ??= weightsFor(factor);
    this.weights = weightsByFactor[factor];
    this.factor = factor;
    this.fallback = kind.fallback;
    this.most = kind.most;
    this.isPhase = kind.isPhase === true;
    this.many = many;
    this.output = this.one;
  }

  /** The next value will count as having always held. */
  start(): void {
    this.stillFrames = -1;
  }

  read(input: Float32Array, from: number, frames: number): void {
    const { values, rises, smoothRises, many, factor, most } = this;
    this.output = this.one;
    for (let i = 0; i < frames; i++) {
      let value = input[indexIn(input, from + i)];
      if (!(Math.abs(value) < most))
        value = this.isPhase || Number.isNaN(value) ? this.fallback : most * Math.sign(value);
      if (this.isPhase) value -= Math.round(value);
      if (this.stillFrames < 0) {
        for (let k = 0; k < RING; k++) values[k] = value;
        rises.fill(0);
        smoothRises.fill(0);
        this.stillFrames = RING;
      }
      const before = values[this.newest];
      if (this.output === this.one) {
        this.one[0] = before;
        if (value === before && this.stillFrames >= RING) {
          if (input.length === 1) return;
          continue;
        }
        for (let k = 0; k < i * factor; k++) many[k] = before;
        this.output = many;
      }
      const at = (this.newest + 1) % RING;
      const rise = value - before - (this.isPhase ? Math.round(value - before) : 0);
      this.newest = at;
      this.stillFrames = rise === 0 ? Math.min(RING, this.stillFrames + 1) : 0;
      values[at] = value;
      rises[at] = rise;
      this.judge((at + RING - JUMP_REACH) % RING);
      this.interpolate(i * factor);
    }
  }

  private judge(at: number): void {
    const { rises, smoothRises } = this;
    const expected = (rises[(at + 1) % RING] + rises[(at + RING - 1) % RING]) / 2;
    let unrest = 0;
    for (let k = 1; k <= JUMP_REACH; k++) {
      const earlier = Math.abs(rises[(at + RING - k) % RING] - expected);
      unrest = Math.max(unrest, earlier, Math.abs(rises[(at + k) % RING] - expected));
    }
    smoothRises[at] = Math.abs(rises[at] - expected) > JUMP_RATIO * unrest ? expected : rises[at];
    smoothRises[at + RING] = smoothRises[at];
  }

  private interpolate(to: number): void {
    const { smoothRises, weights, many, factor } = this;
    const oldest = (this.newest + 2 * RING - JUMP_REACH - TAPS + 1) % RING;
    const next = (oldest + TAPS / 2) % RING;
    const value = this.values[(next + RING - 1) % RING];
    const jump = this.rises[next] - smoothRises[next];
    many[to] = value;
    for (let point = 1; point < factor; point++) {
      let sum = (jump * point) / factor;
      for (let k = 1, row = point * TAPS; k < TAPS; k++) sum += weights[row + k] * smoothRises[oldest + k];
      many[to + point] = value + sum;
    }
  }
}

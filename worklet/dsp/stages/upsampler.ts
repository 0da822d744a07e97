// Raises the rate of one control by a windowed sinc. It works on the control's differences, so a control that holds
// still stays exact, and a jump can be taken out of the sinc's way, so that it does not ring.
//
// A frequency is a rate: the phase at a frame is the sum of the frames before. So there the sum is interpolated, and
// the raised wave passes through the very phases that it would have had at the plain rate. Detune
// holds from one frame to the next too, but is exponentiated before the sum, so it is only delayed by half a frame.
import { CENTS, type ParamKind, ParamWindow } from '../core/param-window.ts';
import { kaiser, sinc } from '../core/windows.ts';

const TAPS = 48;
const BETA = 15;
/** A difference is a jump if it stands out this many times as far as those of the frames around it. No sine's does. */
const JUMP_RATIO = 50;
const JUMP_REACH = 3;
/** The frames that it reads on each side. */
export const UPSAMPLER_REACH = TAPS / 2 + JUMP_REACH;

const weightsByKind: Float64Array[] = [];
/** The differences, and the same without their jumps. */
const rises = new Float64Array(1024);
const smoothRises = new Float64Array(rises.length);

/** Given weights for the frames around a point, what each difference in reach adds to the frame before that point. */
function toRises(taps: number[]): number[] {
  return taps.map((_, k) => (k === 0 ? 0 : taps.slice(k).reduce((sum, tap) => sum + tap) - Number(k < TAPS / 2)));
}

function weightsFor(factor: number, isRate: boolean, shift: number): Float64Array {
  const window = kaiser(BETA);
  const points = Array.from({ length: factor + 1 }, (_, point) => {
    const offsets = Array.from({ length: TAPS }, (_, k) => k + 1 - TAPS / 2 - point / factor + shift);
    const taps = offsets.map((x) => sinc(x) * window((2 * x) / TAPS));
    const total = taps.reduce((sum, tap) => sum + tap);
    return toRises(taps.map((tap) => tap / total));
  });
  // The differences of a sum are the frames themselves, one frame earlier.
  const rateAt = (point: number) =>
    toRises(points[0].map((_, k) => factor * ((points[point + 1][k + 1] ?? 0) - (points[point][k + 1] ?? 0))));
  return Float64Array.from(points.slice(0, factor).flatMap((weights, point) => (isRate ? rateAt(point) : weights)));
}

export class Upsampler extends ParamWindow {
  private readonly one = new Float32Array(1);
  private readonly factor: number;
  private readonly isRate: boolean;
  private readonly weights: Float64Array;

  /** It can raise `reachFrames` on each side of a chunk. */
  constructor(factor: number, kind: ParamKind, isRate: boolean, reachFrames: number) {
    super(kind, reachFrames + UPSAMPLER_REACH, reachFrames + UPSAMPLER_REACH);
    const key = 4 * factor + Number(isRate) + Number(kind === CENTS);
    weightsByKind[key] ??=
      kind === CENTS ? weightsFor(factor, false, 0.5 - 0.5 / factor) : weightsFor(factor, isRate, 0);
    this.weights = weightsByKind[key];
    this.factor = factor;
    this.isRate = isRate;
  }

  /** Returns one value, or `many` with the raised frames from frame `first` of the chunk on. */
  raise(first: number, frames: number, many: Float32Array): Float32Array {
    const { values, weights, factor } = this;
    this.one[0] = values[0];
    if (this.isStill) return this.one;
    const start = this.origin + first;
    for (let i = start - UPSAMPLER_REACH + 1; i < start + frames + UPSAMPLER_REACH; i++)
      rises[i] = values[i] - values[i - 1];
    for (let i = start - TAPS / 2 + 1; i < start + frames + TAPS / 2; i++) smoothRises[i] = withoutJump(i);
    for (let i = start, to = 0; i < start + frames; i++) {
      const jump = this.isRate ? 0 : rises[i + 1] - smoothRises[i + 1];
      for (let point = 0; point < factor; point++) {
        let sum = (jump * point) / factor;
        for (let k = 1, row = point * TAPS; k < TAPS; k++) sum += weights[row + k] * smoothRises[i + 1 - TAPS / 2 + k];
        many[to++] = values[i] + sum;
      }
    }
    return many;
  }
}

function withoutJump(at: number): number {
  const expected = (rises[at + 1] + rises[at - 1]) / 2;
  let unrest = 0;
  for (let k = 1; k <= JUMP_REACH; k++)
    unrest = Math.max(unrest, Math.abs(rises[at - k] - expected), Math.abs(rises[at + k] - expected));
  return Math.abs(rises[at] - expected) > JUMP_RATIO * unrest ? expected : rises[at];
}

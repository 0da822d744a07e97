// `waveguide.ts`, two frames at a time. It may write one value past `to`.
import { sinPi } from './sin-pi.simd.ts';
import { doubleAddress, doubles } from './vectors.simd.ts';

export function tuneWaveguide(
  steps: Float64Array,
  mostStep: f64,
  decay: f64,
  tunings: Float64Array,
  ratios: Float64Array,
  from: i32,
  to: i32,
): void {
  const correction = doubles((2 * decay) / (1 + decay * decay));
  const mostSteps = doubles(mostStep);
  const one = doubles(1);
  for (let i = from; i < to; i += 2) {
    const step = v128.load(doubleAddress(steps, i));
    const size = f64x2.abs(step);
    const halfSine = inline.always(sinPi(f64x2.pmin(size, mostSteps)));
    const tuning = f64x2.mul(correction, f64x2.sub(one, f64x2.mul(f64x2.add(halfSine, halfSine), halfSine)));
    const ratio = f64x2.sqrt(f64x2.div(f64x2.sub(one, tuning), f64x2.add(one, tuning)));
    v128.store(doubleAddress(tunings, i), tuning);
    v128.store(doubleAddress(ratios, i), v128.or(ratio, v128.xor(step, size)));
  }
}

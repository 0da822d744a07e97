// `waveguide.ts`, two frames at a time. It may write one value past `to`.
import { doubleAddress, doubles, mulAdd } from './vectors.simd.ts';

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
    const x = f64x2.pmin(size, mostSteps);
    // sin(pi x), to 2e-16: Taylor's series after Chebyshev economization.
    const s = f64x2.mul(x, x);
    const fourth = f64x2.mul(s, s);
    let sum = mulAdd(s, doubles(-2.1133714397960184e-5), doubles(0.0004659870919775173));
    sum = mulAdd(fourth, sum, mulAdd(s, doubles(-0.007370364352718201), doubles(0.08214587882077493)));
    sum = mulAdd(fourth, sum, mulAdd(s, doubles(-0.5992645288256148), doubles(2.550164039861884)));
    sum = mulAdd(fourth, sum, mulAdd(s, doubles(-5.167712780049786), doubles(Math.PI)));
    const halfSine = f64x2.mul(x, sum);
    const tuning = f64x2.mul(correction, f64x2.sub(one, f64x2.mul(f64x2.add(halfSine, halfSine), halfSine)));
    const ratio = f64x2.sqrt(f64x2.div(f64x2.sub(one, tuning), f64x2.add(one, tuning)));
    v128.store(doubleAddress(tunings, i), tuning);
    v128.store(doubleAddress(ratios, i), v128.or(ratio, v128.xor(step, size)));
  }
}

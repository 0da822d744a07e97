// The loops of `engines/integrators.ts`. Both work in place, and touch nothing outside their range.
import type { f64, i32 } from '../math/types.ts';

/** y = pole y + gain x, where y starts as `sum`. Returns the last y. */
export function integrateLeakily(samples: Float64Array, from: i32, to: i32, pole: f64, gain: f64, sum: f64): f64 {
  let y = sum;
  for (let i = from; i < to; i++) {
    y = pole * y + gain * samples[i];
    samples[i] = y;
  }
  return y;
}

/** Scales a wave by `gain`, and holds it within ±`most`, which only violent modulation reaches. */
export function scaleAndLimit(samples: Float64Array, from: i32, to: i32, gain: f64, most: f64): void {
  for (let i = from; i < to; i++) {
    const sample = gain * samples[i];
    samples[i] = Math.abs(sample) <= most ? sample : sample < 0 ? -most : most;
  }
}

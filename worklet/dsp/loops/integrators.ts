// The loops of `engines/integrators.ts`. They work in place, and touch nothing outside their range.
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

/** Mixes `share` of the frame before into each frame, and adds a residue that fades. Returns the last residue. */
export function blend(
  samples: Float64Array,
  from: i32,
  to: i32,
  share: f64,
  before: f64,
  residue: f64,
  fade: f64,
): f64 {
  for (let i = from; i < to; i++) {
    const sample = samples[i];
    residue *= fade;
    samples[i] = share * (before - sample) + (sample + residue);
    before = sample;
  }
  return residue;
}

/** Scales a wave by `gain`, and holds it within ±`most`, which only violent modulation reaches. */
export function scaleAndLimit(samples: Float64Array, from: i32, to: i32, gain: f64, most: f64): void {
  for (let i = from; i < to; i++) {
    const sample = gain * samples[i];
    samples[i] = Math.abs(sample) <= most ? sample : sample < 0 ? -most : most;
  }
}

// The waveguide oscillator's coefficients for each frame (Smith and Cook, section 2).
import { clamp, sinCycles } from '../math/functions.ts';
import type { f64, i32 } from '../math/types.ts';

/**
 * Writes the tuning coefficient C and the turns ratio g, which has the step's sign. g is infinite at Nyquist, so steps
 * are held within ±`mostStep`. A loss on one state would bend the pitch, so C allows for the level's `decay` in a frame.
 */
export function tuneWaveguide(
  steps: Float64Array,
  mostStep: f64,
  decay: f64,
  tunings: Float64Array,
  ratios: Float64Array,
  from: i32,
  to: i32,
): void {
  const correction = (2 * decay) / (1 + decay * decay);
  for (let i = from; i < to; i++) {
    // By the half angle, as a low pitch depends on the last bits of a cosine near 1.
    const halfSine = sinCycles(clamp(steps[i], -mostStep, mostStep) / 2);
    const tuning = correction * (1 - 2 * halfSine * halfSine);
    const ratio = Math.sqrt((1 - tuning) / (1 + tuning));
    tunings[i] = tuning;
    ratios[i] = halfSine < 0 ? -ratio : ratio;
  }
}

// The ladder's loop: four equal one-pole stages with trapezoidal integrators, and one saturator, x / √(1 + x²), where the
// input meets the feedback. The saturator gives the difference of its antiderivative, √(1 + x²), from frame to frame
// (Parker, Zavalishin and Le Bivic, DAFx 2016). That is the sum of two inputs over the sum of their roots.
import type { i32 } from '../math/types.ts';
import { LANES } from './arguments.ts';

/**
 * Filters frames `from` up to `to` of the first `lanes` lanes in place. The frames of the others must be finite.
 *
 * All three arrays hold rows of `LANES` values. `samples` has one for each frame. `tuning` has the stages' gain and the
 * feedback before these frames, and then the same at their end. `states` has the four integrators, the last output and
 * the saturator's last input.
 */
export function runLadder(
  samples: Float32Array,
  lanes: i32,
  from: i32,
  to: i32,
  tuning: Float32Array,
  states: Float32Array,
): void {
  for (let lane = 0; lane < lanes; lane++) {
    let gain = tuning[lane];
    let feedback = tuning[LANES + lane];
    const gainRise = (tuning[2 * LANES + lane] - gain) / (to - from);
    const feedbackRise = (tuning[3 * LANES + lane] - feedback) / (to - from);
    let output = states[4 * LANES + lane];
    let before = states[5 * LANES + lane];
    let rootBefore = Math.sqrt(1 + before * before);
    for (let at = LANES * from + lane; at < LANES * to; at += LANES) {
      gain += gainRise;
      feedback += feedbackRise;
      const input = samples[at] - feedback * output;
      const root = Math.sqrt(1 + input * input);
      output = (input + before) / (root + rootBefore);
      before = input;
      rootBefore = root;
      for (let stage = lane; stage < 4 * LANES; stage += LANES) {
        const change = gain * (output - states[stage]);
        output = states[stage] + change;
        states[stage] = output + change;
      }
      samples[at] = output;
    }
    states[4 * LANES + lane] = output;
    states[5 * LANES + lane] = before;
  }
}

// A chain of state-variable filters with trapezoidal integrators (Zavalishin's topology-preserving transform), in matrix
// form, which halves what each frame has to wait for. Each frame adds to the states, so that float32 will do for them.
import type { f64, i32 } from '../math/types.ts';
import { type FilterStage, LANES } from './arguments.ts';

/** A Padé form of tan(pi cutoff), within 0.03% up to 0.49. */
function tangent(cutoff: f64): f64 {
  const square = (Math.PI * cutoff) ** 2;
  return (Math.PI * cutoff * (945 + square * (square - 105))) / (945 + square * (15 * square - 420));
}

/**
 * Filters the first `lanes` waves in place. The other waves, and their states, must be zero.
 *
 * `cutoffs` are in cycles for each frame, by knot and then by lane. The first knot is where the last call left off, the
 * others are `spacing` frames apart, and the coefficients glide between them. `states` run by stage, then by
 * integrator, then by lane.
 */
export function filterLanes(
  waves: Float32Array[],
  lanes: i32,
  frames: i32,
  cutoffs: Float64Array,
  spacing: i32,
  stages: FilterStage[],
  count: i32,
  states: Float32Array,
): void {
  for (let lane = 0; lane < lanes; lane++) {
    for (let i = 0; i < count; i++)
      runStage(waves[lane], frames, cutoffs, lane, spacing, stages[i], states, 2 * LANES * i + lane);
  }
}

function runStage(
  wave: Float32Array,
  frames: i32,
  cutoffs: Float64Array,
  lane: i32,
  spacing: i32,
  stage: FilterStage,
  states: Float32Array,
  at: i32,
): void {
  const { direct, low, isLowPass, retain } = stage;
  let first = states[at];
  let second = states[at + LANES];
  let loss = 0;
  let cross = 0;
  let far = 0;
  let band = 0;
  for (
    let knot = lane, from = 0, to = 0;
    from < frames;
    knot += LANES, from = to, to = Math.min(frames, to + spacing)
  ) {
    const g = stage.warp * tangent(cutoffs[knot]);
    const damping = stage.dampingAt(to / frames);
    const norm = (2 * retain) / (1 + g * (g + damping));
    const share = 1 / Math.max(1, to - from);
    const lossRise = share * (1 - retain + norm * g * (g + damping) - loss);
    const crossRise = share * (g * norm - cross);
    const farRise = share * (g * g * norm - far);
    const bandRise = share * (stage.band * damping - band);
    for (let i = from; i < to; i++) {
      loss += lossRise;
      cross += crossRise;
      far += farRise;
      const error = wave[i] - second;
      const nextFirst = cross * error + (first - loss * first);
      const nextSecond = far * error + (cross * first + second);
      // The band-pass and low-pass signals are the means of a state's old and new values.
      if (isLowPass) wave[i] = 0.5 * (second + nextSecond);
      else {
        band += bandRise;
        wave[i] = direct * wave[i] + 0.5 * (band * (first + nextFirst) + low * (second + nextSecond));
      }
      first = nextFirst;
      second = nextSecond;
    }
    cross = g * norm;
    far = g * cross;
    loss = 1 - retain + cross * (g + damping);
    band = stage.band * damping;
  }
  states[at] = first;
  states[at + LANES] = second;
}

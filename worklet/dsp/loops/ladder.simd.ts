// The twin of `ladder.ts`, with four lanes to a vector. Each frame waits long for the one before, so the two vectors
// take turns, with their states in memory.
import { floatAddress, floats, mulAddFloats } from './vectors.simd.ts';

/** The bytes of a row. */
const ROW: usize = 32;

function rootOf(input: v128): v128 {
  return f32x4.sqrt(mulAddFloats(input, input, floats(1)));
}

/** A value of the tuning, a share of the way through the frames. */
function glided(at: usize, share: v128): v128 {
  return mulAddFloats(share, f32x4.sub(v128.load(at, 2 * ROW), v128.load(at)), v128.load(at));
}

function runStage(state: usize, input: v128, gain: v128): v128 {
  const before = v128.load(state);
  const output = mulAddFloats(gain, input, f32x4.sub(before, f32x4.mul(gain, before)));
  v128.store(state, mulAddFloats(f32x4.add(gain, gain), f32x4.sub(input, before), before));
  return output;
}

export function runLadder(
  samples: Float32Array,
  lanes: i32,
  from: i32,
  to: i32,
  tuning: Float32Array,
  states: Float32Array,
): void {
  const width: usize = lanes > 4 ? ROW : 16;
  for (let frame = from; frame < to; frame++) {
    const share = f32x4.splat(f32(frame + 1 - from) / f32(to - from));
    for (let half: usize = 0; half < width; half += 16) {
      const at = floatAddress(samples, frame << 3) + half;
      const state = floatAddress(states, 0) + half;
      const gain = glided(floatAddress(tuning, 0) + half, share);
      const feedback = glided(floatAddress(tuning, 0) + half + ROW, share);
      const before = v128.load(state, 5 * ROW);
      const input = f32x4.sub(v128.load(at), f32x4.mul(feedback, v128.load(state, 4 * ROW)));
      let output = f32x4.div(f32x4.add(input, before), f32x4.add(rootOf(input), rootOf(before)));
      output = runStage(state + ROW, runStage(state, output, gain), gain);
      output = runStage(state + 3 * ROW, runStage(state + 2 * ROW, output, gain), gain);
      v128.store(state, output, 4 * ROW);
      v128.store(state, input, 5 * ROW);
      v128.store(at, output);
    }
  }
}

// Finds the length of the cycles in a file that does not state it.
import { MAX_CYCLE_LENGTH } from '../settings/cycles.ts';

const USUAL_LENGTHS = [256, 512, 1024, 2048, 4096];

/** How far the wave is from smooth if it runs up to `end` and goes on from `start`. */
function roughness(x: Float32Array, end: number, start: number): number {
  const [a, b, c, d, e] = [x[end - 3], x[end - 2], x[end - 1], x[start], x[start + 1]];
  return Math.abs(d - a + 3 * (b - c)) + Math.abs(e - b + 3 * (c - d));
}

function score(x: Float32Array, length: number): number {
  let product = 0;
  let energy = 1e-20;
  for (let i = length; i < x.length; i++) {
    product += 2 * x[i] * x[i - length];
    energy += x[i] ** 2 + x[i - length] ** 2;
  }
  let closure = 0;
  for (let at = length; at < x.length; at += length) {
    const join = roughness(x, at, at);
    const loop = roughness(x, at, at - length);
    closure += (join - loop) / (join + loop + 1e-3);
  }
  return product / energy + closure / (x.length / length - 1);
}

/** The length, or undefined if the samples do not show one. */
export function guessCycleLength(x: Float32Array): number | undefined {
  if (x.length <= 4096) return x.length;
  let best = x.length <= MAX_CYCLE_LENGTH ? x.length : undefined;
  let bestScore = 0.25;
  for (const length of USUAL_LENGTHS) {
    const value = x.length % length ? 0 : score(x, length);
    if (value > bestScore + 1e-6) [best, bestScore] = [length, value];
  }
  return best;
}

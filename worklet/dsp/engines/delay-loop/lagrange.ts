import type { f64, i32 } from '../../math/types.ts';

/** Reads a circular buffer at `index + u`, by Lagrange interpolation through the frames `index - 1` to `index + 2`. */
export function interpolate(values: Float32Array, mask: i32, index: i32, u: f64): f64 {
  const a: f64 = values[(index - 1) & mask];
  const b: f64 = values[index & mask];
  const c: f64 = values[(index + 1) & mask];
  const d: f64 = values[(index + 2) & mask];
  return b + u * (c - b + (u - 1) * ((a + c) / 2 - b + (u + 1) * ((d - a) * (1.0 / 6) + (b - c) / 2)));
}

// What AssemblyScript's own library would bring tables for. Portable.
import { imul, type int } from '../../simd/portable.ts';

/** A Taylor series on a quarter cycle, good to 1e-9. */
export function sineOf(cycles: number): number {
  const shifted = cycles - 0.25;
  const x = 2 * Math.PI * (0.25 - Math.abs(shifted - Math.floor(shifted + 0.5)));
  const s = x * x;
  const high = 1.0 / 362880 + s * (-1.0 / 39916800 + s / 6227020800);
  return x * (1 + s * (-1.0 / 6 + s * (1.0 / 120 + s * (-1.0 / 5040 + s * high))));
}

/** Good to 1e-7, and held within ±64. */
export function log2(value: number): number {
  let x = Math.max(1e-19, Math.min(1e19, value));
  let octaves = 0.0;
  for (; x < 0.7; octaves--) x *= 2;
  for (; x > 1.4; octaves++) x *= 0.5;
  const u = (x - 1) / (x + 1);
  const s = u * u;
  return octaves + (2 / Math.LN2) * u * (1 + s * (1.0 / 3 + s * (0.2 + s / 7)));
}

/** Makes unrelated numbers of neighbouring ones, with the constants of Chris Wellons's "lowbias32". */
export function scramble(seed: int): int {
  const first = imul(seed ^ (seed >>> 16), 0x7feb352d);
  const second = imul(first ^ (first >>> 15), -0x7b935975);
  return second ^ (second >>> 16);
}

/** Times this, a random int runs from -1 to 1. */
export const INT_SHARE: number = 1.0 / 2147483648.0;

// Sums a Fourier series by an inverse transform: radix 2, decimation in time, and no tables.
import { cosCycles, sinCycles } from './functions.ts';
import type { i32 } from './types.ts';

/** In place and unscaled, on pairs of a real and an imaginary part. `length` counts both. */
export function inverse(x: Float64Array, length: i32): void {
  for (let a = 0, reversed = 0; a < length; a += 2) {
    for (let part = 0; part < 2 && a < reversed; part++) {
      const value = x[a + part];
      x[a + part] = x[reversed + part];
      x[reversed + part] = value;
    }
    let bit = length >> 1;
    for (; (reversed & bit) !== 0; bit >>= 1) reversed ^= bit;
    reversed |= bit;
  }
  for (let span = 2; span < length; span *= 2) {
    const turnCos = cosCycles(1.0 / span);
    const turnSin = sinCycles(1.0 / span);
    for (let first = 0; first < length; first += 2 * span) {
      for (let a = first, cos = 1.0, sin = 0.0; a < first + span; a += 2) {
        const b = a + span;
        const real = x[b] * cos - x[b + 1] * sin;
        const imag = x[b] * sin + x[b + 1] * cos;
        x[b] = x[a] - real;
        x[b + 1] = x[a + 1] - imag;
        x[a] += real;
        x[a + 1] += imag;
        const nextCos = cos * turnCos - sin * turnSin;
        sin = sin * turnCos + cos * turnSin;
        cos = nextCos;
      }
    }
  }
}

/**
 * Replaces a series by `size` points of its cycle. `size` is a power of two. On entry, `x[2k]` and `x[2k + 1]` are the
 * cosine and sine terms of partial k, from 1 to `partials`, which must be below a quarter of the size.
 */
export function sumSeries(x: Float64Array, partials: i32, size: i32): void {
  x.fill(0, 0, 2);
  x.fill(0, 2 * partials + 2, size);
  // The even points are the real parts of one transform of half the size, and the odd points the imaginary parts.
  for (let k = 1; k <= partials; k++) {
    const cos = cosCycles((1.0 / size) * k);
    const sin = sinCycles((1.0 / size) * k);
    const evenCos = x[2 * k] / 2;
    const evenSin = x[2 * k + 1] / 2;
    const oddCos = evenCos * cos + evenSin * sin;
    const oddSin = evenSin * cos - evenCos * sin;
    x[2 * k] = evenCos + oddSin;
    x[2 * k + 1] = oddCos - evenSin;
    x[size - 2 * k] = evenCos - oddSin;
    x[size - 2 * k + 1] = oddCos + evenSin;
  }
  inverse(x, size);
}

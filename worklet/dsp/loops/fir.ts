// The FIR filters that change the sample rate.
import type { f64, i32 } from '../math/types.ts';
import { ROUNDING } from './arguments.ts';
import * as exact from './exact-waves.ts';

/**
 * `wave[i]` is `gain` times the sum of `taps[k] input[stride i + k]`. The count of taps is a multiple of 4. `wave` may
 * be the input.
 */
export function convolve(
  wave: Float32Array,
  frames: i32,
  input: Float32Array,
  stride: i32,
  taps: Float32Array,
  gain: f64,
): void {
  if (ROUNDING.isExact) {
    exact.convolve(wave, frames, input, stride, taps, gain);
    return;
  }
  for (let i = 0, at = 0; i < frames; i++, at += stride) {
    let even = 0;
    let odd = 0;
    for (let k = 0; k < taps.length; k += 2) {
      even += taps[k] * input[at + k];
      odd += taps[k + 1] * input[at + k + 1];
    }
    wave[i] = gain * (even + odd);
  }
}

/** `wave[4 i + p]` is the sum of `taps[4 k + p] input[i + k]`. It may write 28 values too many. */
export function quadruple(wave: Float32Array, frames: i32, input: Float32Array, taps: Float32Array): void {
  for (let i = 0; i < frames; i++) {
    let a = 0;
    let b = 0;
    let c = 0;
    let d = 0;
    for (let tap = 0, at = i; tap < taps.length; tap += 4, at++) {
      const sample = input[at];
      a += taps[tap] * sample;
      b += taps[tap + 1] * sample;
      c += taps[tap + 2] * sample;
      d += taps[tap + 3] * sample;
    }
    wave[4 * i] = a;
    wave[4 * i + 1] = b;
    wave[4 * i + 2] = c;
    wave[4 * i + 3] = d;
  }
}

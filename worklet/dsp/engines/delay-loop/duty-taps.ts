// Any duty from a unipolar loop: its wave, less the same wave part of a period ago (Stilson and Smith, section 4).
//
// The taps come after the integrators, so that PWM leaves no offset in those. The loop is not exactly periodic, so
// the undelayed term leans toward a whole period ago as the delay nears that. Then both ends of the duty's range
// cancel exactly.
import { clamp } from '../../math/functions.ts';
import { uninitializedFloats } from '../../math/platform.ts';
import { f32, type f64, i32, max, min } from '../../math/types.ts';
import type { VoiceInput } from '../mono/mono-voice.ts';
import { interpolate } from './lagrange.ts';

/** Keeps a triangle's gain, 1 / (d (1 - d)), from raising the interpolation's error too far. */
const TRIANGLE_MARGIN = 1e-3;

export class DutyTaps {
  /** The wave so far. It is written downwards, so that a delay adds to the index. */
  private readonly past: Float32Array;
  private position: i32 = 0;
  /** How many frames of `past` are defined. Older ones are zeroed when a tap reaches them. */
  private validFrames: i32 = 0;

  /** `size` is a power of two. */
  constructor(size: i32) {
    this.past = uninitializedFloats(size);
  }

  clear(): void {
    this.validFrames = 0;
  }

  /** In place. `periods` are in frames, and negative where the wave runs backwards. */
  run(input: VoiceInput, periods: Float64Array, samples: Float64Array, from: i32, to: i32): void {
    const past = this.past;
    const mask = past.length - 1;
    const isTriangle = input.wave.order === 2;
    const margin: f64 = isTriangle ? TRIANGLE_MARGIN : 0;
    let at = this.position;
    let valid = this.validFrames;
    for (let i = from; i < to; i++) {
      const duty = clamp(input.duties[i], margin, 1 - margin);
      const share = periods[i] < 0 ? 1 - duty : duty;
      const period = Math.abs(periods[i]);
      const whole = i32(period);
      const part = max(1, i32(share * period));
      at = (at - 1) & mask;
      past[at] = f32(samples[i]);
      for (valid++; valid < whole + 3; valid++) past[(at + valid) & mask] = 0;
      const undelayed = (1 - share) * past[at] + share * interpolate(past, mask, at + whole, period - whole);
      const difference = undelayed - interpolate(past, mask, at + part, share * period - part);
      samples[i] = isTriangle ? difference / (duty * (1 - duty)) : difference;
    }
    this.position = at;
    this.validFrames = min(valid, mask);
  }
}

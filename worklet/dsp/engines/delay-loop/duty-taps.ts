// Any duty from a unipolar loop: its wave, less the same wave part of a period ago (Stilson and Smith, section 4).
//
// The taps come after the integrators, so that PWM cannot push those off their place. The loop is not exactly
// periodic, so the undelayed term leans toward a whole period ago as the delay nears that. Then both ends of the duty's
// range cancel exactly.
import type { Drive } from '../../core/mono-voice.ts';

/** Keeps a triangle's gain, 1 / (d (1 - d)), from raising the interpolation's error too far. */
const TRIANGLE_MARGIN = 1e-3;

export class DutyTaps {
  private readonly samples: Float64Array;
  private readonly mask: number;
  private position = 0;

  /** Its length is a power of two. */
  constructor(samples: Float64Array) {
    this.samples = samples;
    this.mask = samples.length - 1;
  }

  run(drive: Drive, periods: Float64Array, wave: Float64Array, from: number, to: number): void {
    const { samples, mask } = this;
    const isTriangle = drive.wave.order === 2;
    const margin = isTriangle ? TRIANGLE_MARGIN : 0;
    let { position } = this;
    for (let i = from; i < to; i++) {
      const duty = Math.max(margin, Math.min(1 - margin, drive.duties[i]));
      const share = periods[i] < 0 ? 1 - duty : duty;
      const periodFrames = Math.abs(periods[i]);
      samples[position] = wave[i];
      let sum = (1 - share) * wave[i];
      for (let tap = 0; tap < 2; tap++) {
        // Lagrange interpolation through four frames.
        const delay = tap === 0 ? share * periodFrames : periodFrames;
        const whole = Math.max(1, delay | 0);
        const u = delay - whole;
        const a = samples[(position - whole + 1) & mask];
        const b = samples[(position - whole) & mask];
        const c = samples[(position - whole - 1) & mask];
        const d = samples[(position - whole - 2) & mask];
        const value = b + u * (c - b + (u - 1) * ((a + c) / 2 - b + (u + 1) * ((d - a) / 6 + (b - c) / 2)));
        sum += tap === 0 ? -value : share * value;
      }
      wave[i] = isTriangle ? sum / (duty * (1 - duty)) : sum;
      position = (position + 1) & mask;
    }
    this.position = position;
  }
}

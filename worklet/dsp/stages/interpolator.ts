// Raises a wave to four times its rate, for a stage that distorts it.
//
// The oscillators let aliases stand above 20 kHz, where nobody hears them. Distortion would mix those down, so this
// filter is steeper than the decimator, and ends where they begin to matter. At 48 kHz it is flat to 16.5 kHz.
import { defaultStopband } from '../engines/default-kernel.ts';
import { quadruple } from '../loops/fir.ts';
import { f32, f64, type i32 } from '../math/types.ts';
import { kaiser, sinc } from '../math/windows.ts';

/** The frames that each raised one is made from. */
export const INTERPOLATOR_TAPS = 52;
const BETA = 10.5;
/** From the cutoff to the stopband, and how far that may lie among the aliases, in cycles for each frame. */
const TRANSITION = 0.067;
const OVERLAP = 0.05;

export class Interpolator {
  private readonly taps: Float32Array = new Float32Array(4 * INTERPOLATOR_TAPS);

  constructor(sampleRate: f64) {
    const cutoff = Math.min(0.5, 1 - defaultStopband(sampleRate) + OVERLAP) - TRANSITION;
    for (let i = 0; i < this.taps.length; i++) {
      const frames = (i >> 2) + 1 - (INTERPOLATOR_TAPS >> 1) - f64(i & 3) / 4;
      const window = kaiser(BETA, (2 * frames) / INTERPOLATOR_TAPS) / kaiser(BETA, 0);
      this.taps[i] = f32(2 * cutoff * sinc(2 * cutoff * frames) * window);
    }
  }

  /** `input` begins with the `INTERPOLATOR_TAPS - 1` frames before these. */
  run(output: Float32Array, frames: i32, input: Float32Array): void {
    quadruple(output, frames, input, this.taps);
  }
}

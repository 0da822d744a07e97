// Raises a wave to four times its rate, for a stage that distorts it.
//
// The oscillators let aliases stand above 20 kHz, where nobody hears them. Distortion would mix those down, so this
// filter is steeper than the decimator, and ends where they begin to matter. At 48 kHz it is flat to 17 kHz.
import { defaultStopband } from '../engines/default-kernel.ts';
import { MAX_FACTOR } from '../limits.ts';
import { convolve } from '../loops/waves.ts';
import { f32, f64, type i32 } from '../math/types.ts';
import { kaiser, sinc } from '../math/windows.ts';

/** The frames that each raised one is made from. */
export const INTERPOLATOR_TAPS = 80;
const BETA = 12.0;
/** From the cutoff to the stopband, and how far that may lie among the aliases, in cycles for each frame. */
const TRANSITION = 0.05;
const OVERLAP = 0.025;

export class Interpolator {
  private readonly phases: Float32Array[] = [];

  constructor(sampleRate: f64) {
    const cutoff = Math.min(0.5, 1 - defaultStopband(sampleRate) + OVERLAP) - TRANSITION;
    for (let phase = 0; phase < MAX_FACTOR; phase++) {
      const taps = new Float32Array(INTERPOLATOR_TAPS);
      for (let k = 0; k < INTERPOLATOR_TAPS; k++) {
        const frames = k + 1 - (INTERPOLATOR_TAPS >> 1) - f64(phase) / MAX_FACTOR;
        taps[k] = f32(
          (2 * cutoff * sinc(2 * cutoff * frames) * kaiser(BETA, (2 * frames) / INTERPOLATOR_TAPS)) / kaiser(BETA, 0),
        );
      }
      this.phases.push(taps);
    }
  }

  /** Writes one of the four raised frames that each frame becomes. `input` begins with `INTERPOLATOR_TAPS - 1` earlier ones. */
  run(output: Float32Array, frames: i32, input: Float32Array, phase: i32): void {
    convolve(output, frames, input, 1, this.phases[phase], 1);
  }
}

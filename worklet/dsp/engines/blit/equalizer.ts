// The first-order filter that lifts the treble that a short table loses (Pekonen, Eq. 22). It has unit gain at DC.
import type { EqualizerCoefficients } from '../../core/kernel.ts';

export class Equalizer {
  /** Whether the next frame is the first, so that the filter must take it for its past. */
  isFresh = true;
  private readonly pole: number;
  private readonly zero: number;
  private lastInput = 0;
  private lastOutput = 0;

  constructor({ pole, zero }: EqualizerCoefficients) {
    this.pole = pole;
    // The paper's zeros lie outside the unit circle. Their mirror images have the same gain, and add no delay.
    this.zero = Math.abs(zero) > 1 ? 1 / zero : zero;
  }

  run(samples: Float32Array, from: number, frames: number): void {
    const { pole, zero } = this;
    const gain = (1 - pole) / (1 - zero);
    let lastInput = this.isFresh ? samples[from] : this.lastInput;
    let lastOutput = this.isFresh ? lastInput : this.lastOutput;
    for (let i = from; i < from + frames; i++) {
      lastOutput = gain * (samples[i] - zero * lastInput) + pole * lastOutput;
      lastInput = samples[i];
      samples[i] = lastOutput;
    }
    this.isFresh = false;
    this.lastInput = lastInput;
    this.lastOutput = Math.abs(lastOutput) < 1e-15 ? 0 : lastOutput;
  }
}

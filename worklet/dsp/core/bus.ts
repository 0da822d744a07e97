// A mix that takes waves as polynomials. Between its edges a steady saw or triangle times a straight piece of envelope is
// a parabola, and any number of parabolas add up to one. So voices cost nothing for each frame, only for each edge.
import { CHUNK_FRAMES } from './engine.ts';

export class Bus {
  /** What has been added frame by frame. */
  readonly samples: Float64Array;
  /** At each frame, what the parabola's three coefficients gain. */
  readonly changes = new Float64Array(3 * (CHUNK_FRAMES + 1));
  /** The next wave is multiplied by `gain + gainSlope * frame`. */
  gain = 0.5;
  gainSlope = 0.5;

  /** `reach` is how far beyond a chunk `samples` may be written. */
  constructor(reach: number) {
    this.samples = new Float64Array(CHUNK_FRAMES + reach);
  }

  /** Adds frames `from` up to `to` of a wave, `at` frames further on. */
  add(input: Float32Array, at: number, from: number, to: number): void {
    const { samples, gainSlope } = this;
    for (let i = from, gain = this.gain + gainSlope * from; i < to; i++) {
      samples[at + i] += gain * input[i];
      gain += gainSlope;
    }
  }

  /** Hands over a chunk, and keeps what lies beyond it. */
  emit(output: Float32Array, from: number, frames: number): void {
    const { samples, changes } = this;
    let constant = 0;
    let linear = 0;
    let square = 0;
    for (let i = 0; i < frames; i++) {
      constant += changes[3 * i];
      linear += changes[3 * i + 1];
      square += changes[3 * i + 2];
      output[from + i] = samples[i] + constant + i * (linear + i * square);
    }
    changes.fill(0);
    samples.copyWithin(0, frames).fill(0, samples.length - frames);
  }
}

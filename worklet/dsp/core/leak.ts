// The leaky integrator (Stilson and Smith, section 4; Nam, Eq. 7), and the one-pole high-pass that equals it when the
// wave was integrated beforehand. The corner is in Hz and prewarped, so it is -3.01 dB at any sample rate.

import { indexIn } from './engine.ts';

/** In cycles for each frame. At 0.25 the pole would reach zero. */
const HIGHEST_CORNER = 0.2;
const SILENT = 1e-15;
/** The rate at which an offset left in the high-pass fades once `leak` is 0. */
const RELEASE_HZ = 20;

/** How many frames, up to `frames`, share the leak of frame `from`. All do unless the param was made a-rate. */
export function framesOfOneLeak(leak: Float32Array, from: number, frames: number): number {
  if (leak.length === 1) return frames;
  let count = 1;
  while (count < frames && leak[from + count] === leak[from]) count++;
  return count;
}

export class Leak {
  /** The corner asked for. `tune` takes it up. */
  hz = 0;
  /** The corner in use, in cycles for each frame. */
  corner = 0;
  /** The integrator is y = pole y + gain x: a running sum, then the high-pass. */
  pole = 1;
  gain = 1;
  /** The integrator's last output, or the high-pass's estimate of what lies below the corner. */
  state = 0;
  private tunedHz = -1;
  private readonly sampleRate: number;
  private readonly leastHz: number;

  constructor(sampleRate: number, leastHz = 0) {
    this.sampleRate = sampleRate;
    this.leastHz = leastHz;
  }

  tune(): void {
    if (this.hz === this.tunedHz) return;
    this.tunedHz = this.hz;
    this.corner = Math.min(Math.max(this.hz || 0, this.leastHz) / this.sampleRate, HIGHEST_CORNER);
    this.gain = 1 / (1 + Math.tan(Math.PI * this.corner));
    this.pole = 2 * this.gain - 1;
  }

  follow(leak: Float32Array, frame: number): void {
    this.hz = leak[indexIn(leak, frame)];
    if (this.hz !== this.tunedHz) this.tune();
  }

  integrate(samples: Float64Array, from: number, to: number): void {
    const { pole, gain } = this;
    let sum = this.state;
    for (let i = from; i < to; i++) {
      sum = pole * sum + gain * samples[i];
      samples[i] = sum;
    }
    this.state = Math.abs(sum) < SILENT ? 0 : sum;
  }

  highPass(samples: Float32Array, from: number, frames: number): void {
    const { gain } = this;
    let low = this.state;
    if (gain === 1 && low === 0) return;
    const keep = gain < 1 ? this.pole : 1 - (2 * Math.PI * RELEASE_HZ) / this.sampleRate;
    for (let i = from; i < from + frames; i++) {
      const input = samples[i];
      samples[i] = (input - low) * gain;
      low = keep * low + 2 * (1 - gain) * input;
    }
    this.state = Math.abs(low) < SILENT ? 0 : low;
  }
}

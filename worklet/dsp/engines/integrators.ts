// Turns an impulse train into a saw or a square, and that into a triangle, by leaky integration (Stilson and Smith,
// section 4; Nam, Eq. 7).
//
// A running sum lifts frequency f by x / sin(x), x = pi f / fs: 2.6 dB at 20 kHz. So each sum is followed by
// (7 + 1/z) / 8, which makes it Al-Alaoui's integrator (Electronics Letters 29(4), 1993) and leaves 0.4 dB.
import { Leak } from '../core/leak.ts';

/** A sum runs half a frame early, and its correction an eighth late. Trains are made this much later for each. */
export const LAG_FRAMES = 3 / 8;
/** Some leak is always needed, so that rounding errors fade. */
const LEAST_LEAK_HZ = 0.05;
/** The first of a triangle's two integrators. `leak` sets only the second, so that it means the same in every engine. */
const INNER_LEAK_HZ = 0.5;
const RESIDUE_FADE = 1 - 1 / 128;

export class Integrators {
  readonly inner: Leak;
  readonly outer: Leak;
  /** The two sums that `reseat` is to take up. */
  innerTarget = 0;
  outerTarget = 0;
  /** What the last `reseat` took out of the output, which fades instead of clicking. */
  private residue = 0;
  /** The two sums before the newest. */
  private before = 0;
  private earlier = 0;
  private readonly corrects: boolean;

  /** `corrects` is false for a train that was shaped for a plain sum. */
  constructor(sampleRate: number, corrects: boolean) {
    this.corrects = corrects;
    this.inner = new Leak(sampleRate, INNER_LEAK_HZ);
    this.inner.tune();
    this.outer = new Leak(sampleRate, LEAST_LEAK_HZ);
  }

  follow(drive: { leakHz: number }): void {
    this.outer.hz = drive.leakHz;
    this.outer.tune();
  }

  reseat(smoothly: boolean): void {
    const change = this.outerTarget - this.outer.state;
    this.residue = smoothly ? Math.max(-2, Math.min(2, this.residue - change)) : 0;
    this.before += change;
    this.earlier += change;
    this.inner.state = this.innerTarget;
    this.outer.state = this.outerTarget;
  }

  /** Integrates `order` times, in place. For order 2, `gains` scales what the first sum hands to the second. */
  run(order: number, samples: Float64Array, gains: Float64Array | undefined, from: number, to: number): void {
    if (order === 0) return;
    if (order === 2) {
      this.inner.integrate(samples, from, to);
      for (let i = from; gains && i < to; i++) samples[i] *= gains[i];
    }
    const { pole, gain } = this.outer;
    let { residue, before, earlier } = this;
    let sum = this.outer.state;
    const newest = this.corrects ? (order === 2 ? 49 / 64 : 7 / 8) : 1;
    const oldest = this.corrects && order === 2 ? 1 / 64 : 0;
    const middle = 1 - newest - oldest;
    const isPlain = residue === 0 && !this.corrects;
    for (let i = from; i < to && isPlain; i++) {
      sum = pole * sum + gain * samples[i];
      samples[i] = sum;
    }
    for (let i = from; i < to && !isPlain; i++) {
      sum = pole * sum + gain * samples[i];
      residue *= RESIDUE_FADE;
      samples[i] = newest * sum + middle * before + (oldest * earlier + residue);
      earlier = before;
      before = sum;
    }
    this.outer.state = sum;
    this.residue = Math.abs(residue) < 1e-12 ? 0 : residue;
    this.before = before;
    this.earlier = earlier;
  }
}

/** Scales a wave, and holds it within bounds that only violent modulation reaches. */
export const limit = {
  weight: 0.5,
  most: 0.5,
  apply(samples: Float64Array, from: number, to: number): void {
    const { weight, most } = this;
    for (let i = from; i < to; i++) {
      const sample = weight * samples[i];
      samples[i] = Math.abs(sample) <= most ? sample : sample < 0 ? -most : most;
    }
  },
};

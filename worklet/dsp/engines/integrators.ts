// Turns an impulse train into a saw or a square, and that into a triangle, by leaky integration (Stilson and Smith,
// section 4; Nam, Eq. 7).
//
// A running sum lifts frequency f by x / sin(x), x = pi f / fs: 2.6 dB at 20 kHz. So each sum is followed by
// (7 + 1/z) / 8, which makes it Al-Alaoui's integrator (Electronics Letters 29(4), 1993) and leaves 0.4 dB.
import { blend, integrateLeakily } from '../loops/integrators.ts';
import { clamp, flush } from '../math/functions.ts';
import type { f64, i32 } from '../math/types.ts';
import { Leak } from './leak.ts';

export { scaleAndLimit } from '../loops/integrators.ts';

/** A sum runs half a frame early, and its correction an eighth late. Trains are made this much later for each. */
export const LAG_FRAMES: f64 = 0.375;
/** Some leak is always needed, so that rounding errors fade. */
const LEAST_LEAK_HZ = 0.05;
/** The first of a triangle's two integrators. `leak` sets only the second, so that it means the same in every engine. */
const INNER_LEAK_HZ = 0.5;
const CORRECTION = 1.0 / 8;
const RESIDUE_FADE = 1 - 1.0 / 128;

export class Integrators {
  /** Only a triangle passes through `inner`. Every integrated wave then passes through `outer`. */
  readonly inner: Leak = new Leak();
  readonly outer: Leak = new Leak();
  /** The step that the last `setSums` would have made in the output. It is added back, and fades. */
  private residue: f64 = 0;
  /** The outer sum before the newest, which is `outer.state`. Only the correction reads it. */
  private earlier: f64 = 0;

  constructor(
    private readonly sampleRate: f64,
    /** Whether to apply Al-Alaoui's correction. It is false for a train that was shaped for a plain sum. */
    private readonly corrects: boolean,
  ) {
    this.inner.tune(INNER_LEAK_HZ / sampleRate);
  }

  /** `leakCorner` is in cycles for each frame. Returns whether that changed the outer integrator. */
  tune(leakCorner: f64): boolean {
    const before = this.outer.corner;
    const least = LEAST_LEAK_HZ / this.sampleRate;
    this.outer.tune(leakCorner > least ? leakCorner : least);
    return this.outer.corner !== before;
  }

  /** Replaces both sums. With `smoothly` the output moves over gradually, and without it at once. */
  setSums(innerSum: f64, outerSum: f64, smoothly: boolean): void {
    const change = outerSum - this.outer.state;
    this.residue = smoothly ? clamp(this.residue - change, -2, 2) : 0;
    this.earlier += change;
    this.inner.state = innerSum;
    this.outer.state = outerSum;
  }

  /** Forgets what was played, for a voice that begins again. */
  clear(): void {
    this.earlier = 0;
    this.outer.state = 0;
    this.setSums(0, 0, false);
  }

  /** Integrates `order` times, in place. For order 2, `gains` scales what the first sum hands to the second. */
  run(order: i32, samples: Float64Array, gains: Float64Array | null, from: i32, to: i32): void {
    if (order === 0 || from === to) return;
    const inner = this.inner;
    const outer = this.outer;
    let before = outer.state;
    if (order === 2) {
      inner.state = flush(integrateLeakily(samples, from, to, inner.pole, inner.gain, inner.state));
      if (gains !== null) for (let i = from; i < to; i++) samples[i] *= gains[i];
    }
    outer.state = flush(integrateLeakily(samples, from, to, outer.pole, outer.gain, before));
    if (!this.corrects && this.residue === 0) return;
    const share = this.corrects ? CORRECTION : 0.0;
    if (order === 2 && this.corrects) {
      const earlier = this.earlier;
      this.earlier = to - from > 1 ? samples[to - 2] : before;
      blend(samples, from, to, share, before, 0, 0);
      before += share * (earlier - before);
    }
    this.residue = flush(blend(samples, from, to, share, before, this.residue, RESIDUE_FADE));
  }
}

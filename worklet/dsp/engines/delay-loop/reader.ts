// One read pointer of the delay loop: a whole number of frames, then a Thiran allpass for the fraction (Nam, Eqs. 1
// to 5). First order is written as second order with a2 = 0, so that one recursion serves both:
//
//   y[n] = a2 (x[n] - y[n-2]) + a1 (x[n-1] - y[n-1]) + x[n-2],   x[n] = line[n - wholeFrames]
import type { LoopSettings } from '../../options/loop.ts';

/** Van Duyne's range, 0.618 to 1.618, keeps a1 within ±0.236, so that a transient is 62 dB down after 5 frames. */
const LEAST_FIRST_ORDER = 0.618;
const LEAST_SECOND_ORDER = 1.5;
/** Shorter loops have too few modes for a second-order allpass, and use the first. */
const SHORTEST_SECOND_ORDER = 4.5;
/**
 * When the whole frames change, the upper partials jump in pitch, unless the second-order allpass goes between 2 and 1
 * frames: both are plain delays. So a moving reader of a long loop changes a little above those, or else when it must.
 * Any nearer to 1, the pole at Nyquist would grow under vibrato.
 */
const KEPT_FROM = 1.15;
const KEPT_TO = 3.1;
const SHORTEST_KEPT = 20;
/** The allpass rings for longer there, so this is only for readers that differ by less. */
const GENTLE_FRAMES = 0.04;
/** Below this, four terms of the sine's series tune the loop to a millionth of a frame, in a third of the time. */
const SMALL_OMEGA = 0.25;

const smallSin = (x: number): number => x * (1 - x * x * (1 / 6 - x * x * (1 / 120 - x * x * (1 / 5040))));

export class Reader {
  /** The delay to tune to: the period, or half of it in a bipolar loop. */
  delayFrames = 0;
  /** The part of it that the loss filter supplies. */
  lossFrames = 0;
  wholeFrames = 0;
  a1 = 0;
  a2 = 0;
  /** The allpass's last two outputs. */
  y1 = 0;
  y2 = 0;

  /** `before` is the reader that this one follows while the pitch moves. */
  tune({ order, tuning }: LoopSettings, bipolar: boolean, before?: Reader): void {
    const delay = this.delayFrames - this.lossFrames;
    const omega = (bipolar ? Math.PI : 2 * Math.PI) / this.delayFrames;
    if (order === 2 && delay >= SHORTEST_SECOND_ORDER) {
      let whole = Math.floor(delay - LEAST_SECOND_ORDER) | 0;
      const isGentle = before !== undefined && Math.abs(this.delayFrames - before.delayFrames) < GENTLE_FRAMES;
      if (isGentle && before.wholeFrames >= SHORTEST_KEPT && tuning !== 'product') {
        const kept = delay - before.wholeFrames;
        const wasLow = before.delayFrames - before.lossFrames - before.wholeFrames < KEPT_FROM + 1;
        whole =
          kept >= KEPT_FROM && kept < (wasLow ? KEPT_FROM + 1 : KEPT_TO)
            ? before.wholeFrames
            : Math.floor(delay - KEPT_FROM) | 0;
      }
      this.wholeFrames = whole;
      const d = delay - this.wholeFrames;
      if (tuning === 'product') {
        // Nam, Eqs. 11 and 12, with four factors.
        const v = (3 - d) / 4;
        const w = (2 - d) / 4;
        this.a1 = -2 * (0.25 - v) * (1 + v) * (1 + v * v) * (1 + v * v * v * v);
        this.a2 = (-this.a1 / 2) * (0.25 - w) * (1 + w) * (1 + w * w) * (1 + w * w * w * w);
        return;
      }
      // Eq. 5, with the factor 2 that its printing lacks.
      this.a1 = (-2 * (d - 2)) / (d + 1);
      this.a2 = ((d - 1) * (d - 2)) / ((d + 1) * (d + 2));
      if (tuning !== 'exact') return;
      // The like of Eq. 3: keep a2, and solve for the a1 whose phase delay at the fundamental is d.
      const beta = ((d - 2) * omega) / 2;
      this.a1 =
        omega < SMALL_OMEGA
          ? -(smallSin(beta) + this.a2 * smallSin(beta + 2 * omega)) / smallSin(beta + omega)
          : -(Math.sin(beta) + this.a2 * Math.sin(beta + 2 * omega)) / Math.sin(beta + omega);
      return;
    }
    // A unipolar loop needs two whole frames to have any mode but DC and Nyquist.
    const whole = Math.max(bipolar ? 1 : 2, Math.floor(delay - LEAST_FIRST_ORDER)) | 0;
    const d = delay - whole;
    const v = (1 - d) / 2;
    this.wholeFrames = whole - 1;
    this.a2 = 0;
    if (tuning === 'exact')
      this.a1 = Math.sin(v * omega) / Math.sin((1 - v) * omega); // Eq. 3
    else if (tuning === 'plain')
      this.a1 = (1 - d) / (1 + d); // Eq. 2
    else if (tuning === 'product')
      this.a1 = v * (1 + v) * (1 + v * v) * (1 + v * v * v * v); // Eq. 10
    else this.a1 = v * (1 + v * (1 + v)); // Van Duyne's three terms
  }
}

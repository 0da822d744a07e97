// One read pointer of the delay loop: a whole number of frames, then a Thiran allpass for the fraction (Nam, Eqs. 1
// to 5). First order is written as second order with a2 = 0, so that one recursion serves both:
//
//   y[n] = a2 (x[n] - y[n-2]) + a1 (x[n-1] - y[n-1]) + x[n-2],   x[n] = line[n - wholeFrames]
import { sinCycles, TURN } from '../../math/functions.ts';
import { type f64, i32, max } from '../../math/types.ts';
import { type LoopSettings, Tuning } from './settings.ts';

/** Van Duyne's range, 0.618 to 1.618, keeps a1 within ±0.236, so that a transient is 62 dB down after 5 frames. */
const LEAST_FIRST_ORDER = 0.618;
const LEAST_SECOND_ORDER = 1.5;
/** Shorter loops have too few modes for a second-order allpass, and use the first. */
const SHORTEST_SECOND_ORDER = 4.5;
/**
 * When the whole frames change, the upper partials jump in pitch, unless the second-order allpass goes between 2 and 1
 * frames: both are plain delays. So in a slow glide the allpass may delay by anything in this wider range. Any nearer
 * to 1, its pole at Nyquist would grow under vibrato.
 */
const WIDE_FROM = 1.15;
const WIDE_TO = 3.1;
/** The allpass rings for longer in that range, so it is only for long loops whose delay changes by little in a fade. */
const SHORTEST_WIDE = 20;
const SLOW_FRAMES = 0.04;
/** Below this, four terms of the sine's series tune the loop to a millionth of a frame, in a third of the time. */
const SMALL_OMEGA = 0.25;

function sine(radians: f64): f64 {
  return sinCycles(radians / TURN);
}

function smallSine(x: f64): f64 {
  const s = x * x;
  return x * (1 - s * (1.0 / 6 - s * (1.0 / 120 - s * (1.0 / 5040))));
}

export class Reader {
  /** The time for a trip round the loop: the period, or half of it in a bipolar loop. */
  tripFrames: f64 = 0;
  /** The part of it that the loss filter supplies. */
  lossFrames: f64 = 0;
  wholeFrames: i32 = 0;
  a1: f64 = 0;
  a2: f64 = 0;
  /** The allpass's last two outputs. */
  y1: f64 = 0;
  y2: f64 = 0;

  /** `before` is the reader that this one takes over from while the pitch moves. */
  tune(settings: LoopSettings, isBipolar: boolean, tripFrames: f64, lossFrames: f64, before: Reader | null): void {
    const tuning = settings.tuning;
    const delay = tripFrames - lossFrames;
    const omega = (isBipolar ? Math.PI : TURN) / tripFrames;
    this.tripFrames = tripFrames;
    this.lossFrames = lossFrames;
    if (settings.order === 1 || delay < SHORTEST_SECOND_ORDER) {
      // A unipolar loop needs two whole frames to have any mode but DC and Nyquist.
      const whole = max(isBipolar ? 1 : 2, i32(delay - LEAST_FIRST_ORDER));
      this.wholeFrames = whole - 1;
      this.tuneFirstOrder(tuning, delay - whole, omega);
      return;
    }
    this.wholeFrames = i32(delay - LEAST_SECOND_ORDER);
    if (before !== null && tuning !== Tuning.Product) this.widenRange(before, delay);
    this.tuneSecondOrder(tuning, delay - this.wholeFrames, omega);
  }

  /** In a slow glide, keeps the whole frames of the reader before for as long as the allpass can make up the rest. */
  private widenRange(before: Reader, delay: f64): void {
    const whole = before.wholeFrames;
    if (whole < SHORTEST_WIDE || Math.abs(this.tripFrames - before.tripFrames) >= SLOW_FRAMES) return;
    const most: f64 = before.tripFrames - before.lossFrames - whole < WIDE_FROM + 1 ? WIDE_FROM + 1 : WIDE_TO;
    this.wholeFrames = delay - whole >= WIDE_FROM && delay - whole < most ? whole : i32(delay - WIDE_FROM);
  }

  /** `d` is the allpass's delay, the papers' D, and `omega` the fundamental in radians for each frame. */
  private tuneFirstOrder(tuning: Tuning, d: f64, omega: f64): void {
    const v = (1 - d) / 2;
    this.a2 = 0;
    if (tuning === Tuning.Exact)
      this.a1 = sine(v * omega) / sine((1 - v) * omega); // Eq. 3
    else if (tuning === Tuning.Plain)
      this.a1 = (1 - d) / (1 + d); // Eq. 2
    else if (tuning === Tuning.Product)
      this.a1 = v * (1 + v) * (1 + v * v) * (1 + v * v * v * v); // Eq. 10
    else this.a1 = v * (1 + v * (1 + v)); // Van Duyne's three terms
  }

  private tuneSecondOrder(tuning: Tuning, d: f64, omega: f64): void {
    if (tuning === Tuning.Product) {
      // Eqs. 11 and 12, with four factors.
      const v = (3 - d) / 4;
      const w = (2 - d) / 4;
      this.a1 = -2 * (0.25 - v) * (1 + v) * (1 + v * v) * (1 + v * v * v * v);
      this.a2 = (-this.a1 / 2) * (0.25 - w) * (1 + w) * (1 + w * w) * (1 + w * w * w * w);
      return;
    }
    // Eq. 5, with the factor 2 that its printing lacks. It tunes at DC, so the exact tuning keeps only its a2, and
    // solves for the a1 whose phase delay at the fundamental is d, as Eq. 3 does for first order.
    this.a2 = ((d - 1) * (d - 2)) / ((d + 1) * (d + 2));
    const x = (d / 2) * omega;
    if (tuning === Tuning.Plain) this.a1 = (-2 * (d - 2)) / (d + 1);
    else if (omega < SMALL_OMEGA) this.a1 = -(smallSine(x - omega) + this.a2 * smallSine(x + omega)) / smallSine(x);
    else this.a1 = -(sine(x - omega) + this.a2 * sine(x + omega)) / sine(x);
  }
}

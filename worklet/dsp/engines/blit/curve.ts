// A control signal between two frames, as a polynomial, and the times at which it passes whole numbers.
//
// Under modulation the edge times decide the aliasing, so the fit uses up to 16 frames (Everett's central-difference
// formula). It adds terms only while they matter: two for a vibrato, all eight for a modulator at 5 kHz. At a jump
// the differences grow instead of shrinking, and it falls back to a straight line, which cannot ring.
import { REACH } from '../../core/limits.ts';

const MAX_CROSSINGS = 8;
/** Just under 2, which is the growth at a jump that oversampling has spread over two frames. */
const MOST_GROWTH = 1.9;
const NEGLIGIBLE_CYCLES = 2e-10;

const times = (polynomial: number[], constant: number, slope: number) =>
  [...polynomial, 0].map((value, i) => value * constant + (i > 0 ? polynomial[i - 1] * slope : 0));

/** For each even difference: its weights, and Everett's polynomials for the interval's start and end. */
const TERMS = Array.from({ length: REACH }, (_, k) => {
  let [weights, atStart, atEnd] = [[1], [1], [1]];
  for (let i = 0; i < 2 * k; i++) weights = times(weights, 1, -1);
  for (let m = -k; m <= k; m++) {
    const divisor = m + k + 1;
    atStart = times(atStart, (1 + m) / divisor, -1 / divisor);
    atEnd = times(atEnd, m / divisor, 1 / divisor);
  }
  return { weights: Float64Array.from(weights), atStart: Float64Array.from(atStart), atEnd: Float64Array.from(atEnd) };
});

export class Curve {
  /** False when the signal jumps here. */
  smooth = true;
  /** The size of its second differences. It strays from a straight line by less than an eighth of this. */
  roughness = 0;
  private readonly coefficients = new Float64Array(2 * REACH);
  private degree = 1;

  /** Fits `track` from index `end - 1` (time 0) to `end` (time 1). `bandLimited` trusts it to have no jumps. */
  fit(track: Float64Array, end: number, bandLimited = false): void {
    const { coefficients } = this;
    this.straighten(track, end);
    this.smooth = true;
    let largest = 0;
    for (let k = 1, negligible = 16 * NEGLIGIBLE_CYCLES; k < REACH; k++, negligible *= 4) {
      const { weights, atStart, atEnd } = TERMS[k];
      let before = 0;
      let after = 0;
      for (let i = 0; i <= 2 * k; i++) {
        before += weights[i] * track[end - 1 - k + i];
        after += weights[i] * track[end - k + i];
      }
      const size = Math.abs(before) + Math.abs(after);
      if (k === 1) this.roughness = size;
      if (!bandLimited && size < negligible) return;
      if (!bandLimited && k > 1 && size > MOST_GROWTH * largest) {
        this.smooth = k > 2;
        if (k === 2) this.straighten(track, end);
        return;
      }
      largest = Math.max(largest, size);
      coefficients[2 * k] = 0;
      coefficients[2 * k + 1] = 0;
      this.degree = 2 * k + 1;
      for (let i = 1; i <= 2 * k + 1; i++) coefficients[i] += before * atStart[i] + after * atEnd[i];
    }
  }

  straighten(track: Float64Array, end: number): void {
    this.coefficients[0] = track[end - 1];
    this.coefficients[1] = track[end] - track[end - 1];
    this.degree = 1;
  }

  /** Becomes `phase + dutyShare * duty`. */
  combine(phase: Curve, duty: Curve, train: { dutyShare: number }): void {
    const share = train.dutyShare;
    this.degree = share === 0 ? phase.degree : Math.max(phase.degree, duty.degree);
    this.smooth = phase.smooth && (share === 0 || duty.smooth);
    for (let i = 0; i <= this.degree; i++) {
      this.coefficients[i] =
        (i <= phase.degree ? phase.coefficients[i] : 0) + (i <= duty.degree ? share * duty.coefficients[i] : 0);
    }
  }

  time = 0;
  value = 0;
  slope = 0;
  /** The second and third derivatives. */
  bend = 0;
  jerk = 0;

  /** Sets `value` and its derivatives for `time`. */
  evaluate(): void {
    const { coefficients, time } = this;
    let value = coefficients[this.degree];
    let slope = 0;
    let halfBend = 0;
    let sixthJerk = 0;
    for (let i = this.degree - 1; i >= 0; i--) {
      sixthJerk = sixthJerk * time + halfBend;
      halfBend = halfBend * time + slope;
      slope = slope * time + value;
      value = value * time + coefficients[i];
    }
    this.value = value;
    this.slope = slope;
    this.bend = 2 * halfBend;
    this.jerk = 6 * sixthJerk;
  }

  /** The span of time to search. */
  from = 0;
  to = 1;
  /** The last level passed: the curve is between `floor` and `floor + 1`. */
  floor = 0;

  /** Sets `time` to where the curve meets `level` within `from` to `to`: Newton's method, kept in its bracket. */
  level = 0;
  solve(rising: boolean): void {
    let low = this.from;
    let high = this.to;
    let time = (low + high) / 2;
    for (let i = 0; i < 32; i++) {
      this.time = time;
      this.evaluate();
      const error = this.value - this.level;
      if (error === 0) break;
      if (error < 0 === rising) low = time;
      else high = time;
      const guess = time - error / this.slope;
      const converged = Math.abs(guess - time) < 1e-7;
      time = guess >= low && guess <= high ? guess : (low + high) / 2;
      if (converged && time === guess) break;
    }
    this.time = time;
  }

  readonly crossingTimes = new Float64Array(MAX_CROSSINGS);
  /** 1 where the curve rose through a level, -1 where it fell. */
  readonly crossingSigns = new Int8Array(MAX_CROSSINGS);

  /** Lists, in order, each time from `from` to `to` that the curve leaves its cell, and moves `floor` along. */
  findCrossings(): number {
    const { from, to } = this;
    let count = 0;
    this.findTurn();
    // A curve that turns can leave and come back between two frames, which makes a pulse that must not be lost.
    for (let end = this.time; ; end = to) {
      this.time = end;
      this.evaluate();
      const last = this.value;
      this.to = end;
      while (count < MAX_CROSSINGS && (last >= this.floor + 1 || last < this.floor)) {
        const rising = last >= this.floor;
        this.level = rising ? this.floor + 1 : this.floor;
        this.solve(rising);
        this.floor += rising ? 1 : -1;
        this.crossingTimes[count] = this.time;
        this.crossingSigns[count++] = rising ? 1 : -1;
        this.from = this.time;
      }
      if (end === to) break;
      this.from = end;
    }
    this.from = from;
    return count;
  }

  /** Sets `time` to where the curve turns around, or to `to` if it does not. */
  private findTurn(): void {
    let low = this.from;
    let high = this.to;
    if (this.smooth && this.degree > 1) {
      this.time = low;
      this.evaluate();
      const first = this.slope;
      this.time = high;
      this.evaluate();
      for (let i = first * this.slope < 0 ? 0 : 16; i < 16; i++) {
        this.time = (low + high) / 2;
        this.evaluate();
        if (first * this.slope > 0) low = this.time;
        else high = this.time;
      }
    }
    this.time = high;
  }
}

// A control signal between two frames, as a polynomial, and the times at which it passes whole numbers.
//
// Under modulation the edge times decide the aliasing, so the fit uses up to 16 frames (Everett's central-difference
// formula). It adds terms only while they matter: two for a vibrato, all eight for a modulator at 5 kHz. At a jump
// the differences grow instead of shrinking, and it falls back to a straight line, which cannot ring.
import { scratchDoubles } from '../../math/scratch.ts';
import { f64, type i32, max } from '../../math/types.ts';

/** Frames that a fit reads on each side of its interval. */
export const FIT_REACH = 8;

const TERMS = 2 * FIT_REACH;
const MAX_CROSSINGS = 8;
/** Just under 2, which is the growth at a jump that oversampling has spread over two frames. */
const MOST_GROWTH = 1.9;
const NEGLIGIBLE_CYCLES = 2e-10;

/** Multiplies the polynomial that begins at `at` by `constant + slope t`. */
function multiply(polynomials: Float64Array, at: i32, constant: f64, slope: f64): void {
  for (let i = at + TERMS - 1; i >= at; i--)
    polynomials[i] = constant * polynomials[i] + (i > at ? slope * polynomials[i - 1] : 0);
}

/** For each even difference, Everett's polynomials for the interval's start and for its end. */
const AT_START = new Float64Array(FIT_REACH * TERMS);
const AT_END = new Float64Array(FIT_REACH * TERMS);
for (let k = 0; k < FIT_REACH; k++) {
  AT_START[k * TERMS] = 1;
  AT_END[k * TERMS] = 1;
  for (let m = -k; m <= k; m++) {
    const divisor = f64(m + k + 1);
    multiply(AT_START, k * TERMS, (1 + m) / divisor, -1 / divisor);
    multiply(AT_END, k * TERMS, m / divisor, 1 / divisor);
  }
}

const differences = scratchDoubles(TERMS);

/** It is scratch space. */
export class Curve {
  /** False when the signal jumps here. */
  isSmooth: boolean = true;
  /** The size of its second differences. It strays from a straight line by less than an eighth of this. */
  roughness: f64 = 0;
  /** What `evaluate` found: the value, and its first three derivatives. */
  value: f64 = 0;
  slope: f64 = 0;
  bend: f64 = 0;
  jerk: f64 = 0;
  /** What `findCrossings` found: each time, and 1 where the curve rose through a level or -1 where it fell. */
  readonly crossingTimes: Float64Array = scratchDoubles(MAX_CROSSINGS);
  readonly crossingSigns: Float64Array = scratchDoubles(MAX_CROSSINGS);
  private readonly coefficients: Float64Array = scratchDoubles(TERMS);
  private degree: i32 = 1;

  /** Fits the values from index `end - 1` (time 0) to `end` (time 1). `isBandLimited` trusts them to have no jumps. */
  fit(values: Float64Array, end: i32, isBandLimited: boolean = false): void {
    const coefficients = this.coefficients;
    this.straighten(values, end);
    this.isSmooth = true;
    for (let i = 0; i < TERMS; i++) differences[i] = values[end - FIT_REACH + i];
    let largest = 0.0;
    for (let k = 1, negligible = 16 * NEGLIGIBLE_CYCLES; k < FIT_REACH; k++, negligible *= 4) {
      for (let i = 0; i < TERMS - 2 * k; i++) differences[i] += differences[i + 2] - 2 * differences[i + 1];
      const before = differences[FIT_REACH - 1 - k];
      const after = differences[FIT_REACH - k];
      const size = Math.abs(before) + Math.abs(after);
      if (k === 1) this.roughness = size;
      if (!isBandLimited && size < negligible) return;
      if (!isBandLimited && k > 1 && size > MOST_GROWTH * largest) {
        this.isSmooth = k > 2;
        if (k === 2) this.straighten(values, end);
        return;
      }
      if (size > largest) largest = size;
      coefficients[2 * k] = 0;
      coefficients[2 * k + 1] = 0;
      this.degree = 2 * k + 1;
      for (let i = 1; i <= 2 * k + 1; i++)
        coefficients[i] += before * AT_START[k * TERMS + i] + after * AT_END[k * TERMS + i];
    }
  }

  straighten(values: Float64Array, end: i32): void {
    this.coefficients[0] = values[end - 1];
    this.coefficients[1] = values[end] - values[end - 1];
    this.degree = 1;
  }

  /** Becomes `phase + share * duty`. With a share of 0, `duty` need not have been fitted. */
  combine(phase: Curve, duty: Curve, share: f64): void {
    const dutyDegree = share === 0 ? -1 : duty.degree;
    this.degree = max(phase.degree, dutyDegree);
    this.isSmooth = phase.isSmooth && (share === 0 || duty.isSmooth);
    for (let i = 0; i <= this.degree; i++)
      this.coefficients[i] =
        (i <= phase.degree ? phase.coefficients[i] : 0) + (i <= dutyDegree ? share * duty.coefficients[i] : 0);
  }

  evaluate(time: f64): f64 {
    let value = this.coefficients[this.degree];
    let slope = 0.0;
    let halfBend = 0.0;
    let sixthJerk = 0.0;
    for (let i = this.degree - 1; i >= 0; i--) {
      sixthJerk = sixthJerk * time + halfBend;
      halfBend = halfBend * time + slope;
      slope = slope * time + value;
      value = value * time + this.coefficients[i];
    }
    this.value = value;
    this.slope = slope;
    this.bend = 2 * halfBend;
    this.jerk = 6 * sixthJerk;
    return value;
  }

  /** The time from `low` to `high` at which the curve meets `level`: Newton's method, kept in its bracket. */
  solve(level: f64, isRising: boolean, low: f64, high: f64): f64 {
    let time = (low + high) / 2;
    for (let i = 0; i < 32; i++) {
      const error = this.evaluate(time) - level;
      if (error === 0) break;
      if (isRising ? error < 0 : error > 0) low = time;
      else high = time;
      const guess = time - error / this.slope;
      const hasConverged = Math.abs(guess - time) < 1e-7;
      time = guess >= low && guess <= high ? guess : (low + high) / 2;
      if (hasConverged && time === guess) break;
    }
    return time;
  }

  /** Lists, in order, each time that it passes `floor` plus a whole number. At first it is between `floor` and 1 more. */
  findCrossings(floor: f64, from: f64, to: f64): i32 {
    let count = 0;
    // A curve that turns can leave and come back between two frames, which makes a pulse that must not be lost.
    for (let end = this.findTurn(from, to); from < to; from = end, end = to) {
      const last = this.evaluate(end);
      for (; count < MAX_CROSSINGS && (last >= floor + 1 || last < floor); count++) {
        const isRising = last >= floor;
        from = this.solve(isRising ? floor + 1 : floor, isRising, from, end);
        floor += isRising ? 1 : -1;
        this.crossingTimes[count] = from;
        this.crossingSigns[count] = isRising ? 1 : -1;
      }
    }
    return count;
  }

  /** The time at which the curve turns around, or `high` if it does not. */
  private findTurn(low: f64, high: f64): f64 {
    if (!this.isSmooth || this.degree === 1) return high;
    this.evaluate(low);
    const first = this.slope;
    this.evaluate(high);
    for (let i = first * this.slope < 0 ? 0 : 16; i < 16; i++) {
      const middle = (low + high) / 2;
      this.evaluate(middle);
      if (first * this.slope > 0) low = middle;
      else high = middle;
    }
    return high;
  }
}

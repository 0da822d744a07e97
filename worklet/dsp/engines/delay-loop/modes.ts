// Exact facts about what a steady loop holds. Whatever it plays is a sum of its modes, the roots of its polynomial
//
//   A(z) = 1 + a1/z + a2/z² - sign z^-wholeFrames (a2 + a1/z + 1/z²),
//
// so A, taken as a filter, turns all of that into zero. Each function here divides A by a factor 1 - p/z, which is
// the recursion tap = p tap + coefficient, and applies the quotient to the line. If p is a mode, the quotient passes
// that mode alone. If p is an integrator's pole, it gives the sum that the integrator has in its steady state.
import { cosCycles, sinCycles } from '../../math/functions.ts';
import type { f64, i32 } from '../../math/types.ts';
import type { Integrators } from '../integrators.ts';
import type { DelayLine } from './delay-line.ts';

/** A's coefficient for the frame of this age, from 1 to `stateFrames + 1`. */
function coefficient(line: DelayLine, age: i32): f64 {
  const reader = line.reader;
  const far = age - reader.wholeFrames;
  if (age > 3 && far < 1) return 0;
  const feedback = age === 1 ? 1.0 : age === 2 ? reader.a1 : age === 3 ? reader.a2 : 0.0;
  return feedback - line.sign * (far === 3 ? 1.0 : far === 2 ? reader.a1 : far === 1 ? reader.a2 : 0.0);
}

/** A bipolar loop has no mode at DC. */
export function measureDc(line: DelayLine): f64 {
  if (line.isBipolar) return 0;
  let total = 0.0;
  let gain = 0.0;
  for (let age = 1, last = line.stateFrames, tap = 0.0; age <= last; age++) {
    tap += coefficient(line, age);
    total += tap * line.read(age);
    gain += tap;
  }
  return total / gain;
}

/** Gives the integrators the sums that they would hold if this loop, less its `dc`, had always fed them. */
export function settle(integrators: Integrators, line: DelayLine, dc: f64, order: i32, smoothly: boolean): void {
  const innerPole = order === 2 ? integrators.inner.pole : 0;
  const innerGain = order === 2 ? integrators.inner.gain : 1;
  const outer = integrators.outer;
  const last = line.stateFrames;
  // The taps of A divided by the inner integrator's factor, by the outer's, and by both.
  let innerTap = 0.0;
  let outerTap = 0.0;
  let bothTap = 0.0;
  let innerTotal = 0.0;
  let bothTotal = 0.0;
  for (let age = 1; age <= last; age++) {
    const term = coefficient(line, age);
    const input = innerGain * (line.read(age) - dc);
    innerTap = innerPole * innerTap + term;
    outerTap = outer.pole * outerTap + term;
    bothTap = innerPole * bothTap + outerTap;
    innerTotal += innerTap * input;
    bothTotal += bothTap * input;
  }
  // Over the divisions' remainders, those give the sums before the oldest frame. Integrate from there to the newest.
  const lastTerm = coefficient(line, last + 1);
  let innerSum = -innerTotal / (innerPole * innerTap + lastTerm);
  let outerSum = (-outer.gain * (bothTotal + innerPole * bothTap * innerSum)) / (outer.pole * outerTap + lastTerm);
  for (let age = last; age > 0; age--) {
    innerSum = innerPole * innerSum + innerGain * (line.read(age) - dc);
    outerSum = outer.pole * outerSum + outer.gain * innerSum;
  }
  integrators.setSums(innerSum, outerSum, smoothly);
}

/** Replaces the loop's contents by their running sum, `order` times over, without DC. */
export function integrate(line: DelayLine, order: i32): void {
  const last = line.stateFrames;
  for (let stage = 0; ; stage++) {
    const dc = measureDc(line);
    let total = 0.0;
    let tap = 0.0;
    for (let age = 1; age <= last; age++) {
      line.write(age, line.read(age) - dc);
      tap += coefficient(line, age);
      total += tap * line.read(age);
    }
    if (stage === order) return;
    // In a unipolar loop the sum may start anywhere, as that only adds DC.
    let sum = line.isBipolar ? -total / (tap + coefficient(line, last + 1)) : 0;
    for (let age = last; age > 0; age--) {
      sum += line.read(age);
      line.write(age, sum);
    }
  }
}

/** Undoes `integrate`. It reads `order` frames further back than `stateFrames`. */
export function differentiate(line: DelayLine, order: i32): void {
  for (let stage = order; stage > 0; stage--) {
    for (let age = 1; age < line.stateFrames + stage; age++) line.write(age, line.read(age) - line.read(age + 1));
  }
}

/**
 * Makes the loop's first mode a cosine of this amplitude, with this phase at the newest frame. The upper modes are off
 * the harmonics, so a short loop filled with a harmonic train would otherwise be up to 1.5 dB out.
 */
export function setFundamental(line: DelayLine, step: f64, phaseCycles: f64, amplitude: f64): void {
  const last = line.stateFrames;
  const turnCos = cosCycles(step);
  const turnSin = sinCycles(step);
  let cos = cosCycles(phaseCycles);
  let sin = sinCycles(phaseCycles);
  // The quotient's complex taps, and what they make of the line's error and of a unit phasor.
  let tapReal = 0.0;
  let tapImag = 0.0;
  let errorReal = 0.0;
  let errorImag = 0.0;
  let unitReal = 0.0;
  let unitImag = 0.0;
  for (let age = 1; age <= last; age++) {
    const real = tapReal * turnCos - tapImag * turnSin + coefficient(line, age);
    tapImag = tapReal * turnSin + tapImag * turnCos;
    tapReal = real;
    const error = line.read(age) - amplitude * cos;
    errorReal += tapReal * error;
    errorImag += tapImag * error;
    unitReal += tapReal * cos - tapImag * sin;
    unitImag += tapReal * sin + tapImag * cos;
    const olderCos = cos * turnCos + sin * turnSin;
    sin = sin * turnCos - cos * turnSin;
    cos = olderCos;
  }
  const scale = 2 / (unitReal * unitReal + unitImag * unitImag + 1e-12);
  const excessReal = scale * (errorReal * unitReal + errorImag * unitImag);
  const excessImag = scale * (errorImag * unitReal - errorReal * unitImag);
  for (let age = last; age > 0; age--) {
    const newerCos = cos * turnCos - sin * turnSin;
    sin = sin * turnCos + cos * turnSin;
    cos = newerCos;
    line.write(age, line.read(age) - (excessReal * cos - excessImag * sin));
  }
}

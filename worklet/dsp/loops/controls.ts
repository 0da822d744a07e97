// Loops over control signals. Each works on the indices from `from` up to `to`, and may write up to three too many.
import { clamp, quickExp2 } from '../math/functions.ts';
import type { f64, i32 } from '../math/types.ts';
import type { Bounds } from './arguments.ts';

export function fill(out: Float64Array, from: i32, to: i32, value: f64): void {
  for (let i = from; i < to; i++) out[i] = value;
}

/** `out[from + i] = first + slope i + bend i²`. */
export function ramp(out: Float64Array, from: i32, to: i32, first: f64, slope: f64, bend: f64): void {
  for (let i = 0; i < to - from; i++) out[from + i] = first + (slope + bend * i) * i;
}

/** `count` is a multiple of 4, and no more are written. */
export function copy(out: Float64Array, at: i32, input: Float64Array, inputAt: i32, count: i32): void {
  for (let i = 0; i < count; i++) out[at + i] = input[inputAt + i];
}

export function sum(
  out: Float64Array,
  a: Float64Array,
  aScale: f64,
  b: Float64Array,
  bScale: f64,
  from: i32,
  to: i32,
): void {
  for (let i = from; i < to; i++) out[i] = aScale * a[i] + bScale * b[i];
}

export function multiply(out: Float64Array, a: Float64Array, b: Float64Array, from: i32, to: i32): void {
  for (let i = from; i < to; i++) out[i] = a[i] * b[i];
}

/** Scales, and then holds from `low` to `high`. */
export function limit(
  out: Float64Array,
  input: Float64Array,
  scale: f64,
  low: f64,
  high: f64,
  from: i32,
  to: i32,
): void {
  for (let i = from; i < to; i++) out[i] = clamp(scale * input[i], low, high);
}

/** `out[i] = 2 ^ (scale input[i])`, with the exponent held within ±128. */
export function exponentiate(out: Float64Array, input: Float64Array, scale: f64, from: i32, to: i32): void {
  for (let i = from; i < to; i++) out[i] = quickExp2(scale * input[i]);
}

/** It takes five values or more. */
export function survey(bounds: Bounds, values: Float64Array, from: i32, to: i32): void {
  let lowest = values[from];
  let highest = lowest;
  let steepest = 0;
  for (let i = from + 1, before = lowest; i < to; i++) {
    const value = values[i];
    if (value < lowest) lowest = value;
    if (value > highest) highest = value;
    if (Math.abs(value - before) > steepest) steepest = Math.abs(value - before);
    before = value;
  }
  bounds.lowest = lowest;
  bounds.highest = highest;
  bounds.steepest = steepest;
}

/** `sums[i]` is the sum of the values from `from` up to `i`, for `to` as well. */
export function accumulate(sums: Float64Array, values: Float64Array, from: i32, to: i32): void {
  for (let i = from, total = 0; i <= to; i++) {
    sums[i] = total;
    total += values[i];
  }
}

/** `out[from + i] = input[inputAt + i]`, held within ±`most`. NaN becomes `fallback`. */
export function widen(
  out: Float64Array,
  from: i32,
  to: i32,
  input: Float32Array,
  inputAt: i32,
  most: f64,
  fallback: f64,
): void {
  for (let i = from; i < to; i++) {
    const value = input[inputAt + i - from];
    out[i] = Number.isNaN(value) ? fallback : clamp(value, -most, most);
  }
}

/** `out[i] = offset + scale depths[i] wave[i - from]`. */
export function swing(
  out: Float64Array,
  offset: f64,
  scale: f64,
  depths: Float64Array,
  wave: Float32Array,
  from: i32,
  to: i32,
): void {
  for (let i = from; i < to; i++) out[i] = offset + scale * depths[i] * wave[i - from];
}

/**
 * Writes `factor` points, 2 or 4, for each value from `at` on: the value plus a weighted sum of the `taps` rises around
 * it. The weights run by tap, and then by point.
 */
export function interpolate(
  out: Float64Array,
  at: i32,
  values: Float64Array,
  rises: Float64Array,
  weights: Float64Array,
  taps: i32,
  factor: i32,
  from: i32,
  to: i32,
): void {
  for (let i = from, next = at; i < to; i++) {
    for (let point = 0; point < factor; point++) {
      let total = 0;
      for (let k = 0; k < taps; k++) total += weights[k * factor + point] * rises[i - (taps >> 1) + 1 + k];
      out[next++] = values[i] + total;
    }
  }
}

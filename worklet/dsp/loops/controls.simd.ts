// The twins of `controls.ts`, two doubles to a vector.
import type { Bounds } from './arguments.ts';
import { doubleAddress, doubles, floatAddress, highHalves, lowHalves, mulAdd, ROUNDER } from './vectors.simd.ts';

function clamp(values: v128, low: v128, high: v128): v128 {
  return f64x2.pmin(f64x2.pmax(values, low), high);
}

export function fill(out: Float64Array, from: i32, to: i32, value: f64): void {
  const values = doubles(value);
  for (let at = doubleAddress(out, from), end = doubleAddress(out, to); at < end; at += 32) {
    v128.store(at, values);
    v128.store(at, values, 16);
  }
}

export function ramp(out: Float64Array, from: i32, to: i32, first: f64, slope: f64, bend: f64): void {
  const firsts = doubles(first);
  const slopes = doubles(slope);
  const bends = doubles(bend);
  let early = f64x2(0, 1);
  let late = f64x2(2, 3);
  for (let at = doubleAddress(out, from), end = doubleAddress(out, to); at < end; at += 32) {
    v128.store(at, mulAdd(mulAdd(bends, early, slopes), early, firsts));
    v128.store(at, mulAdd(mulAdd(bends, late, slopes), late, firsts), 16);
    early = f64x2.add(early, doubles(4));
    late = f64x2.add(late, doubles(4));
  }
}

/** `memory.copy` is a call out of the module, which takes longer than these copies do. */
export function copy(out: Float64Array, at: i32, input: Float64Array, inputAt: i32, count: i32): void {
  const end = doubleAddress(out, at + count);
  for (let to = doubleAddress(out, at), from = doubleAddress(input, inputAt); to < end; to += 32, from += 32) {
    v128.store(to, v128.load(from));
    v128.store(to, v128.load(from, 16), 16);
  }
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
  for (let i = from; i < to; i += 2) {
    const second = f64x2.mul(doubles(bScale), v128.load(doubleAddress(b, i)));
    v128.store(doubleAddress(out, i), mulAdd(doubles(aScale), v128.load(doubleAddress(a, i)), second));
  }
}

export function multiply(out: Float64Array, a: Float64Array, b: Float64Array, from: i32, to: i32): void {
  for (let i = from; i < to; i += 2)
    v128.store(doubleAddress(out, i), f64x2.mul(v128.load(doubleAddress(a, i)), v128.load(doubleAddress(b, i))));
}

export function limit(
  out: Float64Array,
  input: Float64Array,
  scale: f64,
  low: f64,
  high: f64,
  from: i32,
  to: i32,
): void {
  for (let i = from; i < to; i += 2) {
    const scaled = f64x2.mul(doubles(scale), v128.load(doubleAddress(input, i)));
    v128.store(doubleAddress(out, i), clamp(scaled, doubles(low), doubles(high)));
  }
}

/** As `quickExp2`. The exponent's whole part goes straight into the result's bits. */
export function exponentiate(out: Float64Array, input: Float64Array, scale: f64, from: i32, to: i32): void {
  for (let i = from; i < to; i += 2) {
    const octaves = clamp(f64x2.mul(doubles(scale), v128.load(doubleAddress(input, i))), doubles(-128), doubles(128));
    const rounded = f64x2.add(octaves, doubles(ROUNDER));
    const x = f64x2.mul(f64x2.sub(octaves, f64x2.sub(rounded, doubles(ROUNDER))), doubles(Math.LN2));
    const s = f64x2.mul(x, x);
    const even = mulAdd(
      s,
      mulAdd(s, mulAdd(s, doubles(1.0 / 40320), doubles(1.0 / 720)), doubles(1.0 / 24)),
      doubles(0.5),
    );
    const odd = mulAdd(
      s,
      mulAdd(s, mulAdd(s, doubles(1.0 / 362880), doubles(1.0 / 5040)), doubles(1.0 / 120)),
      doubles(1.0 / 6),
    );
    const power = mulAdd(x, mulAdd(s, odd, doubles(1)), mulAdd(s, even, doubles(1)));
    v128.store(doubleAddress(out, i), i64x2.add(power, i64x2.shl(rounded, 52)));
  }
}

export function survey(bounds: Bounds, values: Float64Array, from: i32, to: i32): void {
  let lowest = doubles(values[from]);
  let highest = lowest;
  let steepest = doubles(0);
  let deepest = steepest;
  // The last four overlap those before.
  for (let next = doubleAddress(values, from), last = doubleAddress(values, to - 5); next < last + 32; next += 32) {
    const at = min(next, last);
    const early = v128.load(at, 8);
    const late = v128.load(at, 24);
    const earlyRise = f64x2.sub(early, v128.load(at));
    const lateRise = f64x2.sub(late, v128.load(at, 16));
    lowest = f64x2.pmin(lowest, f64x2.pmin(early, late));
    highest = f64x2.pmax(highest, f64x2.pmax(early, late));
    steepest = f64x2.pmax(steepest, f64x2.pmax(earlyRise, lateRise));
    deepest = f64x2.pmin(deepest, f64x2.pmin(earlyRise, lateRise));
  }
  steepest = f64x2.pmax(steepest, f64x2.neg(deepest));
  bounds.lowest = f64x2.extract_lane(f64x2.pmin(lowest, highHalves(lowest, lowest)), 0);
  bounds.highest = f64x2.extract_lane(f64x2.pmax(highest, highHalves(highest, highest)), 0);
  bounds.steepest = f64x2.extract_lane(f64x2.pmax(steepest, highHalves(steepest, steepest)), 0);
}

/** Four sums wait for one addition. */
export function accumulate(sums: Float64Array, values: Float64Array, from: i32, to: i32): void {
  const zero = doubles(0);
  for (let i = from, total = zero; i <= to; i += 4) {
    const first = v128.load(doubleAddress(values, i));
    const second = v128.load(doubleAddress(values, i), 16);
    const pairs = f64x2.add(lowHalves(first, second), highHalves(first, second));
    const half = lowHalves(pairs, pairs);
    v128.store(doubleAddress(sums, i), f64x2.add(total, lowHalves(zero, first)));
    v128.store(doubleAddress(sums, i), f64x2.add(total, f64x2.add(half, lowHalves(zero, second))), 16);
    total = f64x2.add(total, f64x2.add(half, highHalves(pairs, pairs)));
  }
}

function loadAsDoubles(floats: Float32Array, index: i32): v128 {
  return f64x2.promote_low_f32x4(v128.load64_zero(floatAddress(floats, index)));
}

export function widen(
  out: Float64Array,
  from: i32,
  to: i32,
  input: Float32Array,
  inputAt: i32,
  most: f64,
  fallback: f64,
): void {
  for (let i = from; i < to; i += 2) {
    const values = loadAsDoubles(input, inputAt + i - from);
    const held = clamp(values, doubles(-most), doubles(most));
    v128.store(doubleAddress(out, i), v128.bitselect(held, doubles(fallback), f64x2.eq(values, values)));
  }
}

export function swing(
  out: Float64Array,
  offset: f64,
  scale: f64,
  depths: Float64Array,
  wave: Float32Array,
  from: i32,
  to: i32,
): void {
  const scales = doubles(scale);
  const offsets = doubles(offset);
  for (let i = from; i < to; i += 4) {
    const early = f64x2.mul(scales, v128.load(doubleAddress(depths, i)));
    const late = f64x2.mul(scales, v128.load(doubleAddress(depths, i), 16));
    v128.store(doubleAddress(out, i), mulAdd(early, loadAsDoubles(wave, i - from), offsets));
    v128.store(doubleAddress(out, i), mulAdd(late, loadAsDoubles(wave, i - from + 2), offsets), 16);
  }
}

/** It writes four points in any case. At a factor of 2, the next value's overwrite the last two. */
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
  for (let i = from, next = doubleAddress(out, at); i < to; i++, next += factor << 3) {
    let early = doubles(0);
    let late = early;
    let rise = doubleAddress(rises, i - (taps >> 1) + 1);
    for (
      let weight = doubleAddress(weights, 0), end = rise + (taps << 3);
      rise < end;
      rise += 8, weight += factor << 3
    ) {
      early = mulAdd(v128.load(weight), v128.load64_splat(rise), early);
      late = mulAdd(v128.load(weight, 16), v128.load64_splat(rise), late);
    }
    v128.store(next, f64x2.add(doubles(values[i]), early));
    v128.store(next, f64x2.add(doubles(values[i]), late), 16);
  }
}

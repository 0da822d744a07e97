// What the vector loops share. Each `x.simd.ts` is AssemblyScript, and its twin `x.ts` says what each loop does.

export { ROUNDER } from '../math/functions.ts';

export function floatAddress(array: Float32Array, index: i32): usize {
  assert(u32(index) <= u32(array.length));
  return changetype<usize>(array) + usize(index << 2);
}

export function doubleAddress(array: Float64Array, index: i32): usize {
  assert(u32(index) <= u32(array.length));
  return changetype<usize>(array) + usize(index << 3);
}

export function doubles(value: f64): v128 {
  return f64x2.splat(value);
}

export function floats(value: f64): v128 {
  return f32x4.splat(f32(value));
}

/** `a b + c`, for doubles and for floats. */
export function mulAdd(a: v128, b: v128, c: v128): v128 {
  return f64x2.add(f64x2.mul(a, b), c);
}

export function mulAddFloats(a: v128, b: v128, c: v128): v128 {
  return f32x4.add(f32x4.mul(a, b), c);
}

/** The first halves of two vectors, and the second halves. */
export function lowHalves(a: v128, b: v128): v128 {
  return i64x2.shuffle(a, b, 0, 2);
}

export function highHalves(a: v128, b: v128): v128 {
  return i64x2.shuffle(a, b, 1, 3);
}

/** The first halves of two vectors of floats, taken in turn, and the second halves. */
export function zipLow(a: v128, b: v128): v128 {
  return f32x4.shuffle(a, b, 0, 4, 1, 5);
}

export function zipHigh(a: v128, b: v128): v128 {
  return f32x4.shuffle(a, b, 2, 6, 3, 7);
}

/** Two pairs of doubles as four floats. */
export function narrow(a: v128, b: v128): v128 {
  return lowHalves(f32x4.demote_f64x2_zero(a), f32x4.demote_f64x2_zero(b));
}

/** Adds four floats at an address, but none from the address `end` on. */
export function addFloats(at: usize, end: usize, values: v128): void {
  if (end - at < 16) values = v128.and(values, i32x4.gt_s(i32x4.splat(i32(end - at)), i32x4(0, 4, 8, 12)));
  v128.store(at, f32x4.add(v128.load(at), values));
}

// What the vector loops share. This folder is AssemblyScript, and `../loops.ts` says what each loop does.

export function argument(index: i32): f64 {
  return load<f64>(index << 3);
}

export function splatArgument(index: i32): v128 {
  return v128.load64_splat(index << 3);
}

export function loadDoubles(at: i32): v128 {
  return v128.load(at << 3);
}

export function storeDoubles(at: i32, values: v128): void {
  v128.store(at << 3, values);
}

export function loadFloats(at: i32): v128 {
  return v128.load(at << 2);
}

export function storeFloats(at: i32, values: v128): void {
  v128.store(at << 2, values);
}

/** The first halves of two vectors, and the second halves. */
export function lowHalves(a: v128, b: v128): v128 {
  return i64x2.shuffle(a, b, 0, 2);
}

export function highHalves(a: v128, b: v128): v128 {
  return i64x2.shuffle(a, b, 1, 3);
}

/** Two pairs of doubles as four floats. */
export function narrow(a: v128, b: v128): v128 {
  return lowHalves(f32x4.demote_f64x2_zero(a), f32x4.demote_f64x2_zero(b));
}

/** Adds four floats, or only the first `count` of them. */
export function addFloats(at: i32, values: v128, count: i32): void {
  if (count < 4) values = v128.and(values, i32x4.gt_s(i32x4.splat(count), i32x4(0, 1, 2, 3)));
  storeFloats(at, f32x4.add(loadFloats(at), values));
}

/** `a b + c`, for doubles and for floats. */
export function mulAdd(a: v128, b: v128, c: v128): v128 {
  return f64x2.add(f64x2.mul(a, b), c);
}

export function mulAddFloats(a: v128, b: v128, c: v128): v128 {
  return f32x4.add(f32x4.mul(a, b), c);
}

export function constant(value: f64): v128 {
  return f64x2.splat(value);
}

export function clamp(values: v128, low: v128, high: v128): v128 {
  return f64x2.pmin(f64x2.pmax(values, low), high);
}

/** Added to a double, this leaves the nearest whole number in its low bits. */
export const ROUNDER: f64 = 6755399441055744;

/** A double that is a whole number, as an integer. The plain conversion spends longer on checking its range. */
export function wholeOf(value: f64): i32 {
  return <i32>reinterpret<i64>(value + ROUNDER);
}

/** A Taylor series for the exponent's fraction, good to 7e-12, and its whole part straight into the exponent's bits. */
export function powersOfTwo(octaves: v128): v128 {
  const rounded = f64x2.add(octaves, constant(ROUNDER));
  const x = f64x2.mul(f64x2.sub(octaves, f64x2.sub(rounded, constant(ROUNDER))), constant(Math.LN2));
  const square = f64x2.mul(x, x);
  let even = mulAdd(square, constant(1.0 / 40320), constant(1.0 / 720));
  let odd = mulAdd(square, constant(1.0 / 362880), constant(1.0 / 5040));
  even = mulAdd(square, mulAdd(square, even, constant(1.0 / 24)), constant(0.5));
  odd = mulAdd(square, mulAdd(square, odd, constant(1.0 / 120)), constant(1.0 / 6));
  return i64x2.add(mulAdd(square, mulAdd(x, odd, even), f64x2.add(x, constant(1))), i64x2.shl(rounded, 52));
}

// The sine, for vector loops over doubles.
import { doubles, mulAdd, ROUNDER } from './vectors.simd.ts';

/** Taylor's series after Chebyshev economization. */
const TERMS: Float64Array = [
  Math.PI,
  -5.167712780049786,
  2.550164039861884,
  -0.5992645288256148,
  0.08214587882077493,
  -0.007370364352718201,
  0.0004659870919775173,
  -2.1133714397960184e-5,
];

function twoTerms(first: i32, square: v128): v128 {
  const at = changetype<usize>(TERMS) + usize(first << 3);
  return mulAdd(square, v128.load64_splat(at, 8), v128.load64_splat(at));
}

/** sin(pi x) for x within ±0.5, to 4e-16. */
export function sinPi(x: v128): v128 {
  const square = f64x2.mul(x, x);
  const fourth = f64x2.mul(square, square);
  const high = mulAdd(fourth, inline.always(twoTerms(6, square)), inline.always(twoTerms(4, square)));
  return f64x2.mul(
    x,
    mulAdd(fourth, mulAdd(fourth, high, inline.always(twoTerms(2, square))), inline.always(twoTerms(0, square))),
  );
}

/** sin(pi x) for any x. The sign is the last bit of the nearest whole number. */
export function sinPiWrapped(x: v128): v128 {
  const rounded = f64x2.add(x, doubles(ROUNDER));
  const near = f64x2.sub(x, f64x2.sub(rounded, doubles(ROUNDER)));
  return v128.xor(inline.always(sinPi(near)), i64x2.shl(rounded, 63));
}

// Elementary functions, good to about 1e-15. They give the same bits in JavaScript and in WebAssembly, and take a
// tenth of the room of AssemblyScript's own.
import { log2, powerOfTwo } from './platform.ts';
import { type f64, i32 } from './types.ts';

export const TURN: f64 = 2 * Math.PI;

/** Added to a double, this leaves the nearest whole number in its low bits. */
export const ROUNDER: f64 = 6755399441055744;

export function clamp(value: f64, low: f64, high: f64): f64 {
  return value < low ? low : value > high ? high : value;
}

/** From 0 up to 1. */
export function fraction(value: f64): f64 {
  return value - Math.floor(value);
}

/** Less the nearest whole number, so from -0.5 to 0.5: a change of phase, the shorter way round. */
export function wrap(cycles: f64): f64 {
  return cycles - Math.floor(cycles + 0.5);
}

/** Zero for what is too small to hear, so that a filter's state never becomes denormal. */
export function flush(value: f64): f64 {
  return Math.abs(value) < 1e-15 ? 0 : value;
}

/** sin(2 pi cycles), by Taylor's series on a quarter cycle. */
export function sinCycles(cycles: f64): f64 {
  const near = wrap(cycles);
  const x = TURN * (near > 0.25 ? 0.5 - near : near < -0.25 ? -0.5 - near : near);
  const s = x * x;
  const high = 1 / 6227020800.0 - s * (1 / 1307674368000.0 - s * (1 / 355687428096000.0 - s / 1.21645100408832e17));
  const middle = 1.0 / 5040 - s * (1.0 / 362880 - s * (1.0 / 39916800 - s * high));
  return x - x * s * (1.0 / 6 - s * (1.0 / 120 - s * middle));
}

export function cosCycles(cycles: f64): f64 {
  return sinCycles(0.25 - Math.abs(wrap(cycles)));
}

/** Exact for whole exponents, which are held within ±1000. */
export function exp2(exponent: f64): f64 {
  const bounded = clamp(exponent, -1000, 1000);
  const whole = Math.floor(bounded + 0.5);
  const x = Math.LN2 * (bounded - whole);
  const s = x * x;
  const highEven = 1.0 / 40320 + s * (1.0 / 3628800 + s * (1.0 / 479001600));
  const even = 1 + s * (0.5 + s * (1.0 / 24 + s * (1.0 / 720 + s * highEven)));
  const odd = 1 + s * (1.0 / 6 + s * (1.0 / 120 + s * (1.0 / 5040 + s * (1.0 / 362880 + s * (1.0 / 39916800)))));
  return (even + x * odd) * powerOfTwo(i32(whole));
}

/** `exp2` to 1e-11, within ±128. It has the bits of the vector loop, so a pitch that comes to rest does not move again. */
export function quickExp2(exponent: f64): f64 {
  const bounded = clamp(exponent, -128, 128);
  const whole = bounded + ROUNDER - ROUNDER;
  const x = (bounded - whole) * Math.LN2;
  const s = x * x;
  const even = s * (s * (s * (1.0 / 40320) + 1.0 / 720) + 1.0 / 24) + 0.5;
  const odd = s * (s * (s * (1.0 / 362880) + 1.0 / 5040) + 1.0 / 120) + 1.0 / 6;
  return (x * (s * odd + 1) + (s * even + 1)) * powerOfTwo(i32(whole));
}

export function exp(exponent: f64): f64 {
  return exp2(Math.LOG2E * exponent);
}

/** For a base that is not negative. */
export function pow(base: f64, exponent: f64): f64 {
  return base > 1e-300 ? exp2(exponent * log2(base)) : exponent === 0 ? 1 : 0;
}

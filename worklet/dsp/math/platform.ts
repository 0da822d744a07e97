// What the two languages do in different ways. `platform.simd.ts` takes this file's place in WebAssembly.
import type { f64, i32 } from './types.ts';

const LEAST_EXPONENT = -1022;
const POWERS = new Float64Array(2046);
for (let i = 0, power = 2 ** LEAST_EXPONENT; i < POWERS.length; i++, power *= 2) POWERS[i] = power;

/** For exponents from -1022 to 1023. */
export const powerOfTwo = (exponent: i32): f64 => POWERS[exponent - LEAST_EXPONENT];

/** For positive numbers. */
export const log2 = (value: f64): f64 => Math.log2(value);

/** Wraps round at 32 bits. */
export const imul = (a: i32, b: i32): i32 => Math.imul(a, b);

/** These arrays may hold anything at first. In return, a large one costs nothing until it is written. */
export const uninitializedFloats = (length: i32): Float32Array => new Float32Array(length);
export const uninitializedDoubles = (length: i32): Float64Array => new Float64Array(length);

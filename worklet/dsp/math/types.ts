// AssemblyScript's built-in types and functions, for TypeScript. The WebAssembly build drops every import of this file.
//
// Only AssemblyScript tells `i32` from `f64`. There `1` is an integer and `1.0` is not, an integer divided by an
// integer is whole, and a variable takes the type of its first value.

export type i32 = number;
export type f32 = number;
export type f64 = number;

/** Towards zero. The value must fit. */
export const i32 = (value: number): i32 => value | 0;
/** For storing in a `Float32Array`, which does the rounding here. */
export const f32 = (value: number): f32 => value;
export const f64 = (value: number): f64 => value;

/** For integers. `Math.min` and `Math.max` are for `f64`. */
export const min = (a: i32, b: i32): i32 => (a < b ? a : b);
export const max = (a: i32, b: i32): i32 => (a > b ? a : b);

/** The number of the lowest bit that is set. */
export const ctz = (bits: i32): i32 => 31 - Math.clz32(bits & -bits);

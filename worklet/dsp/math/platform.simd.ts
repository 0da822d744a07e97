// `platform.ts`, for WebAssembly.

export function powerOfTwo(exponent: i32): f64 {
  return reinterpret<f64>(i64(exponent + 1023) << 52);
}

/** The series of artanh on the mantissa. AssemblyScript's own logarithm would bring 4 kB of tables. */
export function log2(value: f64): f64 {
  const exponent = i32(reinterpret<i64>(value * Math.SQRT2) >> 52) - 1023;
  const mantissa = value * powerOfTwo(-exponent);
  const x = (mantissa - 1) / (mantissa + 1);
  let sum = 0.0;
  for (let power = 19.0; power > 0; power -= 2) sum = sum * x * x + 1 / power;
  return exponent + (2 / Math.LN2) * x * sum;
}

export function imul(a: i32, b: i32): i32 {
  return a * b;
}

/** The build that checks bounds also fills these with NaN, so that the tests notice a read that comes too early. */
export function uninitializedFloats(length: i32): Float32Array {
  const array = changetype<Float32Array>(__new(length << 2, idof<Float32Array>()));
  return ASC_NO_ASSERT ? array : array.fill(f32.NaN);
}

export function uninitializedDoubles(length: i32): Float64Array {
  const array = changetype<Float64Array>(__new(length << 3, idof<Float64Array>()));
  return ASC_NO_ASSERT ? array : array.fill(f64.NaN);
}

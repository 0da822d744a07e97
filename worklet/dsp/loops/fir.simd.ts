// The vector twin of `fir.ts`.
import { floatAddress, floats, highHalves, lowHalves, mulAddFloats, zipHigh, zipLow } from './vectors.simd.ts';

/** The sum of each vector's lanes. */
function totals(first: v128, second: v128, third: v128, fourth: v128): v128 {
  const early = f32x4.add(zipLow(first, second), zipHigh(first, second));
  const late = f32x4.add(zipLow(third, fourth), zipHigh(third, fourth));
  return f32x4.add(lowHalves(early, late), highHalves(early, late));
}

/** Eight frames share each load of the taps, so that no sum waits for the one before. */
export function convolve(
  wave: Float32Array,
  frames: i32,
  input: Float32Array,
  stride: i32,
  taps: Float32Array,
  gain: f64,
): void {
  const bytes = usize(stride << 2);
  const end = floatAddress(taps, taps.length);
  for (let i = 0; i < frames; i += 8) {
    let a = floats(0);
    let b = a;
    let c = a;
    let d = a;
    let e = a;
    let f = a;
    let g = a;
    let h = a;
    for (let tap = floatAddress(taps, 0), at = floatAddress(input, stride * i); tap < end; tap += 16, at += 16) {
      const weights = v128.load(tap);
      a = mulAddFloats(weights, v128.load(at), a);
      b = mulAddFloats(weights, v128.load(at + bytes), b);
      c = mulAddFloats(weights, v128.load(at + 2 * bytes), c);
      d = mulAddFloats(weights, v128.load(at + 3 * bytes), d);
      e = mulAddFloats(weights, v128.load(at + 4 * bytes), e);
      f = mulAddFloats(weights, v128.load(at + 5 * bytes), f);
      g = mulAddFloats(weights, v128.load(at + 6 * bytes), g);
      h = mulAddFloats(weights, v128.load(at + 7 * bytes), h);
    }
    v128.store(floatAddress(wave, i), f32x4.mul(floats(gain), inline.always(totals(a, b, c, d))));
    v128.store(floatAddress(wave, i), f32x4.mul(floats(gain), inline.always(totals(e, f, g, h))), 16);
  }
}

export function quadruple(wave: Float32Array, frames: i32, input: Float32Array, taps: Float32Array): void {
  const end = floatAddress(taps, taps.length);
  for (let i = 0; i < frames; i += 8) {
    let a = floats(0);
    let b = a;
    let c = a;
    let d = a;
    let e = a;
    let f = a;
    let g = a;
    let h = a;
    for (let tap = floatAddress(taps, 0), at = floatAddress(input, i); tap < end; tap += 16, at += 4) {
      const weights = v128.load(tap);
      a = mulAddFloats(weights, v128.load32_splat(at), a);
      b = mulAddFloats(weights, v128.load32_splat(at, 4), b);
      c = mulAddFloats(weights, v128.load32_splat(at, 8), c);
      d = mulAddFloats(weights, v128.load32_splat(at, 12), d);
      e = mulAddFloats(weights, v128.load32_splat(at, 16), e);
      f = mulAddFloats(weights, v128.load32_splat(at, 20), f);
      g = mulAddFloats(weights, v128.load32_splat(at, 24), g);
      h = mulAddFloats(weights, v128.load32_splat(at, 28), h);
    }
    const out = floatAddress(wave, 4 * i);
    v128.store(out, a);
    v128.store(out, b, 16);
    v128.store(out, c, 32);
    v128.store(out, d, 48);
    v128.store(out, e, 64);
    v128.store(out, f, 80);
    v128.store(out, g, 96);
    v128.store(out, h, 112);
  }
}

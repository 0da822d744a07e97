// Loops of `waves.ts` and `fir.ts` that round to floats wherever their vector twins do, and so give the same bits.
// They are up to eight times slower. Only the plain path has them.
import { fraction } from '../math/functions.ts';
import type { f64, i32 } from '../math/types.ts';
import type { Bus, Morph, Phases } from './arguments.ts';

const { fround } = Math;

export function addTaps(
  bus: Bus,
  from: i32,
  to: i32,
  rows: Float32Array,
  at: i32,
  stride: i32,
  share: f64,
  left: f64,
  right: f64,
): void {
  for (let side = 0; side < (right === 0 ? 1 : 2); side++) {
    const wave = bus.side(side);
    const size = fround(side === 0 ? left : right);
    const part = fround(share);
    for (let i = from, tap = at; i < to; i++, tap++) {
      const near = rows[tap];
      wave[i] += fround(size * fround(fround(part * fround(rows[tap + stride] - near)) + near));
    }
  }
}

export function addSine(wave: Float32Array, at: i32, phases: Phases, from: i32, to: i32, gain: f64): void {
  const { sums, offsets, scale, offsetScale, shift } = phases;
  const x1 = fround(gain * 6.283185159131365);
  const x3 = fround(gain * -41.34165482708072);
  const x5 = fround(gain * 81.60099230588722);
  const x7 = fround(gain * -76.54953129211387);
  const x9 = fround(gain * 39.53492135740159);
  for (let i = from; i < to; i++) {
    const cycles = scale * sums[i] + shift + offsetScale * offsets[i];
    const near = fround(cycles - Math.floor(cycles + 0.5));
    const x = Math.abs(near + 0.25) - Math.abs(near - 0.25) - near;
    const s = fround(x * x);
    const f = fround(s * s);
    const high = fround(fround(f * x9) + fround(fround(s * x7) + x5));
    wave[at + i - from] += fround(x * fround(fround(f * high) + fround(fround(s * x3) + x1)));
  }
}

export function addTriangle(wave: Float32Array, at: i32, phases: Phases, from: i32, to: i32, gain: f64): void {
  const { sums, offsets, scale, offsetScale, shift } = phases;
  const height = fround(2 * gain);
  for (let i = from; i < to; i++) {
    const duty = offsetScale * offsets[i];
    const cycles = fraction(scale * sums[i] + (duty / 2 + shift));
    const rising = fround(fround(height / fround(duty)) * fround(cycles));
    const falling = fround(fround(-height / fround(1 - duty)) * fround(cycles - 1));
    wave[at + i - from] += fround((falling < rising ? falling : rising) - fround(gain));
  }
}

/** A point of a table, `share` of the way to the one `stride` further on. */
const blended = (points: Float32Array, at: i32, stride: i32, share: f64): f64 =>
  fround(fround(share * fround(points[at + stride] - points[at])) + points[at]);

export function addTable(
  wave: Float32Array,
  at: i32,
  phases: Phases,
  from: i32,
  to: i32,
  morph: Morph,
  gain: f64,
  slope: f64,
): void {
  const { sums, offsets, scale, offsetScale, shift } = phases;
  const { points, size, positions, lastCycle } = morph;
  const stride = lastCycle > 0 ? size + 4 : 0;
  for (let i = from; i < to; i++) {
    const place = size * (offsetScale * offsets[i] + (scale * sums[i] + shift));
    const u = fround(fraction(place));
    const position = fround(morph.scale * positions[i]);
    const row = Math.max(0, Math.min(position | 0, lastCycle - 1));
    const index = row * stride + (Math.floor(place) & (size - 1));
    const b = blended(points, index + 1, stride, position - row);
    const c = blended(points, index + 2, stride, position - row);
    const before = fround(b - blended(points, index, stride, position - row));
    const during = fround(c - b);
    const bend = fround(during - before);
    const jerk = fround(fround(fround(blended(points, index + 3, stride, position - row) - c) - during) - bend);
    const rise = fround(fround(u * fround(fround(u * jerk) + fround(3 * bend))) + fround(3 * fround(before + during)));
    const sixth = fround(fround(fround(slope / 6) * (i - from)) + fround(gain / 6));
    wave[at + i - from] += fround(sixth * fround(fround(6 * b) + fround(fround(u * rise) + bend)));
  }
}

export function convolve(
  wave: Float32Array,
  frames: i32,
  input: Float32Array,
  stride: i32,
  taps: Float32Array,
  gain: f64,
): void {
  for (let i = 0, at = 0; i < frames; i++, at += stride) {
    let a = 0;
    let b = 0;
    let c = 0;
    let d = 0;
    for (let k = 0; k < taps.length; k += 4) {
      a = fround(a + fround(taps[k] * input[at + k]));
      b = fround(b + fround(taps[k + 1] * input[at + k + 1]));
      c = fround(c + fround(taps[k + 2] * input[at + k + 2]));
      d = fround(d + fround(taps[k + 3] * input[at + k + 3]));
    }
    wave[i] = fround(gain) * fround(fround(a + c) + fround(b + d));
  }
}

// The twins of `waves.ts`, four frames at a time. Phases and levels stay doubles for as long as they are large.
import type { Bus, Morph, Phases } from './arguments.ts';
import {
  addFloats,
  doubleAddress,
  doubles,
  floatAddress,
  floats,
  highHalves,
  lowHalves,
  mulAdd,
  mulAddFloats,
  narrow,
  ROUNDER,
  zipHigh,
  zipLow,
} from './vectors.simd.ts';

export function clear(wave: Float32Array, frames: i32): void {
  let at = floatAddress(wave, 0);
  for (const end = floatAddress(wave, frames & ~15); at < end; at += 64) {
    v128.store(at, floats(0));
    v128.store(at, floats(0), 16);
    v128.store(at, floats(0), 32);
    v128.store(at, floats(0), 48);
  }
  for (const end = floatAddress(wave, frames); at < end; at += 16) v128.store(at, floats(0));
}

export function addScaled(
  wave: Float32Array,
  at: i32,
  input: Float32Array,
  inputAt: i32,
  frames: i32,
  gain: f64,
  slope: f64,
): void {
  const first = floats(gain);
  const slopes = floats(slope);
  const rise = floats(4 * slope);
  const end = floatAddress(wave, at + frames);
  let counts = f32x4(0, 1, 2, 3);
  let out = floatAddress(wave, at);
  let from = floatAddress(input, inputAt);
  // Two vectors at once, as each count waits for the one before.
  for (; out + 32 <= end; out += 32, from += 32) {
    const gains = mulAddFloats(slopes, counts, first);
    v128.store(out, mulAddFloats(gains, v128.load(from), v128.load(out)));
    v128.store(out, mulAddFloats(f32x4.add(gains, rise), v128.load(from, 16), v128.load(out, 16)), 16);
    counts = f32x4.add(counts, floats(8));
  }
  for (; out < end; out += 16, from += 16) {
    addFloats(out, end, f32x4.mul(mulAddFloats(slopes, counts, first), v128.load(from)));
    counts = f32x4.add(counts, floats(4));
  }
}

function loadAsFloats(values: Float64Array, index: i32): v128 {
  return narrow(v128.load(doubleAddress(values, index)), v128.load(doubleAddress(values, index), 16));
}

export function addProduct(
  wave: Float32Array,
  at: i32,
  input: Float32Array,
  inputAt: i32,
  frames: i32,
  gain: f64,
  slope: f64,
  gains: Float64Array,
  gainsAt: i32,
): void {
  const end = floatAddress(wave, at + frames);
  for (let i = 0, counts = f32x4(0, 1, 2, 3); i < frames; i += 4, counts = f32x4.add(counts, floats(4))) {
    const product = f32x4.mul(mulAddFloats(floats(slope), counts, floats(gain)), loadAsFloats(gains, gainsAt + i));
    addFloats(floatAddress(wave, at + i), end, f32x4.mul(product, v128.load(floatAddress(input, inputAt + i))));
  }
}

export function addDoubles(
  wave: Float32Array,
  at: i32,
  input: Float64Array,
  inputAt: i32,
  frames: i32,
  gain: f64,
): void {
  const end = floatAddress(wave, at + frames);
  for (let i = 0; i < frames; i += 4)
    addFloats(floatAddress(wave, at + i), end, f32x4.mul(floats(gain), loadAsFloats(input, inputAt + i)));
}

export function addLine(
  wave: Float32Array,
  frames: i32,
  level: f64,
  changes: Float64Array,
  slope: f64,
  values: Float64Array,
  valuesAt: i32,
): void {
  const slopes = doubles(slope);
  let levels = doubles(level);
  let change = doubleAddress(changes, 0);
  let at = doubleAddress(values, valuesAt);
  for (let out = floatAddress(wave, 0), end = floatAddress(wave, frames); out < end; out += 16, at += 32, change += 8) {
    levels = f64x2.add(levels, v128.load64_splat(change));
    const line = narrow(mulAdd(slopes, v128.load(at), levels), mulAdd(slopes, v128.load(at, 16), levels));
    v128.store(out, f32x4.add(v128.load(out), line));
  }
}

export function addToRest(wave: Float32Array, frame: i32, size: f64): void {
  const rest = i32x4.gt_s(i32x4(0, 1, 2, 3), i32x4.splat((frame - 1) & 3));
  const at = floatAddress(wave, frame & ~3);
  v128.store(at, f32x4.add(v128.load(at), v128.and(rest, floats(size))));
}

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
  const shares = floats(share);
  const lefts = floats(left);
  const rights = floats(right);
  const isStereo = right !== 0;
  const toRight = floatAddress(bus.right, 0) - floatAddress(bus.left, 0);
  const end = floatAddress(bus.left, to);
  for (let out = floatAddress(bus.left, from), tap = floatAddress(rows, at); out < end; out += 16, tap += 16) {
    const taps = mulAddFloats(shares, f32x4.sub(v128.load(tap + (stride << 2)), v128.load(tap)), v128.load(tap));
    v128.store(out, mulAddFloats(lefts, taps, v128.load(out)));
    if (isStereo) v128.store(out + toRight, mulAddFloats(rights, taps, v128.load(out + toRight)));
  }
}

export function addSine(wave: Float32Array, at: i32, phases: Phases, from: i32, to: i32, gain: f64): void {
  const shift = doubles(phases.shift);
  const scale = doubles(phases.scale);
  const depth = doubles(phases.offsetScale);
  const end = floatAddress(wave, at + to - from);
  let sums = doubleAddress(phases.sums, from);
  let offsets = doubleAddress(phases.offsets, from);
  const hasOffsets = phases.offsetScale !== 0;
  // The polynomial that meets the sine at Chebyshev's nodes, with the gain in it. On a quarter cycle it errs by 4e-9.
  const x1 = floats(gain * 6.283185159131365);
  const x3 = floats(gain * -41.34165482708072);
  const x5 = floats(gain * 81.60099230588722);
  const x7 = floats(gain * -76.54953129211387);
  const x9 = floats(gain * 39.53492135740159);
  for (let out = floatAddress(wave, at); out < end; out += 16, sums += 32, offsets += 32) {
    let early = mulAdd(scale, v128.load(sums), shift);
    let late = mulAdd(scale, v128.load(sums, 16), shift);
    if (hasOffsets) {
      early = mulAdd(depth, v128.load(offsets), early);
      late = mulAdd(depth, v128.load(offsets, 16), late);
    }
    const near = narrow(f64x2.sub(early, f64x2.nearest(early)), f64x2.sub(late, f64x2.nearest(late)));
    const x = f32x4.pmax(f32x4.pmin(near, f32x4.sub(floats(0.5), near)), f32x4.sub(floats(-0.5), near));
    const s = f32x4.mul(x, x);
    const f = f32x4.mul(s, s);
    const high = mulAddFloats(f, x9, mulAddFloats(s, x7, x5));
    addFloats(out, end, f32x4.mul(x, mulAddFloats(f, high, mulAddFloats(s, x3, x1))));
  }
}

/** The triangle plus its gain is the lesser of its rising and its falling line. */
export function addTriangle(
  wave: Float32Array,
  at: i32,
  phases: Phases,
  from: i32,
  to: i32,
  gain: f64,
  dutyMoves: boolean,
): void {
  const scale = doubles(phases.scale);
  const end = floatAddress(wave, at + to - from);
  const sums = phases.sums;
  let earlyShift = scale;
  let lateShift = scale;
  let rise = scale;
  let fall = scale;
  for (let i = from, out = floatAddress(wave, at); i < to; i += 4, out += 16) {
    if (i === from || dutyMoves) {
      const first = f64x2.mul(doubles(phases.offsetScale), v128.load(doubleAddress(phases.offsets, i)));
      const second = f64x2.mul(doubles(phases.offsetScale), v128.load(doubleAddress(phases.offsets, i), 16));
      earlyShift = mulAdd(first, doubles(0.5), doubles(phases.shift));
      lateShift = mulAdd(second, doubles(0.5), doubles(phases.shift));
      rise = f32x4.div(floats(2 * gain), narrow(first, second));
      fall = f32x4.div(floats(-2 * gain), narrow(f64x2.sub(doubles(1), first), f64x2.sub(doubles(1), second)));
    }
    const early = mulAdd(scale, v128.load(doubleAddress(sums, i)), earlyShift);
    const late = mulAdd(scale, v128.load(doubleAddress(sums, i), 16), lateShift);
    const earlyCycles = f64x2.sub(early, f64x2.floor(early));
    const lateCycles = f64x2.sub(late, f64x2.floor(late));
    const rising = f32x4.mul(rise, narrow(earlyCycles, lateCycles));
    const falling = f32x4.mul(fall, narrow(f64x2.sub(earlyCycles, doubles(1)), f64x2.sub(lateCycles, doubles(1))));
    addFloats(out, end, f32x4.sub(f32x4.pmin(rising, falling), floats(gain)));
  }
}

/** Four points, on their way to those `stride` bytes on. */
function blended(at: usize, stride: usize, share: f32): v128 {
  return mulAddFloats(f32x4.splat(share), f32x4.sub(v128.load(at + stride), v128.load(at)), v128.load(at));
}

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
  const points = morph.points;
  const size = morph.size;
  const stride = usize((size + 4) << 2);
  const lastCycle = morph.lastCycle;
  const positionScale = doubles(morph.scale);
  let positions = doubleAddress(morph.positions, from);
  const shift = doubles(size * phases.shift);
  const scale = doubles(size * phases.scale);
  const depth = doubles(size * phases.offsetScale);
  const end = floatAddress(wave, at + to - from);
  let sums = doubleAddress(phases.sums, from);
  let offsets = doubleAddress(phases.offsets, from);
  let counts = f32x4(0, 1, 2, 3);
  for (let out = floatAddress(wave, at); out < end; out += 16, sums += 32, offsets += 32) {
    const early = mulAdd(depth, v128.load(offsets), mulAdd(scale, v128.load(sums), shift));
    const late = mulAdd(depth, v128.load(offsets, 16), mulAdd(scale, v128.load(sums, 16), shift));
    const earlyWhole = f64x2.floor(early);
    const lateWhole = f64x2.floor(late);
    const u = narrow(f64x2.sub(early, earlyWhole), f64x2.sub(late, lateWhole));
    const wholes = i32x4.shuffle(
      f64x2.add(earlyWhole, doubles(ROUNDER)),
      f64x2.add(lateWhole, doubles(ROUNDER)),
      0,
      2,
      4,
      6,
    );
    let index = v128.and(wholes, i32x4.splat(size - 1));
    let first: v128;
    let second: v128;
    let third: v128;
    let fourth: v128;
    if (lastCycle === 0) {
      first = v128.load(floatAddress(points, i32x4.extract_lane(index, 0)));
      second = v128.load(floatAddress(points, i32x4.extract_lane(index, 1)));
      third = v128.load(floatAddress(points, i32x4.extract_lane(index, 2)));
      fourth = v128.load(floatAddress(points, i32x4.extract_lane(index, 3)));
    } else {
      const position = narrow(
        f64x2.mul(positionScale, v128.load(positions)),
        f64x2.mul(positionScale, v128.load(positions, 16)),
      );
      // As an unsigned number, whatever lies beyond the last frame stays in range too.
      const row = i32x4.min_u(i32x4.trunc_sat_f32x4_s(position), i32x4.splat(lastCycle - 1));
      const shares = f32x4.sub(position, f32x4.convert_i32x4_s(row));
      index = i32x4.add(index, i32x4.mul(row, i32x4.splat(size + 4)));
      first = blended(floatAddress(points, i32x4.extract_lane(index, 0)), stride, f32x4.extract_lane(shares, 0));
      second = blended(floatAddress(points, i32x4.extract_lane(index, 1)), stride, f32x4.extract_lane(shares, 1));
      third = blended(floatAddress(points, i32x4.extract_lane(index, 2)), stride, f32x4.extract_lane(shares, 2));
      fourth = blended(floatAddress(points, i32x4.extract_lane(index, 3)), stride, f32x4.extract_lane(shares, 3));
      positions += 32;
    }
    // Each frame's four points lie together, so turning them 4 by 4 gives each point of all four frames.
    const b = highHalves(zipLow(first, second), zipLow(third, fourth));
    const c = lowHalves(zipHigh(first, second), zipHigh(third, fourth));
    const before = f32x4.sub(b, lowHalves(zipLow(first, second), zipLow(third, fourth)));
    const during = f32x4.sub(c, b);
    const after = f32x4.sub(highHalves(zipHigh(first, second), zipHigh(third, fourth)), c);
    const bend = f32x4.sub(during, before);
    const jerk = f32x4.sub(f32x4.sub(after, during), bend);
    const rise = mulAddFloats(
      u,
      mulAddFloats(u, jerk, f32x4.mul(floats(3), bend)),
      f32x4.mul(floats(3), f32x4.add(before, during)),
    );
    const gains = mulAddFloats(floats(slope / 6), counts, floats(gain / 6));
    addFloats(out, end, f32x4.mul(gains, mulAddFloats(floats(6), b, mulAddFloats(u, rise, bend))));
    counts = f32x4.add(counts, floats(4));
  }
}

// Loops that draw and mix waves. One that overwrites may write up to seven frames too many; one that adds at `at`
// leaves all other frames alone.
import { fraction } from '../math/functions.ts';
import type { f64, i32 } from '../math/types.ts';
import { type Bus, type Morph, type Phases, ROUNDING } from './arguments.ts';
import * as exact from './exact-waves.ts';

/** Where it costs little, these always round as their vector twins do. See `Rounding`. */
const { fround } = Math;

export function clear(wave: Float32Array, frames: i32): void {
  wave.fill(0, 0, frames);
}

/** Adds `(gain + slope i) input[inputAt + i]`. */
export function addScaled(
  wave: Float32Array,
  at: i32,
  input: Float32Array,
  inputAt: i32,
  frames: i32,
  gain: f64,
  slope: f64,
): void {
  const end = at + frames;
  // Four at a time takes about a tenth off it.
  for (; at + 4 <= end; at += 4, inputAt += 4, gain += 4 * slope) {
    wave[at] += gain * input[inputAt];
    wave[at + 1] += (gain + slope) * input[inputAt + 1];
    wave[at + 2] += (gain + 2 * slope) * input[inputAt + 2];
    wave[at + 3] += (gain + 3 * slope) * input[inputAt + 3];
  }
  for (; at < end; at++, inputAt++, gain += slope) wave[at] += gain * input[inputAt];
}

/** The same, times `gains[gainsAt + i]`. */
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
  for (let i = 0; i < frames; i++, gain += slope) wave[at + i] += gain * gains[gainsAt + i] * input[inputAt + i];
}

/** Adds `gain input[inputAt + i]`. */
export function addDoubles(
  wave: Float32Array,
  at: i32,
  input: Float64Array,
  inputAt: i32,
  frames: i32,
  gain: f64,
): void {
  const scale = fround(gain);
  for (let i = 0; i < frames; i++) wave[at + i] += fround(scale * fround(input[inputAt + i]));
}

/** Adds `level + slope values[valuesAt + i]`. Before each four frames, the level takes up one of `changes`. */
export function addLine(
  wave: Float32Array,
  frames: i32,
  level: f64,
  changes: Float64Array,
  slope: f64,
  values: Float64Array,
  valuesAt: i32,
): void {
  for (let i = 0, at = valuesAt; i < frames; i += 4, at += 4) {
    level += changes[i >> 2];
    wave[i] += fround(level + slope * values[at]);
    wave[i + 1] += fround(level + slope * values[at + 1]);
    wave[i + 2] += fround(level + slope * values[at + 2]);
    wave[i + 3] += fround(level + slope * values[at + 3]);
  }
}

/** Adds `size` from `frame` up to the next multiple of 4. */
export function addToRest(wave: Float32Array, frame: i32, size: f64): void {
  for (let i = frame; i & 3; i++) wave[i] += fround(size);
}

/**
 * Adds taps that lie `share` of the way from one row to the next, to frames `from` up to `to`, times a size for each
 * side. `from` is a multiple of 4, and so is the count that it writes. A `right` of 0 leaves that side alone.
 */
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
  if (ROUNDING.isExact) {
    exact.addTaps(bus, from, to, rows, at, stride, share, left, right);
    return;
  }
  for (let side = 0; side < (right === 0 ? 1 : 2); side++) {
    const wave = bus.side(side);
    const far = (side === 0 ? left : right) * share;
    const near = (side === 0 ? left : right) - far;
    for (let i = from, tap = at; i < to; i++, tap++) wave[i] += near * rows[tap] + far * rows[tap + stride];
  }
}

/** These three add the wave at the indices `from` up to `to` of `phases`. */
export function addSine(wave: Float32Array, at: i32, phases: Phases, from: i32, to: i32, gain: f64): void {
  if (ROUNDING.isExact) {
    exact.addSine(wave, at, phases, from, to, gain);
    return;
  }
  const { sums, offsets, scale, offsetScale, shift } = phases;
  for (let i = from; i < to; i++) {
    const x = 0.25 - Math.abs(fraction(shift + 0.25 + scale * sums[i] + offsetScale * offsets[i]) - 0.5);
    const s = x * x;
    const high = 81.60099230588722 - s * (76.54953129211387 - s * 39.53492135740159);
    wave[at + i - from] += gain * x * (6.283185159131365 - s * 41.34165482708072 + s * s * high);
  }
}

/** Here the offsets are the duties. `gain` is not negative. */
export function addTriangle(
  wave: Float32Array,
  at: i32,
  phases: Phases,
  from: i32,
  to: i32,
  gain: f64,
  _dutyMoves: boolean,
): void {
  if (ROUNDING.isExact) {
    exact.addTriangle(wave, at, phases, from, to, gain);
    return;
  }
  const { sums, offsets, scale, offsetScale, shift } = phases;
  for (let i = from; i < to; i++) {
    const duty = offsetScale * offsets[i];
    const cycles = fraction(shift + scale * sums[i] + duty / 2);
    wave[at + i - from] += gain * (2 * (cycles < duty ? cycles / duty : (1 - cycles) / (1 - duty)) - 1);
  }
}

/** Reads a cubic B-spline, whose points lie on a line between those of two neighbouring cycles. */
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
  if (ROUNDING.isExact) {
    exact.addTable(wave, at, phases, from, to, morph, gain, slope);
    return;
  }
  const { sums, offsets, scale, offsetScale, shift } = phases;
  const { points, size, positions, lastCycle } = morph;
  for (let i = from; i < to; i++, gain += slope) {
    const place = size * fraction(shift + scale * sums[i] + offsetScale * offsets[i]);
    const u = place - (place | 0);
    const position = lastCycle > 0 ? Math.fround(morph.scale * positions[i]) : 0;
    const row = position < lastCycle ? position | 0 : lastCycle;
    const index = row * (size + 4) + (place & (size - 1));
    let a = points[index];
    let b = points[index + 1];
    let c = points[index + 2];
    let d = points[index + 3];
    if (row < lastCycle) {
      const share = position - row;
      a += share * (points[index + size + 4] - a);
      b += share * (points[index + size + 5] - b);
      c += share * (points[index + size + 6] - c);
      d += share * (points[index + size + 7] - d);
    }
    const before = b - a;
    const during = c - b;
    const bend = during - before;
    const jerk = d - c - during - bend;
    wave[at + i - from] += gain * (b + (1 / 6) * (bend + u * (3 * (before + during) + u * (3 * bend + u * jerk))));
  }
}

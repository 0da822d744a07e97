// The plain twins of `../assembly/waves.ts`.
import { CHANGES, EDGE_SIZE, FRAME_NUMBERS, MAX_HISTORY, ONES, ROWS, WAVE_STRIDE } from '../layout.ts';
import { f32, f64 } from '../memory.ts';

const TURN = 2 * Math.PI;

export function line(wave: number, track: number, frames: number, edges: number, count: number, side: number): void {
  const data = f64;
  const floats = f32;
  const slope = data[1];
  let level = data[0];
  for (let edge = edges; edge < edges + count * EDGE_SIZE; edge += EDGE_SIZE) {
    const frame = Math.ceil(data[edge]) | 0;
    if (frame <= 0) level += data[edge + 1 + side];
    else if (frame < frames) data[CHANGES + frame] += data[edge + 1 + side];
  }
  for (let i = 0; i < frames; i++) {
    level += data[CHANGES + i];
    floats[wave + i] = level + slope * data[track + i];
  }
  for (let edge = edges; edge < edges + count * EDGE_SIZE; edge += EDGE_SIZE) {
    data[CHANGES + Math.max(0, Math.min(frames, Math.ceil(data[edge]) | 0))] = 0;
  }
}

export function addEdges(
  wave: number,
  table: number,
  width: number,
  frames: number,
  edges: number,
  count: number,
  sides: number,
): void {
  const data = f64;
  const floats = f32;
  const stride = (width + 3) & ~3;
  for (let edge = edges; edge < edges + count * EDGE_SIZE; edge += EDGE_SIZE) {
    const frame = Math.ceil(data[edge]) | 0;
    const position = (frame - data[edge]) * ROWS;
    const row = Math.min(ROWS - 1, position | 0);
    const first = frame - (width >> 1);
    const from = Math.max(first, 0);
    for (let side = 0, out = wave; side < sides; side++, out += WAVE_STRIDE) {
      const far = data[edge + 1 + side] * (position - row);
      const near = data[edge + 1 + side] - far;
      let at = table + ((data[edge + 3] | 0) * (ROWS + 1) + row) * stride + from - first;
      for (let i = out + from, end = out + Math.min(frames, first + width); i < end; i++, at++) {
        floats[i] += near * floats[at] + far * floats[at + stride];
      }
    }
  }
}

export function addSine(wave: number, travel: number, offsets: number, frames: number): void {
  const data = f64;
  const floats = f32;
  const shift = data[0];
  const scale = data[1];
  const depth = data[2];
  const gain = data[3];
  // A still sine is a resonator, which takes a third of the time. It starts afresh in each call, so it cannot drift.
  if (Math.abs(travel - FRAME_NUMBERS) <= MAX_HISTORY && Math.abs(offsets - ONES) <= MAX_HISTORY) {
    const angle = TURN * (shift + scale * data[travel] + (depth - Math.floor(depth)));
    const twice = 2 * Math.cos(TURN * scale);
    for (
      let i = wave, now = gain * Math.sin(angle), before = gain * Math.sin(angle - TURN * scale);
      i < wave + frames;
      i++
    ) {
      floats[i] += now;
      const next = twice * now - before;
      before = now;
      now = next;
    }
    return;
  }
  for (let i = 0; i < frames; i++) {
    const shifted = shift + scale * data[travel + i] + depth * data[offsets + i] + 0.25;
    const x = TURN * (0.25 - Math.abs(shifted - Math.floor(shifted) - 0.5));
    const s = x * x;
    const f = s * s;
    const low = 1 - s * (1 / 6) + f * (1 / 120 - s * (1 / 5040));
    const high = 1 / 362880 - s * (1 / 39916800) + f * (1 / 6227020800 - s * (1 / 1307674368000));
    floats[wave + i] += gain * x * (low + f * f * high);
  }
}

export function addTriangle(wave: number, travel: number, duties: number, frames: number): void {
  const data = f64;
  const floats = f32;
  const shift = data[0];
  const scale = data[1];
  const dutyScale = data[2];
  const gain = data[3];
  for (let i = 0; i < frames; i++) {
    const duty = dutyScale * data[duties + i];
    const position = shift + scale * data[travel + i] + duty / 2;
    const cycles = position - Math.floor(position);
    floats[wave + i] += gain * (2 * (cycles < duty ? cycles / duty : (1 - cycles) / (1 - duty)) - 1);
  }
}

export function addTable(
  wave: number,
  travel: number,
  offsets: number,
  frames: number,
  table: number,
  size: number,
): void {
  const data = f64;
  const floats = f32;
  const shift = data[0];
  const scale = data[1];
  const depth = data[2];
  const slope = data[4] / 6;
  for (let i = 0, gain = data[3] / 6; i < frames; i++, gain += slope) {
    const phase = shift + scale * data[travel + i] + depth * data[offsets + i];
    const position = (phase - Math.floor(phase)) * size;
    const u = position - (position | 0);
    const at = table + (position | 0);
    const b = floats[at + 1];
    const before = b - floats[at];
    const during = floats[at + 2] - b;
    const bend = during - before;
    const jerk = floats[at + 3] - floats[at + 2] - during - bend;
    floats[wave + i] += gain * (6 * b + bend + u * (3 * (before + during) + u * (3 * bend + u * jerk)));
  }
}

export function clear(wave: number, frames: number): void {
  f32.fill(0, wave, wave + frames);
}

export function addScaled(wave: number, input: number, frames: number): void {
  const floats = f32;
  const slope = f64[1];
  for (let i = 0, gain = f64[0]; i < frames; i++, gain += slope) floats[wave + i] += gain * floats[input + i];
}

export function convolve(
  wave: number,
  input: number,
  stride: number,
  frames: number,
  table: number,
  size: number,
): void {
  const floats = f32;
  for (let i = 0, at = input; i < frames; i++, at += stride) {
    let even = 0;
    let odd = 0;
    for (let k = 0; k < size; k += 2) {
      even += floats[table + k] * floats[at + k];
      odd += floats[table + k + 1] * floats[at + k + 1];
    }
    floats[wave + i] = even + odd;
  }
}

// The plain twins of `../assembly/voices.ts`.
import { f32, f64 } from '../memory.ts';

export function ramp(out: number, count: number): void {
  const data = f64;
  const first = data[0];
  const slope = data[1];
  const bend = data[2];
  for (let i = 0; i < count; i++) data[out + i] = first + (slope + bend * i) * i;
}

export function sum(out: number, left: number, right: number, count: number): void {
  const data = f64;
  const leftScale = data[0];
  const rightScale = data[1];
  for (let i = 0; i < count; i++) data[out + i] = leftScale * data[left + i] + rightScale * data[right + i];
}

export function addProduct(wave: number, input: number, gains: number, frames: number): void {
  const data = f64;
  const floats = f32;
  const slope = data[1];
  for (let i = 0, gain = data[0]; i < frames; i++, gain += slope)
    floats[wave + i] += gain * data[gains + i] * floats[input + i];
}

// What fills the loop: an impulse, band-limited so that it can fall between frames, or a given shape. Either can be had
// at any phase, as it is or integrated once or twice over the phase, and always without DC.

import { CHUNK_FRAMES } from '../../core/limits.ts';
import type { EdgeTables } from '../blit/edge-tables.ts';

/** Where to take it, for each frame. Shared, as only one voice renders at a time. */
export const excitationPhases = new Float64Array(CHUNK_FRAMES);

const integralsByShape = new WeakMap<Float32Array, Float64Array[]>();

/** A shape's first three integrals, each with two more points that wrap around. */
function integralsOf(shape: Float32Array): Float64Array[] {
  const integrals = integralsByShape.get(shape) ?? [];
  for (let values = Float64Array.from(integrals.length ? [] : shape); integrals.length < 3; ) {
    const mean = values.reduce((sum, value) => sum + value) / shape.length;
    const sums = new Float64Array(shape.length + 2);
    for (let i = 0; i <= shape.length; i++) sums[i + 1] = sums[i] + (values[i % shape.length] - mean) / shape.length;
    integrals.push(sums);
    values = values.map((_, i) => (sums[i] + sums[i + 1]) / 2);
  }
  integralsByShape.set(shape, integrals);
  return integrals;
}

export class Excitation {
  private readonly tables: EdgeTables;
  private readonly integrals: Float64Array[] | undefined;

  constructor(tables: EdgeTables, shape: Float32Array | undefined) {
    this.tables = tables;
    this.integrals = shape && integralsOf(shape);
  }

  /** A bipolar loop gets the cycle less its copy half a cycle away. */
  write(order: number, bipolar: boolean, steps: Float64Array, samples: Float64Array, from: number, to: number): void {
    const { width, phases, byOrder } = this.tables;
    const table = byOrder[order];
    const sums = this.integrals?.[order];
    for (let i = from; i < to; i++) {
      const speed = Math.abs(steps[i]);
      let total = 0;
      for (let half = bipolar ? 1 : 0; half >= 0; half--) {
        const cycles = excitationPhases[i] - half / 2;
        const u = cycles - Math.floor(cycles);
        let value = 0;
        if (sums) {
          // The shape's average over the frame, from its next integral.
          for (let side = -1; side <= 1; side += 2) {
            const end = u + (side * speed) / 2;
            const position = (end - Math.floor(end)) * (sums.length - 2);
            const at = position | 0;
            value += (side * (sums[at] + (position - at) * (sums[at + 1] - sums[at]))) / speed;
          }
        } else {
          // The plain wave, and the kernel's correction for each impulse within its reach.
          for (let edge = Math.ceil(u - (speed * width) / 2 + 1e-9); edge <= u + (speed * width) / 2; edge++) {
            const frames = Math.max(0, (u - edge) / speed + width / 2);
            const position = (frames - (frames | 0)) * phases;
            const x = position - (position | 0);
            const at = 4 * ((position | 0) * width + (frames | 0));
            value += table[at] + x * (table[at + 1] + x * (table[at + 2] + x * table[at + 3]));
          }
          value =
            order === 0 ? value / speed - 1 : order === 1 ? value + 0.5 - u : value * speed + (u * (1 - u) - 1 / 6) / 2;
        }
        total += half ? -value : value;
      }
      samples[i] = total;
    }
  }
}

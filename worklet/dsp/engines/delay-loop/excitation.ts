// What fills the loop: an impulse or a given shape, band-limited so that it can fall between frames. Either can be had
// at any phase, as it is or integrated once or twice over the phase, and always without DC. For a string that has
// been sounding, it is as quiet and about as dull as the string has become, so that filling is never a second pluck.
import { CHUNK_FRAMES } from '../../core/limits.ts';
import type { EdgeTables } from '../blit/edge-tables.ts';
import { ShapeTable } from './shape-table.ts';

/** Where to take it, for each frame. Shared, as only one voice renders at a time. */
export const excitationPhases = new Float64Array(CHUNK_FRAMES);

/** The band is narrowed by taking the pitch for higher than it is. This high, the fundamental still passes whole. */
const DULLEST_SPEED = 0.3;
/** Times the root of the dullness, this ends the band where 0.7 nepers more are lost, which leaves the same power. */
export const SPEED_PER_ROOT = 0.54;

export class Excitation {
  /** A string's losses so far, in nepers: the fundamental's, and the factor of k² in partial k's. */
  nepers = 0;
  dullness = 0;
  private readonly tables: EdgeTables;
  private readonly shape: ShapeTable | undefined;
  private widening = 1;

  constructor(tables: EdgeTables, shape: Float32Array | undefined) {
    this.tables = tables;
    this.shape = shape && new ShapeTable(shape);
  }

  /** A bipolar loop gets the cycle less its copy half a cycle away. `isFirst` begins a note. */
  write(
    order: number,
    bipolar: boolean,
    steps: Float64Array,
    samples: Float64Array,
    from: number,
    to: number,
    isFirst = false,
  ): void {
    const { shape } = this;
    const speed = Math.abs(steps[from]);
    this.widening = Math.max(1, Math.min(DULLEST_SPEED, SPEED_PER_ROOT * Math.sqrt(this.dullness)) / speed);
    if (shape) {
      shape.speed = speed * this.widening;
      shape.prepare(order, to - from, isFirst);
      this.writeShape(shape, bipolar, samples, from, to);
    } else this.writeImpulse(order, bipolar, steps, samples, from, to);
    const level = Math.exp(-this.nepers);
    for (let i = from; i < to && level < 1; i++) samples[i] *= level;
  }

  private writeShape({ values, size }: ShapeTable, bipolar: boolean, samples: Float64Array, from: number, to: number) {
    const mask = size - 1;
    for (let i = from; i < to; i++) {
      const position = (excitationPhases[i] - Math.floor(excitationPhases[i])) * size;
      const u = position - (position | 0);
      let total = 0;
      for (let half = bipolar ? 1 : 0; half >= 0; half--) {
        // Lagrange interpolation through four points.
        const at = (position | 0) + half * (size >> 1);
        const a = values[(at - 1) & mask];
        const b = values[at & mask];
        const c = values[(at + 1) & mask];
        const d = values[(at + 2) & mask];
        const value = b + u * (c - b + (u - 1) * ((a + c) / 2 - b + (u + 1) * ((d - a) / 6 + (b - c) / 2)));
        total += half ? -value : value;
      }
      samples[i] = total;
    }
  }

  private writeImpulse(
    order: number,
    bipolar: boolean,
    steps: Float64Array,
    samples: Float64Array,
    from: number,
    to: number,
  ) {
    const { width, phases, byOrder } = this.tables;
    const table = byOrder[order];
    for (let i = from; i < to; i++) {
      const speed = Math.min(0.5, Math.abs(steps[i]) * this.widening);
      let total = 0;
      for (let half = bipolar ? 1 : 0; half >= 0; half--) {
        const cycles = excitationPhases[i] - half / 2;
        const u = cycles - Math.floor(cycles);
        // The plain wave, and the kernel's correction for each impulse within its reach.
        let value = 0;
        for (let edge = Math.ceil(u - (speed * width) / 2 + 1e-9); edge <= u + (speed * width) / 2; edge++) {
          const frames = Math.max(0, (u - edge) / speed + width / 2);
          const position = (frames - (frames | 0)) * phases;
          const x = position - (position | 0);
          const at = 4 * ((position | 0) * width + (frames | 0));
          value += table[at] + x * (table[at + 1] + x * (table[at + 2] + x * table[at + 3]));
        }
        value =
          order === 0 ? value / speed - 1 : order === 1 ? value + 0.5 - u : value * speed + (u * (1 - u) - 1 / 6) / 2;
        total += half ? -value : value;
      }
      samples[i] = total;
    }
  }
}

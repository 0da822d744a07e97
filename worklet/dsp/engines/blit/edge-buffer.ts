// The one operation behind every wrap, pulse edge, corner and sync restart: add an impulse, step or kink of a given
// size at a fractional time (Stilson and Smith's sum of windowed sincs, integrated beforehand).
//
// The plain wave for frame i of a chunk goes to `plain[lead + i]`. An edge between frames i - 1 and i then corrects
// `samples[i]` onwards, so the first `frames` samples are finished when the chunk is.
import { CHUNK_FRAMES } from '../../core/engine.ts';
import type { EdgeTables } from './edge-tables.ts';

export class EdgeBuffer {
  samples = new Float64Array(0);
  /** Where the plain wave goes: `samples` too, unless a running integrator needs it apart, to differentiate it. */
  plain = this.samples;
  /** Frames by which the plain wave runs ahead of the output. */
  lead = 0;
  /** When the next edge falls: 0 at the frame before, 1 at its own frame. */
  time = 0;
  size = 0;
  tables: EdgeTables;

  constructor(tables: EdgeTables) {
    this.tables = tables;
  }

  /** Takes up these tables. The buffer must be empty if they are new ones. */
  use(tables: EdgeTables): void {
    const length = CHUNK_FRAMES + tables.width;
    const isRunning = tables.use === 'running';
    if (this.samples.length < length) this.samples = new Float64Array(length);
    if (!isRunning) this.plain = this.samples;
    else if (this.plain === this.samples || this.plain.length < length) this.plain = new Float64Array(length);
    this.tables = tables;
    this.lead = tables.width >> 1;
  }

  /** Adds an edge of `size` at `time`. `order` is 0 for an impulse, 1 for a step, 2 for a kink. */
  add(order: number, frame: number): void {
    const { samples, size } = this;
    const { width, phases, byOrder } = this.tables;
    const table = byOrder[order];
    const position = (1 - this.time) * phases;
    const phase = Math.max(0, Math.min(phases - 1, position | 0));
    const u = position - phase;
    const linear = size * u;
    const square = linear * u;
    const cube = square * u;
    for (let i = frame, end = frame + width, at = 4 * width * phase; i < end; i++, at += 4) {
      samples[i] += size * table[at] + linear * table[at + 1] + (square * table[at + 2] + cube * table[at + 3]);
    }
  }

  /** Adds this buffer, one voice's chunk, to both sides of a stereo pair, and empties it. */
  panInto(left: EdgeBuffer, right: EdgeBuffer, gains: Float64Array, frames: number): void {
    const length = frames + this.tables.width;
    pan(this.samples, left.samples, right.samples, gains, length);
    if (this.plain !== this.samples) pan(this.plain, left.plain, right.plain, gains, length);
  }

  /** Drops the finished frames. */
  advance(frames: number): void {
    shift(this.samples, frames, this.tables.width);
    if (this.plain !== this.samples) shift(this.plain, frames, this.tables.width);
  }

  clear(): void {
    this.samples.fill(0);
    if (this.plain !== this.samples) this.plain.fill(0);
  }
}

function pan(
  samples: Float64Array,
  left: Float64Array,
  right: Float64Array,
  gains: Float64Array,
  length: number,
): void {
  const leftGain = gains[0];
  const rightGain = gains[1];
  for (let i = 0; i < length; i++) {
    left[i] += leftGain * samples[i];
    right[i] += rightGain * samples[i];
    samples[i] = 0;
  }
}

function shift(samples: Float64Array, frames: number, width: number): void {
  for (let i = 0; i < width; i++) samples[i] = samples[i + frames];
  samples.fill(0, width, width + frames);
}

// The full search's canvas, in float64. Its one operation adds an impulse, step or kink of a given size at a fractional
// time (Stilson and Smith's sum of windowed sincs, integrated beforehand).
//
// Drawing begins half a kernel before the output, so that the edges there are not missed. The plain wave for drawn
// frame i goes to `plain[lead + i]`, and an edge between frames i - 1 and i corrects `samples[i]` onwards.
import { CHUNK_FRAMES } from '../../core/limits.ts';
import { MAX_HISTORY } from '../../simd/layout.ts';
import type { EdgeTables } from './edge-tables.ts';

/** Frames before the first edge that matters, in which a triangle's steep side settles. */
export const RUN_UP = 3;
const LENGTH = CHUNK_FRAMES + 2 * MAX_HISTORY;

class EdgeBuffer {
  readonly samples = new Float64Array(LENGTH);
  /** Where the plain wave goes: `samples` too, unless a running integrator needs it apart, to differentiate it. */
  plain = this.samples;
  lead = 0;
  /** The output's frames lie from here to there. */
  start = 0;
  end = 0;
  /** When the next edge falls: 0 at the frame before, 1 at its own frame. */
  time = 0.5;
  size = 0.5;
  private readonly apart = new Float64Array(LENGTH);
  private width = 0;
  private phases = 0;
  private byOrder: EdgeTables['byOrder'] = [];
  /** The first sample that is needed. A running integrator starts from the sum of those before the output. */
  private first = 0;

  /** Empties the buffer for these output frames, and returns the frame of the controls that is drawn first. */
  begin(tables: EdgeTables, from: number, to: number): number {
    this.width = tables.width;
    this.phases = tables.phases;
    this.byOrder = tables.byOrder;
    this.lead = tables.width >> 1;
    this.start = tables.width + RUN_UP - 1;
    this.end = this.start + to - from;
    this.first = tables.use === 'running' ? 0 : this.start;
    this.plain = tables.use === 'running' ? this.apart : this.samples;
    this.samples.fill(0, 0, this.end + this.width);
    if (this.plain !== this.samples) this.plain.fill(0, 0, this.end + this.width);
    return from + this.lead - this.start;
  }

  /** Adds an edge of `size` at `time`. `order` is 0 for an impulse, 1 for a step, 2 for a kink. */
  add(order: number, frame: number): void {
    const { samples, size, width, phases } = this;
    const table = this.byOrder[order];
    const position = (1 - this.time) * phases;
    const phase = Math.max(0, Math.min(phases - 1, position | 0));
    const u = position - phase;
    const linear = size * u;
    const square = linear * u;
    const cube = square * u;
    const end = Math.min(this.end, frame + width);
    for (let i = Math.max(this.first, frame), at = 4 * (width * phase + i - frame); i < end; i++, at += 4) {
      samples[i] += size * table[at] + linear * table[at + 1] + (square * table[at + 2] + cube * table[at + 3]);
    }
  }
}

/** All oscillators share it, as only one draws at a time. */
export const buffer = new EdgeBuffer();

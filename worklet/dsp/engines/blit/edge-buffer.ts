// A wave in float64, to which edges of any order are added exactly: an impulse, step or kink of a given size at a
// fractional time (Stilson and Smith's sum of windowed sincs, integrated beforehand). It is indexed as a signal is.
import { ORIGIN } from '../../controls/signal.ts';
import { MAX_SPAN } from '../../limits.ts';
import { fill } from '../../loops/controls.ts';
import { scratchDoubles } from '../../math/scratch.ts';
import { type f64, i32, max, min } from '../../math/types.ts';
import type { Chunk } from './chunk.ts';

/** Frames before the first edge that matters, in which a triangle's steep side settles. */
export const RUN_UP = 3;

/** It is scratch space. */
export class EdgeBuffer {
  readonly samples: Float64Array = scratchDoubles(MAX_SPAN);
  /** Where the plain wave goes: `samples` too, unless a running integrator needs it apart, to differentiate it. */
  plain: Float64Array = this.samples;
  /** The index of the first frame whose edges matter. */
  firstEdge: i32 = 0;
  /** The indices that are kept. A running integrator starts from the sum of those before the span. */
  from: i32 = 0;
  private to: i32 = 0;
  private readonly apart: Float64Array = scratchDoubles(MAX_SPAN);

  clear(chunk: Chunk): void {
    const isDerivative = chunk.tables.isDerivative;
    this.firstEdge = ORIGIN + chunk.span.first - chunk.ringFrames - RUN_UP + 1;
    this.from = isDerivative ? this.firstEdge - chunk.ringFrames : ORIGIN + chunk.span.first;
    this.to = ORIGIN + chunk.span.end;
    this.plain = isDerivative ? this.apart : this.samples;
    fill(this.samples, this.from, this.to, 0);
    if (isDerivative) fill(this.plain, this.from, this.to, 0);
  }

  /** Adds an edge at `time` after the index before `index`. `order` is 0 for an impulse, 1 for a step, 2 for a kink. */
  add(chunk: Chunk, order: i32, index: i32, time: f64, size: f64): void {
    const samples = this.samples;
    const tables = chunk.tables;
    const cubics = tables.cubics;
    const position = (1 - time) * tables.phases;
    const phase = max(0, min(tables.phases - 1, i32(position)));
    const u = position - phase;
    const linear = size * u;
    const square = linear * u;
    const cube = square * u;
    const start = index - chunk.ringFrames;
    const end = min(this.to, start + tables.width);
    for (let i = max(this.from, start), at = tables.cubicAt(order, phase) + 4 * (i - start); i < end; i++, at += 4)
      samples[i] += size * cubics[at] + linear * cubics[at + 1] + (square * cubics[at + 2] + cube * cubics[at + 3]);
  }
}

// How long ago the phase was one trip behind. While the pitch moves that differs from the present period, and a loop
// tuned to it keeps the phase of its pitch.
import type { LineMemory } from './line-memory.ts';

/** A step that changes by more than this share from one mark to the next has jumped, and shows no trend. */
const MOST_TREND = 0.01;

export class PastPeriod {
  /** The phase travelled, and the present step. */
  cycles = 0;
  step = 0;
  /** Cycles in one trip around the loop. */
  span = 1;
  delayFrames = 0;
  /** Frames from one mark to the next. */
  private readonly stride: number;
  /** The phase and the step at each mark. */
  private readonly marks: Float64Array;
  private readonly steps: Float64Array;
  private readonly mask: number;
  private newest = 0;
  private oldest = 0;

  constructor(lineSize: number, stride: number, memory: LineMemory) {
    this.stride = stride;
    this.marks = memory.take(2 ** Math.ceil(Math.log2(lineSize / stride + 4)));
    this.steps = memory.take(this.marks.length);
    this.mask = this.marks.length - 1;
  }

  /** Begins as if `step` had always held. */
  reset(): void {
    const count = Math.ceil(this.span / this.step / this.stride) | 0;
    for (let i = 0; i <= count; i++) {
      this.marks[i] = (i - count - 1) * this.stride * this.step;
      this.steps[i] = this.step;
    }
    this.cycles = 0;
    this.oldest = 0;
    this.newest = count;
  }

  /** Marks the present, and sets `delayFrames` for the time of the next mark. */
  mark(): void {
    const { marks, steps, mask, stride, step } = this;
    const rise = step - steps[this.newest];
    const trend = Math.abs(rise) < MOST_TREND * step ? rise : 0;
    const now = (this.newest + 1) & mask;
    const next = (now + 1) & mask;
    this.newest = now;
    marks[now] = this.cycles;
    steps[now] = step;
    marks[next] = this.cycles + stride * step + ((stride - 1) * trend) / 2;
    steps[next] = step + trend;
    const then = marks[next] - this.span;
    let at = this.oldest;
    while (at !== now && marks[(at + 1) & mask] <= then) at = (at + 1) & mask;
    this.oldest = at;
    const after = (at + 1) & mask;
    const perStride = 1 / (marks[after] - marks[at]);
    const bend = (steps[after] - steps[at]) * stride * perStride;
    const share = (then - marks[at]) * perStride;
    const sag = Math.abs(bend) < MOST_TREND && share > 0 ? 0.5 * bend * share * (share - 1) : 0;
    this.delayFrames = (((next - at) & mask) - share + sag) * stride;
  }
}

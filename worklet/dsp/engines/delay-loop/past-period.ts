// How long ago the phase was one loop behind. While the pitch moves that differs from the present period, and a loop
// tuned to it keeps its impulses where the restoring train puts them.

/** Frames between two notes of the phase. */
const STRIDE = 8;

export class PastPeriod {
  /** The phase travelled, and the present step. */
  cycles = 0;
  step = 0;
  /** Cycles in one trip around the loop. */
  span = 1;
  delayFrames = 0;
  private readonly marks: Float64Array;
  private readonly mask: number;
  private newest = 0;
  private oldest = 0;
  private sinceNewest = 0;

  constructor(lineSize: number) {
    this.marks = new Float64Array(lineSize / STRIDE);
    this.mask = this.marks.length - 1;
  }

  /** Begins as if `step` had always held. */
  reset(): void {
    const count = Math.ceil(this.span / this.step / STRIDE) + 1;
    for (let i = 0; i <= count; i++) this.marks[i] = (i - count) * STRIDE * this.step;
    this.cycles = 0;
    this.oldest = 0;
    this.newest = count | 0;
    this.sinceNewest = 0;
  }

  /** Moves on by one frame of `step`. */
  advance(): void {
    this.cycles += this.step;
    if (++this.sinceNewest < STRIDE) return;
    this.sinceNewest = 0;
    this.newest = (this.newest + 1) & this.mask;
    this.marks[this.newest] = this.cycles;
    const then = this.cycles - this.span;
    while (this.marks[(this.oldest + 1) & this.mask] <= then) this.oldest = (this.oldest + 1) & this.mask;
  }

  /** Sets `delayFrames` for a moment `aheadFrames` from now. */
  find(aheadFrames: number): void {
    const { marks, mask, oldest } = this;
    const oldStep = (marks[(oldest + 1) & mask] - marks[oldest]) / STRIDE;
    const sinceOldest = ((this.newest - oldest) & mask) * STRIDE + this.sinceNewest;
    const delay = sinceOldest - (this.cycles - this.span - marks[oldest]) / oldStep;
    const trend = Math.max(-0.1, Math.min(0.1, 1 - this.step / oldStep));
    const present = this.span / this.step;
    this.delayFrames = present < 2 * STRIDE ? present : delay + trend * Math.min(aheadFrames, delay);
  }
}

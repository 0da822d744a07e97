// The voices of a unison stack: each one's pitch, its start phase, and its place between the speakers.
import { MAX_UNISON } from '../limits.ts';
import { exp2 } from '../math/functions.ts';
import { Random, scramble, toBipolar } from '../math/random.ts';
import { f64, type i32, min } from '../math/types.ts';
import type { Timbre } from './timbre.ts';
import { TableChoice } from './wavetable.ts';

/**
 * Equal phases open with a spike, evenly spaced ones cancel, and both then sweep. So for each count from 2, of the first
 * 100 seeded random sets, this names the one whose partials start nearest to their long-term level. The test finds them.
 */
const BEST_SETS: i32[] = [
  30, 82, 28, 5, 39, 17, 27, 80, 47, 66, 17, 19, 67, 80, 31, 67, 45, 60, 93, 29, 96, 20, 85, 75, 73, 1, 71, 1, 98, 47,
  54,
];
/** A row for each count. One that is all zeros has yet to be needed. */
const START_PHASES = new Float64Array(MAX_UNISON * MAX_UNISON);

/** Finds the start phases for a count, unless they are known. That allocates, so call it when the count is set. */
export function prepareStartPhases(count: i32): void {
  const row = (count - 1) * MAX_UNISON;
  if (count === 1 || START_PHASES[row] !== 0) return;
  const random = new Random(count);
  for (let skipped = BEST_SETS[count - 2] * count; skipped > 0; skipped--) random.next();
  for (let i = 0; i < count; i++) START_PHASES[row + i] = random.next();
}

export function startPhaseOf(index: i32, count: i32): f64 {
  return START_PHASES[(count - 1) * MAX_UNISON + index];
}

export class UnisonSlot {
  /** The voice's frequency over the oscillator's. */
  ratio: f64 = 1;
  startCycles: f64 = 0;
  /** Its gains. A mono output takes the left. */
  left: f64 = 1;
  right: f64 = 1;
  /** Its phase, without the `phase` param, and that of its sync master, which is detuned as it is. */
  phaseCycles: f64 = 0;
  masterCycles: f64 = 0;
  /** For a custom wave: its tables, and the frames since it was last as fast as they allow. */
  readonly choice: TableChoice = new TableChoice();
  slowerFrames: i32 = 0;

  /** With `keepsPeak` the stack has the peak of one voice, and otherwise its power. */
  place(index: i32, timbre: Timbre, keepsPeak: boolean): void {
    const count = timbre.count;
    const position = count > 1 ? (2.0 * index) / (count - 1) - 1 : 0.0;
    this.ratio = exp2((position * timbre.spread) / 2400);
    this.startCycles = timbre.isEven ? f64((count - index) % count) / count : startPhaseOf(index, count);
    if (timbre.isRandom) this.startCycles = 0.5 + toBipolar(scramble(timbre.seed ^ scramble(index + 1))) / 2;
    // Alternate pairs swap sides, so that neither side gets all the flat voices.
    const pan = timbre.width * (min(index, count - 1 - index) & 1 ? -position : position);
    this.left = keepsPeak ? (1 - pan) / count : Math.sqrt((1 - pan) / count);
    this.right = keepsPeak ? (1 + pan) / count : Math.sqrt((1 + pan) / count);
  }

  gainOf(side: i32): f64 {
    return side === 0 ? this.left : this.right;
  }
}

// Where each voice of a unison stack sits: its pitch, its start phase and its place between the speakers.
import { createRandom } from './random.ts';

export class Placement {
  /** The voice's frequency over the node's. */
  ratio = 1;
  startCycles = 0;
  /** Gains for the left (or only) and the right output. */
  readonly gains = Float64Array.of(1, 1);

  /** `coherent` scales the stack so that its peak is one voice's. Otherwise its power is. */
  place(index: number, { count, spread, width, isEven }: Unison, coherent: boolean): void {
    const position = count > 1 ? (2 * index) / (count - 1) - 1 : 0;
    this.ratio = 2 ** ((position * spread) / 2400);
    this.startCycles = isEven ? ((count - index) % count) / count : startPhases(count)[index];
    // Alternate pairs swap sides, so that neither side gets all the flat voices.
    const pan = width * position * (Math.min(index, count - 1 - index) % 2 ? -1 : 1);
    this.gains[0] = coherent ? (1 - pan) / count : Math.sqrt((1 - pan) / count);
    this.gains[1] = coherent ? (1 + pan) / count : Math.sqrt((1 + pan) / count);
  }
}

export interface Unison {
  /** Voices, 1 to 32. */
  count: number;
  /** Cents from the lowest voice to the highest, up to 2400. */
  spread: number;
  /** Stereo width, 0 to 1. At 0 the output is mono. */
  width: number;
  /** @internal Each voice starts an equal share of a cycle after the one before, as in Tone's fat oscillator. */
  isEven?: boolean;
}

/**
 * Equal phases open with a spike, evenly spaced ones cancel, and both then sweep. So for each count from 2, of the first
 * 100 seeded random sets, this names the one whose partials start nearest to their long-term level. The test finds them.
 */
const BEST_SETS = [
  30, 82, 28, 5, 39, 17, 27, 80, 47, 66, 17, 19, 67, 80, 31, 67, 45, 60, 93, 29, 96, 20, 85, 75, 73, 1, 71, 1, 98, 47,
  54,
];
const phasesByCount = new Map([[1, [0]]]);

export function startPhases(count: number): number[] {
  const known = phasesByCount.get(count);
  if (known) return known;
  const random = createRandom(count);
  for (let skipped = BEST_SETS[count - 2] * count; skipped > 0; skipped--) random();
  const phases = Array.from({ length: count }, random);
  phasesByCount.set(count, phases);
  return phases;
}

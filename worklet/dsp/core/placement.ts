// Where each voice of a unison stack sits: its pitch, its start phase and its place between the speakers.
import { createRandom } from './random.ts';

export const MAX_UNISON = 32;

export class Placement {
  /** The voice's frequency over the node's. */
  ratio = 1;
  startCycles = 0;
  /** Gains for the left (or only) and the right output. */
  readonly gains = Float64Array.of(1, 1);

  /** `coherent` scales the stack so that its peak is one voice's. Otherwise its power is. */
  place(index: number, { count, spread, width }: Unison, coherent: boolean): void {
    const position = count > 1 ? (2 * index) / (count - 1) - 1 : 0;
    this.ratio = 2 ** ((position * spread) / 2400);
    this.startCycles = startPhases(count)[index];
    // Alternate pairs swap sides, so that neither side gets all the flat voices.
    const pan = width * position * (Math.min(index, count - 1 - index) % 2 ? -1 : 1);
    this.gains[0] = coherent ? (1 - pan) / count : Math.sqrt((1 - pan) / count);
    this.gains[1] = coherent ? (1 + pan) / count : Math.sqrt((1 + pan) / count);
  }
}

const CANDIDATES = 100;
const PARTIALS = 4;
const phasesByCount = new Map([[1, [0]]]);

/**
 * Equal phases open with a spike, evenly spaced ones cancel, and both then sweep. So of some seeded random sets, this
 * takes the one whose first partials start nearest to their long-term level.
 */
function startPhases(count: number): number[] {
  let best = phasesByCount.get(count);
  if (best) return best;
  best = [];
  const random = createRandom(count);
  let leastError = Number.POSITIVE_INFINITY;
  for (let i = 0; i < CANDIDATES; i++) {
    const phases = Array.from({ length: count }, random);
    let error = 0;
    for (let k = 1; k <= PARTIALS && error < leastError; k++) {
      let cos = 0;
      let sin = 0;
      for (let v = 0; v < count; v++) {
        cos += Math.cos(2 * Math.PI * k * phases[v]);
        sin += Math.sin(2 * Math.PI * k * phases[v]);
      }
      error += (((cos * cos + sin * sin) / count - 1) / k) ** 2;
    }
    if (error < leastError) [best, leastError] = [phases, error];
  }
  phasesByCount.set(count, best);
  return best;
}

export interface Unison {
  /** Voices, 1 to 32. */
  count: number;
  /** Cents from the lowest voice to the highest, up to 2400. */
  spread: number;
  /** Stereo width, 0 to 1. At 0 the output is mono. */
  width: number;
}

// Finds the length of the cycles in a file that does not state it, by cutting the samples at each usual length.
// At the right one, neighbouring slices are alike or the wave breaks between them, and a slice loops at least as smoothly
// as it runs on into the next. A recording runs on smoothly everywhere, and its slices do not loop.
// It cannot find a length that is not a power of two, nor that of unrelated cycles of noise. The thresholds are fitted to
// the tables and recordings of cycle-length.test.ts.
import { MAX_CYCLE_LENGTH, MAX_CYCLES } from '../settings/cycles.ts';

const SHORTEST = 256;
const COMMONEST = 2048;
const LONGEST = 4096;
/** Above `LONGEST` samples, a wave that crosses its mean more often than this must loop to count as one cycle. */
const MAX_CROSSINGS = 16;
const PROBES = 1001;
/** A prime, so that the probes fall on all parts of a cycle. */
const PROBE_STEP = 104729;

function meanOf(count: number, term: (i: number) => number): number {
  let sum = 0;
  for (let i = 0; i < count; i++) sum += term(i);
  return sum / count;
}

/** The sixth difference, which is near 0 for any smooth wave, however steep, and large at a jump or a corner. */
const DIFFERENCE = [1, -6, 15, -20, 15, -6, 1];

/** How far the wave is from smooth, if it runs up to `end` and goes on from `start`. A jump gives about its height. */
function roughness(x: Float32Array, end: number, start = end): number {
  const from = (first: number) =>
    DIFFERENCE.reduce((sum, weight, i) => sum + weight * x[first + i + (first + i < 0 ? end : start)], 0);
  return Math.hypot(from(-4), from(-3)) / 14;
}

function powerOf(x: Float32Array): number {
  const offset = meanOf(x.length, (i) => x[i]);
  return meanOf(x.length, (i) => (x[i] - offset) ** 2) + 1e-12;
}

/** The length, or undefined if the samples do not show one. */
export function guessCycleLength(x: Float32Array): number | undefined {
  const size = x.length;
  if (size <= SHORTEST) return size;
  const level = Math.sqrt(powerOf(x));
  // The median, which leaves out the wave's own edges.
  const probes = Float32Array.from({ length: PROBES }, (_, i) => roughness(x, 4 + ((i * PROBE_STEP) % (size - 7))));
  const usualRoughness = probes.sort()[PROBES >> 1];
  const floor = usualRoughness + level / 10000;
  /** From -1 to 1, and near 0 if both are smooth. */
  const contrast = (a: number, b: number) => (a - b) / (a + b + floor);

  let best: { length: number; distance: number } | undefined;
  for (let length = SHORTEST; length <= LONGEST && length < size && size % length === 0; length *= 2) {
    const count = size / length;
    const power = meanOf(count, (n) => powerOf(x.subarray(n * length, (n + 1) * length)));
    // Between neighbours: 0 if they are the same, and 1 if they are unrelated.
    const distances = Array.from(
      { length: count - 1 },
      (_, n) => meanOf(length, (i) => (x[n * length + i] - x[(n + 1) * length + i]) ** 2) / (2 * power),
    );
    const distance = meanOf(count - 1, (n) => distances[n]);
    // If nothing changes, a short file is one cycle of a high harmonic.
    if (size <= LONGEST && distance < 1e-3) return size;
    if (count <= MAX_CYCLES && distance < 1e-9) return length;
    // Slices that are the same in pairs are the halves of cycles with only even partials.
    const pairs = count >> 1;
    if (length < COMMONEST && count % 2 === 0 && meanOf(pairs, (n) => distances[2 * n]) <= distance / 100) continue;

    const seams = distances.map((_, n) => {
      const at = (n + 1) * length;
      const join = roughness(x, at);
      const loop = Math.min(roughness(x, at, at - length), roughness(x, at + length, at));
      return { loops: contrast(join, loop), breaks: contrast(join, usualRoughness) };
    });
    const loops = meanOf(count - 1, (n) => seams[n].loops);
    const breaks = meanOf(count - 1, (n) => seams[n].breaks);
    // The seams that twice the length does not have. If this length is too short, they lie inside cycles.
    const ownLoops = meanOf(pairs, (n) => seams[2 * n].loops);
    const score = 1 - distance + loops + Math.max(0, breaks);
    // Few seams prove little, either way.
    const doubt = 1 / Math.sqrt(pairs);
    const isNoisy = usualRoughness > level / 4;
    if (ownLoops < -0.1 - doubt / 5 || score < 0.35 + doubt / 2 || (isNoisy && distance > 0.5)) continue;
    // The shortest that fits wins, unless a longer one repeats far better.
    if (!best || distance < best.distance / 4) best = { length, distance };
  }
  if (best || size > MAX_CYCLE_LENGTH) return best?.length;

  const offset = meanOf(size, (i) => x[i]);
  const crossings = x.filter((value, i) => value > offset !== x[i + 1] > offset).length;
  const isLoop = usualRoughness < level / 100 && roughness(x, size, 0) < 3 * floor;
  return size <= LONGEST || crossings <= MAX_CROSSINGS || isLoop ? size : undefined;
}

// An impulse train that is exactly band-limited: a series of cosines that stops below Nyquist.
import { CHUNK_FRAMES } from '../../core/limits.ts';

/** Below 5.9 Hz at 48 kHz the train has fewer partials than would fit. It bounds the work of seating an integrator. */
export const MAX_PARTIALS = 4096;

/** What a train is made from, for each frame. Shared, as only one voice renders at a time. */
export const train = {
  phases: new Float64Array(CHUNK_FRAMES),
  speeds: new Float64Array(CHUNK_FRAMES),
  counts: new Int32Array(CHUNK_FRAMES),
  duties: new Float64Array(CHUNK_FRAMES),
};

/** Fills `speeds`, and `counts` with the partials strictly below Nyquist. The paper's M would put one on it. */
export function countPartials(steps: Float64Array, from: number, to: number, most: number): void {
  const { speeds, counts } = train;
  for (let i = from; i < to; i++) {
    speeds[i] = Math.abs(steps[i]);
    counts[i] = Math.min(most, Math.ceil(0.5 / speeds[i] - 1e-9) - 1);
  }
}

/** In cycles for each frame: from 20.4 kHz at 48 kHz. */
export const FADE_WIDTH = 0.075;

/** A smooth step from 0 to 1. */
export const topWeight = (x: number): number => (x >= 1 ? 1 : x > 0 ? x * x * x * (10 + x * (6 * x - 15)) : 0);

/** The top partial fades on its last stretch to Nyquist, so that it does not pop in a glide. */
export function fadeTop(weights: Float64Array, from: number, to: number): void {
  const { speeds, counts } = train;
  for (let i = from; i < to; i++)
    weights[i] = topWeight((0.5 - counts[i] * speeds[i]) / Math.min(speeds[i], FADE_WIDTH));
}

export interface Series {
  /** Writes twice the sum of the weighted cosines at `phases`: a train of unit area for each cycle, without its DC. */
  write(samples: Float64Array, from: number, to: number): void;
  /** Writes that train, and to `delayed` the same train `duties` later. Without this, `write` is called twice. */
  writePair?(samples: Float64Array, delayed: Float64Array, from: number, to: number, isHalf: boolean): void;
  /** Fills `weights[1]` to `weights[counts[frame]]`. Without this, all are 1. */
  weigh?(weights: Float64Array, frame: number): void;
  /** For a series that ends abruptly: each partial's level against the one below. Its top partial is faded for it. */
  readonly rolloff?: number;
  readonly mostPartials: number;
}

// A smooth wave that can be read at any phase, and the plainest one: the sine.
import { CHUNK_FRAMES } from '../../core/engine.ts';

/** What a cycle reads and writes. Shared, as only one voice draws at a time. */
export const reading = {
  phases: new Float64Array(CHUNK_FRAMES),
  /** Cycles for each frame, which decide how many partials fit below Nyquist. */
  speeds: new Float64Array(CHUNK_FRAMES),
  values: new Float64Array(CHUNK_FRAMES),
  /** The value and four derivatives by phase. */
  derivatives: new Float64Array(5),
};

export interface Cycle {
  /** Fills `values` from `phases` and `speeds`. */
  read(frames: number): void;
  /** Fills `derivatives` for one frame of `phases` and `speeds`. */
  differentiate(frame: number): void;
}

const TURN = 2 * Math.PI;

/** Writes sin(2 pi x) for each x: a Taylor series on a quarter cycle, good to 7e-12 and faster than Math.sin. */
export function sines(cycles: Float64Array, results: Float64Array, frames: number): void {
  for (let i = 0; i < frames; i++) {
    const shifted = cycles[i] + 0.25;
    const x = TURN * (0.25 - Math.abs(shifted - Math.floor(shifted) - 0.5));
    const s = x * x;
    const f = s * s;
    const low = 1 - s * (1 / 6) + f * (1 / 120 - s * (1 / 5040));
    const high = 1 / 362880 - s * (1 / 39916800) + f * (1 / 6227020800 - s * (1 / 1307674368000));
    results[i] = x * (low + f * f * high);
  }
}

export const SINE: Cycle = {
  read: (frames) => sines(reading.phases, reading.values, frames),
  differentiate(frame) {
    const { derivatives } = reading;
    derivatives[0] = Math.sin(TURN * reading.phases[frame]);
    derivatives[1] = TURN * Math.cos(TURN * reading.phases[frame]);
    for (let k = 2; k < derivatives.length; k++) derivatives[k] = -TURN * TURN * derivatives[k - 2];
  },
};

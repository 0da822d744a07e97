// The low-pass kernel that stands in for each impulse (Pekonen, Eq. 6), as a piecewise cubic in continuous time.

import { defaultKernelAt, defaultTaps } from '../dsp/engines/default-kernel.ts';
import { sinc } from '../dsp/math/windows.ts';
import type { Kernel } from '../settings/kernel.ts';

/** A kernel of unit area, centred on zero. */
export interface Pulse {
  /** The frames that it spans (N). */
  taps: number;
  /** Pieces for each frame (M). Even. */
  phases: number;
  /** For each piece, the four coefficients of a cubic over 0 to 1, the constant first. */
  pieces: Float64Array;
}

/** Writes the cubic that has these values and slopes at 0 and 1. */
export function setHermite(pieces: Float64Array, piece: number, from: number, to: number, slopes: [number, number]) {
  const rise = to - from;
  pieces[4 * piece] = from;
  pieces[4 * piece + 1] = slopes[0];
  pieces[4 * piece + 2] = 3 * rise - 2 * slopes[0] - slopes[1];
  pieces[4 * piece + 3] = slopes[0] + slopes[1] - 2 * rise;
}

/** The mean of one piece. */
export const meanOf = (pieces: Float64Array, piece: number): number =>
  pieces[4 * piece] + pieces[4 * piece + 1] / 2 + pieces[4 * piece + 2] / 3 + pieces[4 * piece + 3] / 4;

function normalized(taps: number, phases: number, pieces: Float64Array): Pulse {
  let area = 0;
  for (let i = 0; i < taps * phases; i++) area += meanOf(pieces, i) / phases;
  return { taps, phases, pieces: pieces.map((value) => value / area) };
}

/** Cubic pieces at 32 phases err by less than -145 dB, in an eighth of the room that straight lines would need. */
const PHASES = 32;

/** The most frames that an edge of any wave touches. For a running integrator a table is up to two frames wider. */
export const widestPulse = (sampleRate: number, kernel?: Kernel): number =>
  kernel ? kernel.taps + 2 : defaultTaps(sampleRate, true);

export function defaultPulse(sampleRate: number, forImpulses: boolean): Pulse {
  const taps = defaultTaps(sampleRate, forImpulses);
  const count = taps * PHASES;
  // The kernel is even, so one side will do. Slopes come from five-point differences, one-sided at the end.
  const side = new Float64Array(count / 2 + 1).map((_, i) => defaultKernelAt(sampleRate, forImpulses, i / PHASES));
  const at = (i: number) => side[Math.abs(i - count / 2)];
  const slopeAt = (i: number) =>
    i < 2
      ? at(i + 1) - at(i)
      : i > count - 2
        ? at(i) - at(i - 1)
        : (8 * (at(i + 1) - at(i - 1)) - at(i + 2) + at(i - 2)) / 12;
  const pieces = new Float64Array(4 * count);
  for (let i = 0; i < count; i++) setHermite(pieces, i, at(i), at(i + 1), [slopeAt(i), slopeAt(i + 1)]);
  return normalized(taps, PHASES, pieces);
}

/** A designed table, joined by straight lines as in the paper. */
export function tablePulse({ taps, oversampling, samples }: Kernel): Pulse {
  const split = oversampling % 2 ? 2 : 1;
  const pieces = new Float64Array(4 * taps * oversampling * split);
  for (let i = 0; i < pieces.length / 4; i++) {
    const at = Math.floor(i / split);
    pieces[4 * i + 1] = (samples[at + 1] - samples[at]) / split;
    pieces[4 * i] = samples[at] + (i % split) * pieces[4 * i + 1];
  }
  return normalized(taps, oversampling * split, pieces);
}

/** The kernel's gain at a frequency in cycles for each frame. */
export function pulseGain({ taps, phases, pieces }: Pulse, frequency: number): number {
  let sum = 0;
  for (let i = 0; i < taps * phases; i++) {
    sum += meanOf(pieces, i) * Math.cos(2 * Math.PI * frequency * ((i + 0.5) / phases - taps / 2));
  }
  return sum / phases / sinc(frequency / phases);
}

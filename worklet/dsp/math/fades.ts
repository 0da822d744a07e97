// How a series fades its highest partials, so that they do not pop as a glide takes them past Nyquist.
import { clamp } from './functions.ts';
import type { f64 } from './types.ts';

/** In cycles for each frame: from 20.4 kHz at 48 kHz. */
export const FADE_WIDTH: f64 = 0.075;

/** The top partial's weight in SincM and DSF: a smooth step from 0, at Nyquist, to 1, where its fade begins. */
export function topWeight(x: f64): f64 {
  return x >= 1 ? 1 : x > 0 ? x * x * x * (10 + x * (6 * x - 15)) : 0;
}

/** Any partial's weight in the additive engine, at a frequency in cycles for each frame. */
export function fadeAt(frequency: f64): f64 {
  const x = clamp((0.5 - frequency) * (1 / FADE_WIDTH), 0, 1);
  return x * x * (3 - 2 * x);
}

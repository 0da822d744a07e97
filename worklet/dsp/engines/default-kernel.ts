// The default kernel: a Kaiser-windowed sinc whose stopband begins where aliases would fold below 20 kHz. Below 48 kHz
// that leaves less room for the transition, so it is longer. So it is for impulses, whose partials do not fall.
import type { f64, i32 } from '../math/types.ts';
import { kaiser, sinc } from '../math/windows.ts';

const AUDIBLE_HZ = 20000;

/** The frames that it spans. */
export function defaultTaps(sampleRate: f64, forImpulses: boolean): i32 {
  return (sampleRate >= 48000 ? 32 : sampleRate >= 44100 ? 48 : 64) + (forImpulses ? 12 : 0);
}

/** Where its stopband begins, in cycles for each frame. */
export function defaultStopband(sampleRate: f64): f64 {
  return Math.max(0.5, 1 - AUDIBLE_HZ / Math.min(sampleRate, 48000));
}

/** Its value so many frames from its middle, at no particular scale. */
export function defaultKernelAt(sampleRate: f64, forImpulses: boolean, frames: f64): f64 {
  const taps = defaultTaps(sampleRate, forImpulses);
  const beta = forImpulses ? 14.0 : taps === 32 ? 11.0 : 12.5;
  const cutoff = defaultStopband(sampleRate) - Math.sqrt(beta * beta + Math.PI * Math.PI) / (Math.PI * taps) - 0.001;
  return kaiser(beta, (2 * frames) / taps) * sinc(2 * cutoff * frames);
}

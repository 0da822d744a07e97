// The gains before and after the ladder, which the panel also draws its curve with.
import { pow } from './functions.ts';
import type { f64 } from './types.ts';

/** With no drive, a full-level saw just meets the saturator's knee. */
const LEAST_GAIN = 0.5;
/** The output is made up so that an input of this size keeps its level at any drive. */
const USUAL_LEVEL = 0.5;
/** Feedback would take 14 dB off the bass at a resonance of 1. This gives back 8. */
const BASS_RETURN = 1.5;

/** The settled output for a steady input, by bisection of y = saturated(input - feedback y). */
function settledAt(input: f64, feedback: f64): f64 {
  let output = 0.5;
  for (let step = 0.25; step > 1e-9; step /= 2) {
    const x = input - feedback * output;
    output += x > output * Math.sqrt(1 + x * x) ? step : -step;
  }
  return output;
}

/** `drive` is in decibels. */
export function inputGainOf(drive: f64): f64 {
  return LEAST_GAIN * pow(10, drive / 20);
}

export function outputGainOf(resonance: f64, inputGain: f64): f64 {
  const rise = settledAt(USUAL_LEVEL * inputGain, 4 * resonance) / settledAt(USUAL_LEVEL * LEAST_GAIN, 4 * resonance);
  return (1 + BASS_RETURN * resonance) / (LEAST_GAIN * rise);
}

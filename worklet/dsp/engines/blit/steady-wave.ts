// Closed forms for a wave of impulse trains at one pitch and duty, which let filters start as if it had always played.
import { cosCycles, fraction, sinCycles, TURN } from '../../math/functions.ts';
import type { f64 } from '../../math/types.ts';
import type { Wave } from '../waves.ts';

const LOW_PASS_PARTIALS = 96;

/** The mean of the wave without its DC, from `phaseCycles` over `spanCycles`. */
export function meanOfTrains(wave: Wave, duty: f64, phaseCycles: f64, spanCycles: f64): f64 {
  const span = Math.abs(spanCycles) < 1e-4 ? 1e-4 : spanCycles;
  let sum = 0.0;
  for (let i = 0; i < 2 * wave.trains.length && wave.order > 0; i++) {
    const train = wave.trains[i >> 1];
    const u = fraction(phaseCycles + train.offset + train.dutyShare * duty + (i & 1 ? span : 0));
    // The next integral of the train: a Bernoulli polynomial.
    const integral = wave.order === 1 ? (u * (1 - u)) / 2 : u * (u * (0.25 - u / 6) - 1.0 / 12);
    sum += (i & 1 ? train.weight : -train.weight) * integral;
  }
  return sum / span / (wave.order === 2 ? duty * (1 - duty) : 1);
}

/** The wave without its DC, through a one-pole low-pass. `pitchOverCorner` is negative when the wave runs backwards. */
export function lowPassed(wave: Wave, duty: f64, phaseCycles: f64, pitchOverCorner: f64): f64 {
  let sum = 0.0;
  for (let t = 0; t < wave.trains.length; t++) {
    const train = wave.trains[t];
    const turnCos = cosCycles(phaseCycles + train.offset + train.dutyShare * duty);
    const turnSin = sinCycles(phaseCycles + train.offset + train.dutyShare * duty);
    for (let k = 1, cos = 1.0, sin = 0.0; k <= LOW_PASS_PARTIALS; k++) {
      const next = cos * turnCos - sin * turnSin;
      sin = sin * turnCos + cos * turnSin;
      cos = next;
      const x = k * pitchOverCorner;
      const omega = TURN * k;
      const partial = wave.order === 1 ? (sin - x * cos) / omega : -(cos + x * sin) / (omega * omega);
      sum += (2 * train.weight * partial) / (1 + x * x);
    }
  }
  return sum / (wave.order === 2 ? duty * (1 - duty) : 1);
}

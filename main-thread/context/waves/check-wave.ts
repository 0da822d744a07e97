// A custom wave as the page gives it, checked and copied.
import { describe, warnUnknownKeys } from '../../../worklet/settings/check.ts';
import {
  type CheckedCoefficients,
  readCoefficients,
  type WaveCoefficients,
} from '../../../worklet/settings/custom-wave.ts';
import { type CheckedCycles, readCycles, type WaveCycles } from '../../../worklet/settings/cycles.ts';
import { isPeriodicWave } from './native-wave.ts';

export type CustomWave = PeriodicWave | WaveCoefficients | WaveCycles;
export type PlainWave = CheckedCoefficients | CheckedCycles;
export type CheckedWave = PeriodicWave | PlainWave;

/** These never reach the page, and so never change. */
const checked = new WeakSet<object>();
/** The last copy of each of the page's lists of cycles. Many nodes may be given one table, and they share its copy. */
const copies = new WeakMap<object, CheckedCycles>();

function isSameCycle(samples: ArrayLike<number> | undefined, copy: Float32Array): boolean {
  if (samples?.length !== copy.length) return false;
  for (let i = 0; i < copy.length; i++) {
    const value = samples[i];
    if (typeof value !== 'number' || Math.fround(value) !== copy[i]) return false;
  }
  return true;
}

function checkCycles(wave: WaveCycles): CheckedCycles {
  const { cycles } = wave;
  const known = copies.get(cycles);
  // The page may have written to its arrays since.
  if (known && known.cycles.length === cycles.length && known.cycles.every((copy, i) => isSameCycle(cycles[i], copy))) {
    warnUnknownKeys('a wave of cycles', wave, ['cycles']);
    return known;
  }
  const copy = readCycles(wave);
  copies.set(cycles, copy);
  return copy;
}

export function checkWave(wave: CustomWave): CheckedWave {
  if (isPeriodicWave(wave) || checked.has(wave)) return wave;
  const given: object = Object(wave);
  if (!('real' in given || 'imag' in given || 'cycles' in given)) {
    const forms = 'a PeriodicWave or { real, imag } or { cycles }';
    throw new TypeError(`periodicWave must be ${forms}, but is ${describe(wave)}.`);
  }
  const copy = 'cycles' in given ? checkCycles(given as WaveCycles) : readCoefficients(given as WaveCoefficients);
  checked.add(copy);
  return copy;
}

/** The partials of all its cycles, with which the time and memory for its tables grow. */
export const termsOf = (wave: PlainWave): number =>
  'cycles' in wave ? (wave.cycles.length * wave.cycles[0].length) / 2 : wave.real.length;

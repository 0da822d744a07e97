// A custom wave as samples: one cycle, or several that `position` moves through.
import { describe, warnUnknownKeys } from './check.ts';

export const MAX_CYCLES = 256;
export const MIN_CYCLE_LENGTH = 4;
export const MAX_CYCLE_LENGTH = 8192;
export const MAX_SAMPLE = 1e6;

export interface WaveCycles {
  /** 1 to 256 cycles of samples, all of one length, from 4 to 8,192. */
  cycles: readonly ArrayLike<number>[];
}

export interface CheckedCycles {
  cycles: Float32Array[];
}

export const hasCycles = (wave: unknown): wave is WaveCycles =>
  typeof wave === 'object' && wave !== null && 'cycles' in wave;

function lengthOf(name: string, list: ArrayLike<unknown>, items: string, least: number, most: number): number {
  if (typeof list !== 'object' || typeof list?.length !== 'number')
    throw new TypeError(`${name} must be an array of ${items}, but is ${describe(list)}.`);
  if (list.length >= least && list.length <= most) return list.length;
  throw new RangeError(`${name} must hold ${least} to ${most} ${items}, but holds ${list.length}.`);
}

function readCycle(name: string, samples: ArrayLike<number>, length: number): Float32Array {
  if (lengthOf(name, samples, 'samples', MIN_CYCLE_LENGTH, MAX_CYCLE_LENGTH) !== length)
    throw new RangeError(`${name} must be as long as cycles[0], ${length} samples, but holds ${samples.length}.`);
  const copy = new Float32Array(length);
  for (let i = 0; i < length; i++) {
    const value = samples[i];
    if (typeof value !== 'number' || !(Math.abs(value) <= MAX_SAMPLE))
      throw new TypeError(`${name}[${i}] must be a number within ±${MAX_SAMPLE}, but is ${describe(value)}.`);
    copy[i] = value;
  }
  return copy;
}

/** Checks and copies the samples. */
export function readCycles(wave: WaveCycles): CheckedCycles {
  const { cycles } = wave;
  warnUnknownKeys('a wave of cycles', wave, ['cycles']);
  lengthOf('cycles', cycles, 'cycles', 1, MAX_CYCLES);
  return { cycles: Array.from(cycles, (samples, i) => readCycle(`cycles[${i}]`, samples, cycles[0]?.length)) };
}

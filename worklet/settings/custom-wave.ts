// A custom wave's Fourier coefficients, which mean what they do for a Web Audio PeriodicWave.
import { describe, warnUnknownKeys } from './check.ts';

export const WAVE_KEYS = ['real', 'imag', 'disableNormalization'];

export const MAX_COEFFICIENTS = 16384;

const MAX_COEFFICIENT = 1e6;

export interface WaveCoefficients {
  /** Cosine terms. The first, DC, is ignored. */
  real?: ArrayLike<number>;
  /** Sine terms. */
  imag?: ArrayLike<number>;
  disableNormalization?: boolean;
}

export interface CheckedCoefficients {
  real: Float64Array;
  imag: Float64Array;
  disableNormalization: boolean;
}

function readTerms(name: string, terms: ArrayLike<number> | undefined): Float64Array | undefined {
  if (terms === undefined) return undefined;
  if (typeof terms !== 'object' || typeof terms?.length !== 'number') {
    throw new TypeError(`${name} must be an array of numbers, but is ${describe(terms)}.`);
  }
  if (terms.length < 2 || terms.length > MAX_COEFFICIENTS) {
    const message = `${name} must hold 2 to ${MAX_COEFFICIENTS} coefficients, but holds ${terms.length}.`;
    throw new DOMException(message, 'IndexSizeError');
  }
  const copy = new Float64Array(terms.length);
  for (let i = 0; i < copy.length; i++) {
    const value = terms[i];
    if (typeof value !== 'number' || !(Math.abs(value) <= MAX_COEFFICIENT)) {
      throw new TypeError(`${name}[${i}] must be a number within ±${MAX_COEFFICIENT}, but is ${describe(value)}.`);
    }
    copy[i] = value;
  }
  return copy;
}

/** Checks and copies the coefficients. A missing array is zeros, and with both missing the wave is a sine. */
export function readCoefficients(wave: WaveCoefficients): CheckedCoefficients {
  warnUnknownKeys('a custom wave', wave, WAVE_KEYS);
  const [cosines, sines] = [readTerms('real', wave.real), readTerms('imag', wave.imag)];
  const real = cosines ?? new Float64Array(sines?.length ?? 2);
  const imag = sines ?? (cosines ? new Float64Array(cosines.length) : Float64Array.of(0, 1));
  if (real.length !== imag.length) {
    const message = `real and imag must have the same length, but hold ${real.length} and ${imag.length}.`;
    throw new DOMException(message, 'IndexSizeError');
  }
  return { real, imag, disableNormalization: Boolean(wave.disableNormalization) };
}

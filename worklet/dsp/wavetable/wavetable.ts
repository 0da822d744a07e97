// Builds band-limited tables from Fourier coefficients, which mean what they do for a Web Audio PeriodicWave.
// Each table adds 9% more partials to the one before, so the reader keeps everything below 0.42 of the sample rate.
import { describe, warnUnknownKeys } from '../check.ts';
import { fft } from '../math/fft.ts';

export const WAVE_KEYS = ['real', 'imag', 'disableNormalization'];
export const MAX_COEFFICIENTS = 16384;
const MAX_COEFFICIENT = 1e6;
export const LEVEL_RATIO = 1.09;
/** More partials than this fit only below 24 Hz, where coarser steps save most of the memory. */
const FINE_PARTIALS = 1024;
/** Points for each cycle of the top partial. With 24, a cubic B-spline's images are 109 dB below it. */
const POINTS = 24;

export interface WaveCoefficients {
  /** Cosine terms. The first, DC, is ignored. */
  real?: ArrayLike<number>;
  /** Sine terms. */
  imag?: ArrayLike<number>;
  disableNormalization?: boolean;
}

/** Tables for one custom wave. Plain data, so it can be posted to another thread. */
export interface Wavetable {
  /** From the fewest partials to the most. The first is silent. */
  levels: WavetableLevel[];
}

interface WavetableLevel {
  partials: number;
  meanSquare: number;
  /** B-spline coefficients for one cycle, with one more before it and three after. */
  points: Float32Array;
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
  return Float64Array.from(terms, (value, i) => {
    if (typeof value === 'number' && Math.abs(value) <= MAX_COEFFICIENT) return value;
    throw new TypeError(`${name}[${i}] must be a number within ±${MAX_COEFFICIENT}, but is ${describe(value)}.`);
  });
}

/** Checks and copies the coefficients. A missing array is zeros, and with both missing the wave is a sine. */
export function readCoefficients(wave: WaveCoefficients) {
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

export function createWavetable(wave: WaveCoefficients): Wavetable {
  const { real, imag, disableNormalization } = readCoefficients(wave);
  let top = real.length - 1;
  while (top > 1 && real[top] === 0 && imag[top] === 0) top--;

  const cycleOf = (partials: number, size: number, gain: (k: number) => number) => {
    const [samples, spare] = [new Float64Array(size), new Float64Array(size)];
    for (let k = 1; k <= partials; k++) [samples[k], spare[k]] = [real[k] * gain(k), imag[k] * gain(k)];
    fft(samples, spare);
    return samples;
  };
  const sizeFor = (partials: number) => 2 ** Math.ceil(Math.log2(Math.min(POINTS * Math.max(partials, 4), 2 ** 17)));
  const peak = cycleOf(top, Math.max(4096, sizeFor(top)), () => 1).reduce((most, x) => Math.max(most, Math.abs(x)), 0);
  const scale = disableNormalization || peak < 1e-300 ? 1 : 1 / peak;

  const levels: WavetableLevel[] = [{ partials: 0, meanSquare: 0, points: new Float32Array(5) }];
  for (let partials = 0, meanSquare = 0; partials < top; ) {
    const next = Math.floor(partials * (partials < FINE_PARTIALS ? LEVEL_RATIO : 1.5));
    for (const end = Math.min(top, Math.max(partials + 1, next)); partials < end; ) {
      partials++;
      meanSquare += ((scale * real[partials]) ** 2 + (scale * imag[partials]) ** 2) / 2;
    }
    const size = sizeFor(partials);
    // The spline droops by sinc^4, so each partial is raised by as much.
    const cycle = cycleOf(partials, size, (k) => scale * ((Math.PI * k) / size / Math.sin((Math.PI * k) / size)) ** 4);
    const points = new Float32Array(size + 4).map((_, i) => cycle[(i - 1) & (size - 1)]);
    levels.push({ partials, meanSquare, points });
  }
  return { levels };
}

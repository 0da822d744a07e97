// Builds band-limited tables from Fourier coefficients, which mean what they do for a Web Audio PeriodicWave.
// Each table adds 9% more partials to the one before, so the reader keeps everything below 0.42 of the sample rate.

import { describe, warnUnknownKeys } from '../../core/check.ts';
import { sumSeries } from '../../core/fft.ts';
import { LEVEL_RATIO, type Wavetable, type WavetableLevel } from '../../core/wavetable.ts';

export const WAVE_KEYS = ['real', 'imag', 'disableNormalization'];
export const MAX_COEFFICIENTS = 16384;
const MAX_COEFFICIENT = 1e6;
/** More partials than this fit only below 24 Hz, where coarser steps save most of the memory. */
const FINE_PARTIALS = 1024;
/** Points for each cycle of the top partial. With 24, a cubic B-spline's images are 109 dB below it. */
const POINTS = 24;
/** A table needs fewer where its top partials are weak: enough to keep each image this far below the strongest, -130 dB. */
const IMAGE_LEVEL = 3e-7;
const MIN_SIZE = 128;
const MAX_SIZE = 131072;
/** The points in which every browser seeks a wave's peak at 44.1 and 48 kHz. */
const USUAL_PEAK_POINTS = 4096;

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

function peakOf(cycle: Float64Array): number {
  let peak = 0;
  for (let i = 0; i < cycle.length; i++) peak = Math.max(peak, Math.abs(cycle[i]));
  return peak;
}

/** One cycle of B-spline coefficients. The spline droops by sinc^4, so each partial is raised by as much. */
function splineOf({ real, imag }: CheckedCoefficients, partials: number, size: number, work: Float64Array[]) {
  const [cosines, sines] = work;
  for (let k = 1; k <= partials; k++) {
    const angle = (Math.PI * k) / size;
    const lift = angle / Math.sin(angle);
    const gain = lift * lift * lift * lift;
    cosines[k] = real[k] * gain;
    sines[k] = imag[k] * gain;
  }
  return sumSeries(cosines, sines, partials, size);
}

function pointsOf(cycle: Float64Array, scale: number): Float32Array {
  const points = new Float32Array(cycle.length + 4);
  for (let i = 0; i < points.length; i++) points[i] = scale * cycle[(i - 1) & (cycle.length - 1)];
  return points;
}

/**
 * Normalizes as the specification does: by the largest of `peakPoints` samples of the partials that fit in them. That
 * misses the true peak of a bright wave by decibels, and so decides how loud it is.
 */
export function buildWavetable(wave: CheckedCoefficients, peakPoints = USUAL_PEAK_POINTS): Wavetable {
  const { real, imag, disableNormalization } = wave;
  let top = real.length - 1;
  while (top > 1 && real[top] === 0 && imag[top] === 0) top--;
  const nativePartials = Math.min(top, peakPoints / 2 - 1);
  const nativePeak = peakOf(sumSeries(real, imag, nativePartials, peakPoints));
  const work = [new Float64Array(top + 1), new Float64Array(top + 1)];

  const levels: WavetableLevel[] = [{ partials: 0, meanSquare: 0, points: new Float32Array(5) }];
  // Partial k, of amplitude a, has an image of a (k / (size - k))^4. `reach` is the largest k a^(1/4) so far.
  for (let partials = 0, meanSquare = 0, strongest = 0, reach = 0; partials < top; ) {
    const next = Math.floor(partials * (partials < FINE_PARTIALS ? LEVEL_RATIO : 1.5));
    for (const end = Math.min(top, Math.max(partials + 1, next)); partials < end; ) {
      partials++;
      const square = real[partials] ** 2 + imag[partials] ** 2;
      meanSquare += square / 2;
      strongest = Math.max(strongest, Math.sqrt(square));
      reach = Math.max(reach, partials * square ** (1 / 8));
    }
    const enough = partials + (strongest && reach / (IMAGE_LEVEL * strongest) ** (1 / 4));
    const least = Math.max(MIN_SIZE, 4 * partials, Math.min(enough, POINTS * partials));
    const cycle = splineOf(wave, partials, Math.min(MAX_SIZE, 2 ** Math.ceil(Math.log2(least))), work);
    // Browsers drop the further partials, which fit only at the very lowest pitches. Here they count towards the peak.
    const peak = partials > nativePartials ? Math.max(nativePeak, peakOf(cycle)) : nativePeak;
    const scale = disableNormalization || peak < 1e-150 ? 1 : 1 / peak;
    levels.push({ partials, meanSquare: meanSquare * scale * scale, points: pointsOf(cycle, scale) });
  }
  return { levels };
}

export const createWavetable = (wave: WaveCoefficients): Wavetable => buildWavetable(readCoefficients(wave));

/** What to transfer when posting the tables. */
export const buffersOf = ({ levels }: Wavetable): ArrayBufferLike[] => levels.map(({ points }) => points.buffer);

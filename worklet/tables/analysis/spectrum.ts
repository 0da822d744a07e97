// The spectrum of a tone, and what it says about the tone's partials and its aliasing.

import { fft } from '../../common/fft.ts';
import { kaiser } from '../../common/windows.ts';
import { WAVES } from '../../dsp/engines/waves.ts';
import { checkChoice, checkNumber, warnUnknownKeys } from '../../settings/check.ts';
import { WAVE_TYPES } from '../../settings/waves.ts';

const MAX_SIZE = 65536;
const MIN_SIZE = 256;
/** Side lobes lie below -165 dB, and the main lobe reaches 7 bins to each side. */
const BETA = 22;
export const LOBE_BINS = 9;
const windows = new Map<number, Float64Array>();

export const decibels = (ratio: number): number => 20 * Math.log10(Math.max(ratio, 1e-15));

/** Whether there are bins between the partials' lobes. */
export const canResolve = (binHz: number, fundamentalHz: number): boolean =>
  fundamentalHz > (2 * LOBE_BINS + 2) * binHz;

export interface Spectrum {
  /** The width of a bin. */
  binHz: number;
  /** For each bin from 0 Hz to Nyquist, the amplitude of the sine that would peak there. */
  amplitudes: Float64Array;
  /** The window's noise bandwidth, in bins. */
  noiseBins: number;
}

/** The spectrum of the last 65,536 samples, or of the largest power of two that there is, under a Kaiser window. */
export function spectrum(samples: ArrayLike<number>, sampleRate: number): Spectrum {
  checkNumber('sampleRate', sampleRate, 1);
  const size = Math.min(MAX_SIZE, 2 ** Math.floor(Math.log2(checkNumber('samples.length', samples?.length, MIN_SIZE))));
  const shape = kaiser(BETA);
  const window = windows.get(size) ?? new Float64Array(size).map((_, i) => shape((2 * i) / size - 1));
  windows.set(size, window);
  const [real, imag] = [new Float64Array(size), new Float64Array(size)];
  let [sum, squares] = [0, 0];
  for (let i = 0; i < size; i++) {
    real[i] = samples[samples.length - size + i] * window[i];
    sum += window[i];
    squares += window[i] * window[i];
  }
  fft(real, imag);
  const amplitudes = new Float64Array(size / 2);
  for (let k = 0; k < size / 2; k++) amplitudes[k] = (2 * Math.sqrt(real[k] * real[k] + imag[k] * imag[k])) / sum;
  return { binHz: sampleRate / size, amplitudes, noiseBins: (size * squares) / (sum * sum) };
}

/** The amplitude of the sine at `hz`, from the power in its main lobe. */
export function amplitudeAt({ amplitudes, binHz, noiseBins }: Spectrum, hz: number): number {
  const centre = Math.round(hz / binHz);
  const lobe = amplitudes.subarray(Math.max(0, centre - LOBE_BINS), centre + LOBE_BINS + 1);
  return Math.sqrt(lobe.reduce((sum, amplitude) => sum + amplitude * amplitude, 0) / noiseBins);
}

/** The frequency and amplitude of the strongest component between two frequencies. */
export function strongestPeak(tone: Spectrum, lowHz: number, highHz: number): { hz: number; amplitude: number } {
  const { amplitudes, binHz } = tone;
  const last = Math.min(amplitudes.length - 2, Math.ceil(highHz / binHz));
  let best = Math.max(1, Math.floor(lowHz / binHz));
  for (let k = best; k <= last; k++) if (amplitudes[k] > amplitudes[best]) best = k;
  // The main lobe is nearly a Gaussian, so its logarithm is nearly a parabola.
  const [below, centre, above] = [-1, 0, 1].map((offset) => Math.log(amplitudes[best + offset]));
  const hz = (best + (above - below) / (2 * (2 * centre - below - above))) * binHz;
  return { hz, amplitude: amplitudeAt(tone, best * binHz) };
}

/**
 * The strongest component from 20 Hz to 20 kHz that is not a multiple of `fundamentalHz`, in dB against the strongest
 * that is. NaN for silence, and when the partials lie too close for the spectrum to see between them.
 */
export function aliasLevel({ amplitudes, binHz }: Spectrum, fundamentalHz: number): number {
  const spacing = checkNumber('fundamentalHz', fundamentalHz, 1e-3) / binHz;
  let [wanted, stray] = [0, 0];
  for (let k = Math.ceil(20 / binHz); k < amplitudes.length && k * binHz <= 20000; k++) {
    if (Math.abs(k - spacing * Math.round(k / spacing)) > LOBE_BINS) stray = Math.max(stray, amplitudes[k]);
    else wanted = Math.max(wanted, amplitudes[k]);
  }
  return wanted > 1e-6 && canResolve(binHz, fundamentalHz) ? decibels(stray / wanted) : Number.NaN;
}

export interface PartialErrorOptions {
  type: 'sawtooth' | 'square' | 'triangle' | 'impulse' | 'bipolar-impulse';
  /** Default 0.5. */
  duty?: number;
  /** The highest partial to look at. Default 20,000. */
  topHz?: number;
}

/**
 * How far the worst partial is from the ideal wave's, in dB, both taken against the fundamental. Partials that the
 * duty all but cancels are left out.
 */
export function partialError(tone: Spectrum, fundamentalHz: number, options: PartialErrorOptions): number {
  warnUnknownKeys("partialError's options", options, ['type', 'duty', 'topHz']);
  const { type, duty = 0.5, topHz = 20000 } = options;
  const edgedTypes = WAVE_TYPES.filter((_, index) => WAVES[index].hasEdges);
  const { order, trains } = WAVES[WAVE_TYPES.indexOf(checkChoice('type', type, edgedTypes))];
  const comb = (k: number) => (trains.length > 1 ? Math.abs(Math.sin(Math.PI * k * duty)) : 1);
  const gain = (k: number) => (amplitudeAt(tone, k * fundamentalHz) * k ** order) / comb(k);
  const top = Math.min(topHz, tone.binHz * tone.amplitudes.length) / checkNumber('fundamentalHz', fundamentalHz, 1);
  let worst = 0;
  for (let k = 2; k <= top; k++) if (comb(k) >= 0.1) worst = Math.max(worst, Math.abs(decibels(gain(k) / gain(1))));
  return worst;
}

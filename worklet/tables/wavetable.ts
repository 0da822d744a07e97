// Builds band-limited tables from a custom wave's coefficients.
// Each table adds 9% more partials to the one before, so the reader keeps everything below 0.42 of the sample rate.

import { sumSeries } from '../common/fft.ts';
import { LEVEL_RATIO } from '../dsp/limits.ts';
import { type CheckedCoefficients, readCoefficients, type WaveCoefficients } from '../settings/custom-wave.ts';
import type { Wavetable, WavetableLevel } from '../settings/wavetable.ts';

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

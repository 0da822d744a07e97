// Builds band-limited tables from a custom wave's coefficients, or from its cycles of samples. Each level adds a share
// more partials to the one before, and has as many points as its spline needs to keep their images down.

import { sumSeries } from '../common/fft.ts';
import { LEVEL_RATIO, WIDE_LEVEL_RATIO } from '../dsp/limits.ts';
import { type CheckedCoefficients, readCoefficients, type WaveCoefficients } from '../settings/custom-wave.ts';
import { type CheckedCycles, hasCycles, readCycles, type WaveCycles } from '../settings/cycles.ts';
import type { Wavetable, WavetableLevel } from '../settings/wavetable.ts';
import { type Series, seriesOf } from './partials.ts';

/** More partials than this fit only below 24 Hz, where coarser steps save most of the memory. Several cycles have no more. */
const FINE_PARTIALS = 1024;
/** Points for each cycle of the top partial. With 24, a cubic B-spline's images are 109 dB below it. */
const POINTS = 24;
/** A table needs fewer where its top partials are weak: enough to keep each image at -130 dB. */
const IMAGE_LEVELS = [3e-7];
/** Several cycles get -111 dB throughout, and then -118 as far as the memory goes. */
const WIDE_IMAGE_LEVELS = [2.8e-6, 1.2e-6];
const MIN_SIZE = 128;
const MAX_SIZE = 131072;
const MAX_BYTES = 63e6;
/** The points in which every browser seeks a wave's peak at 44.1 and 48 kHz. */
const USUAL_PEAK_POINTS = 4096;

function peakOf(cycle: Float64Array): number {
  let peak = 0;
  for (let i = 0; i < cycle.length; i++) peak = Math.max(peak, Math.abs(cycle[i]));
  return peak;
}

/** One cycle of B-spline coefficients. The spline droops by sinc^4, so each partial is raised by as much. */
function splineOf({ real, imag }: Series, partials: number, size: number, work: Float64Array[]) {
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

interface Plan {
  partials: number;
  meanSquare: number;
  /** The points beyond `partials` at which the worst image would be as strong as its cycle's strongest partial. */
  reach: number;
}

/** The partials of each level. Wide levels count down from the top, so that the largest two are not nearly the same. */
function partialCounts(top: number, isWide: boolean): number[] {
  const counts = [isWide ? top : 1];
  for (let last = counts[0]; isWide ? last > 1 : last < top; counts.push(last)) {
    if (isWide) last = Math.min(last - 1, Math.ceil(last / WIDE_LEVEL_RATIO));
    else last = Math.min(top, Math.max(last + 1, Math.floor(last * (last < FINE_PARTIALS ? LEVEL_RATIO : 1.5))));
  }
  return isWide ? counts.reverse() : counts;
}

function planLevels(cycles: Series[], top: number): Plan[] {
  const plans = partialCounts(top, cycles.length > 1).map((partials) => ({ partials, meanSquare: 0, reach: 0 }));
  for (const { real, imag } of cycles) {
    let [k, meanSquare, strongest, reach] = [1, 0, 0, 0];
    for (const plan of plans) {
      // Partial k, of amplitude a, has an image of a (k / (size - k))^4. `reach` is the largest k a^(1/4) so far.
      for (; k <= plan.partials; k++) {
        const square = real[k] ** 2 + imag[k] ** 2;
        meanSquare += square / 2;
        strongest = Math.max(strongest, square);
        reach = Math.max(reach, k * Math.sqrt(Math.sqrt(Math.sqrt(square))));
      }
      plan.meanSquare += meanSquare / cycles.length;
      plan.reach = Math.max(plan.reach, strongest && reach / strongest ** (1 / 8));
    }
  }
  return plans;
}

/** Where memory runs out, the highest levels go short: only the lowest notes play those. */
function sizesFor(plans: Plan[], cycleCount: number): number[] {
  const sizeFor = (points: number) => Math.min(MAX_SIZE, 2 ** Math.ceil(Math.log2(Math.max(MIN_SIZE, points))));
  const sizes = plans.map(({ partials }) => sizeFor(4 * partials));
  let spare = MAX_BYTES / (4 * cycleCount) - sizes.reduce((sum, size) => sum + size + 4, 0);
  for (const imageLevel of cycleCount > 1 ? WIDE_IMAGE_LEVELS : IMAGE_LEVELS) {
    for (const [i, { partials, reach }] of plans.entries()) {
      const wanted = sizeFor(Math.min(partials + reach / imageLevel ** (1 / 4), POINTS * partials));
      for (; sizes[i] < wanted && sizes[i] <= spare; sizes[i] *= 2) spare -= sizes[i];
    }
  }
  return sizes;
}

function writePoints(points: Float32Array, at: number, cycle: Float64Array, scale: number): void {
  for (let i = 0; i < cycle.length + 4; i++) points[at + i] = scale * cycle[(i - 1) & (cycle.length - 1)];
}

/**
 * Normalizes as the specification does: by the largest of `peakPoints` samples of the partials that fit in them. That
 * misses the true peak of a bright wave by decibels, and so decides how loud it is. Cycles share the largest peak of any.
 */
export function buildWavetable(wave: CheckedCoefficients | CheckedCycles, peakPoints = USUAL_PEAK_POINTS): Wavetable {
  const cycles = 'cycles' in wave ? seriesOf(wave.cycles, wave.cycles.length > 1 ? FINE_PARTIALS : Infinity) : [wave];
  const keepsLevel = 'real' in wave && wave.disableNormalization;
  let top = cycles[0].real.length - 1;
  while (top > 1 && cycles.every(({ real, imag }) => real[top] === 0 && imag[top] === 0)) top--;
  const nativePartials = Math.min(top, peakPoints / 2 - 1);
  const nativePeak = Math.max(
    ...cycles.map(({ real, imag }) => peakOf(sumSeries(real, imag, nativePartials, peakPoints))),
  );
  const work = [new Float64Array(top + 1), new Float64Array(top + 1)];
  const plans = planLevels(cycles, top);

  const levels = sizesFor(plans, cycles.length).map((size, index): WavetableLevel => {
    const { partials, meanSquare } = plans[index];
    const points = new Float32Array(cycles.length * (size + 4));
    let scale = 1;
    for (const [row, series] of cycles.entries()) {
      const cycle = splineOf(series, partials, size, work);
      // Browsers drop the further partials, which fit only at the very lowest pitches. Here they count towards the peak.
      const peak = partials > nativePartials && cycles.length === 1 ? Math.max(nativePeak, peakOf(cycle)) : nativePeak;
      scale = keepsLevel || peak < 1e-150 ? 1 : 1 / peak;
      writePoints(points, row * (size + 4), cycle, scale);
    }
    return { partials, meanSquare: meanSquare * scale * scale, points };
  });
  return {
    levels: [{ partials: 0, meanSquare: 0, points: new Float32Array(5) }, ...levels],
    cycleCount: cycles.length,
  };
}

export const createWavetable = (wave: WaveCoefficients | WaveCycles): Wavetable =>
  buildWavetable(hasCycles(wave) ? readCycles(wave) : readCoefficients(wave));

/** What to transfer when posting the tables. */
export const buffersOf = ({ levels }: Wavetable): ArrayBufferLike[] => levels.map(({ points }) => points.buffer);

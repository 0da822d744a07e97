// Whether aliasing can be heard, by a model: a component is audible above both the threshold in quiet and the masking
// of every wanted partial. The formulas are the usual ones of perceptual audio coding: Terhardt's threshold, Zwicker's
// Bark scale, and a two-slope spreading function whose upper slope flattens with level. No listening test backs them here.
import { checkGroup, checkNumber } from '../../settings/check.ts';
import { amplitudeAt, canResolve, decibels, LOBE_BINS, type Spectrum } from './spectrum.ts';

/** The level in dB SPL at which a full-scale sine plays. Loud, so that quiet aliases are not excused. */
export const PLAYBACK_DB = 96;
export const HIGHEST_HZ = 20000;
/** How far below a tone its masking peaks. */
const MASKING_OFFSET_DB = 10;
/** In dB for each Bark. The formula reaches this at 97 dB SPL. Beyond, it would have one tone mask the whole band. */
const FLATTEST_SLOPE = -6;
const STEPS_PER_BARK = 20;

export function thresholdInQuiet(hz: number): number {
  const khz = hz / 1000;
  return 3.64 * khz ** -0.8 - 6.5 * Math.exp(-0.6 * (khz - 3.3) ** 2) + 1e-3 * khz ** 4;
}

const bark = (hz: number) => 13 * Math.atan(0.00076 * hz) + 3.5 * Math.atan((hz / 7500) ** 2);

/** The threshold in dB SPL by frequency, in the presence of partials of these levels at multiples of the fundamental. */
export function maskedThreshold(fundamentalHz: number, levels: number[]): (hz: number) => number {
  const masks = new Float64Array(26 * STEPS_PER_BARK).fill(-Infinity);
  for (const [i, level] of levels.entries()) {
    const centre = bark((i + 1) * fundamentalHz);
    const upperSlope = Math.min(FLATTEST_SLOPE, -27 + 0.37 * Math.max(level - 40, 0));
    for (let step = 0; step < masks.length; step++) {
      const distance = step / STEPS_PER_BARK - centre;
      masks[step] = Math.max(masks[step], level - MASKING_OFFSET_DB + distance * (distance < 0 ? 27 : upperSlope));
    }
  }
  return (hz) => Math.max(thresholdInQuiet(hz), masks[Math.round(bark(hz) * STEPS_PER_BARK)]);
}

export interface Audibility {
  /** How far the most audible alias lies above its threshold, in dB. Below 0, none is audible. NaN if the spectrum is too coarse to tell. */
  marginDb: number;
  /** Its frequency. */
  hz: number;
}

/** `playbackDb` is the level in dB SPL of a full-scale sine. Default 96. */
export function audibility(tone: Spectrum, fundamentalHz: number, options?: { playbackDb?: number }): Audibility {
  const { playbackDb = PLAYBACK_DB } = checkGroup('options', options, ['playbackDb']);
  checkNumber('playbackDb', playbackDb, 0, 120);
  const { amplitudes, binHz } = tone;
  const topHz = Math.min(HIGHEST_HZ, (amplitudes.length - 1) * binHz);
  if (!canResolve(binHz, checkNumber('fundamentalHz', fundamentalHz, 1)))
    return { marginDb: Number.NaN, hz: Number.NaN };
  const count = Math.floor(topHz / fundamentalHz);
  const levels = Array.from(
    { length: count },
    (_, i) => playbackDb + decibels(amplitudeAt(tone, (i + 1) * fundamentalHz)),
  );
  const threshold = maskedThreshold(fundamentalHz, levels);
  const worst = { marginDb: -Infinity, hz: Number.NaN };
  for (let k = Math.ceil(20 / binHz); k * binHz <= topHz; k++) {
    const hz = k * binHz;
    if (Math.abs(hz - fundamentalHz * Math.round(hz / fundamentalHz)) <= LOBE_BINS * binHz) continue;
    const marginDb = playbackDb + decibels(amplitudes[k]) - threshold(hz);
    if (marginDb > worst.marginDb) Object.assign(worst, { marginDb, hz });
  }
  return worst;
}

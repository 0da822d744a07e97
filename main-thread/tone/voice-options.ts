// Tone's way of describing an oscillator, and its translation to ours.
import { checkInteger, checkNumber, describe } from '../../worklet/dsp/core/check.ts';
import type { WaveType } from '../../worklet/dsp/core/waves.ts';
import { MAX_COEFFICIENTS } from '../../worklet/dsp/options/custom-wave.ts';
import type { EngineOptions } from '../../worklet/dsp/options/oscillator.ts';
import { FIXED_KEYS, type SoundOptions } from '../oscillator/sound.ts';

/** The level of partial k, as in the Web Audio specification. Tone's 'sine4' is four equal partials. */
const SERIES = {
  sine: () => 1,
  sawtooth: (k: number) => (k % 2 ? 2 : -2) / (k * Math.PI),
  square: (k: number) => (k % 2 ? 4 : 0) / (k * Math.PI),
  triangle: (k: number) => (k % 2 ? (k % 4 === 1 ? 8 : -8) : 0) / (k * Math.PI) ** 2,
};
const WITH_COUNT = /^(sine|sawtooth|square|triangle)(\d+)$/;

export type ToneWaveType = WaveType | `${keyof typeof SERIES}${number}`;

export interface VoiceOptions extends Omit<EngineOptions, 'type'> {
  type: ToneWaveType;
  /** The levels of the partials. Giving them makes the type `'custom'`. */
  partials: number[];
  /** Cuts the type's series off after this many partials. 0 is all of them. */
  partialCount: number;
  /** Degrees by which the wave is delayed. */
  phase: number;
  duty: number;
  leak?: number;
  /** Unison voices, and the cents from the lowest to the highest. */
  count: number;
  spread: number;
}

export const voiceDefaults = (): VoiceOptions => ({
  type: 'sine',
  partials: [],
  partialCount: 0,
  phase: 0,
  duty: 0.5,
  count: 1,
  spread: 20,
});

export const baseTypeOf = (type: ToneWaveType) => (WITH_COUNT.exec(type)?.[1] ?? type) as WaveType;

function changeWave(
  base: VoiceOptions,
  changes: Partial<VoiceOptions>,
): Pick<VoiceOptions, 'type' | 'partials' | 'partialCount'> {
  const { partials: given = [], partialCount: asked } = changes;
  if (!Array.isArray(given)) throw new TypeError(`partials must be an array of numbers, but is ${describe(given)}.`);
  // `get` returns a type with its partials. Given back unchanged, they leave the say to the type.
  const areNew = given.length > 0 && (changes.type === undefined || `${given}` !== `${base.partials}`);
  let type = areNew && !WITH_COUNT.test(changes.type ?? '') ? 'custom' : (changes.type ?? base.type);
  if (asked !== undefined) checkInteger('partialCount', asked, 0, MAX_COEFFICIENTS - 1);
  if (type === 'custom') {
    const levels = given.length > 0 ? given : base.partials;
    const partials = Array.from({ length: asked || levels.length }, (_, i) =>
      checkNumber(`partials[${i}]`, levels[i] ?? 0),
    );
    return { type, partials, partialCount: partials.length };
  }
  const name = baseTypeOf(type);
  const named = Number(WITH_COUNT.exec(type)?.[2] ?? 0);
  const partialCount = changes.type === undefined ? (asked ?? named) : named || (given.length > 0 ? 0 : (asked ?? 0));
  if (partialCount === 0 || !(name in SERIES)) return { type: name, partials: [], partialCount: 0 };
  checkInteger(`The count in the type ${describe(type)}`, partialCount, 1, MAX_COEFFICIENTS - 1);
  const series = name as keyof typeof SERIES;
  type = `${series}${partialCount}`;
  return { type, partials: Array.from({ length: partialCount }, (_, i) => SERIES[series](i + 1)), partialCount };
}

/** Lays changes over a voice. Returns the result, and the same changes as options for our nodes, which check them. */
export function changeVoice(base: VoiceOptions, changes: Partial<VoiceOptions>): [VoiceOptions, SoundOptions] {
  const voice = { ...base, ...changeWave(base, changes) };
  const sound: SoundOptions = { duty: changes.duty, leak: changes.leak };
  if ('type' in changes || 'partials' in changes || 'partialCount' in changes) {
    if (voice.type === 'custom' || voice.partialCount > 0)
      sound.periodicWave = { imag: [0, ...(voice.partials.length ? voice.partials : [0])] };
    else sound.type = voice.type as WaveType;
  }
  if (changes.phase !== undefined) {
    voice.phase = checkNumber('phase', changes.phase);
    sound.phase = -voice.phase / 360;
  }
  const { count = changes.count ?? base.count, spread = changes.spread ?? base.spread, ...rest } = changes.unison ?? {};
  Object.assign(voice, { count, spread }, 'width' in rest && { unison: rest });
  sound.unison = { count, spread, ...rest };
  for (const key of FIXED_KEYS) {
    if (changes[key] !== undefined) for (const target of [voice, sound]) Object.assign(target, { [key]: changes[key] });
  }
  return [voice, sound];
}

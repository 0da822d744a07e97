// Tone's way of describing an oscillator, and its translation to ours.
import { dbToGain, type Unit } from 'tone';
import { MAX_UNISON } from '../../worklet/dsp/limits.ts';
import { checkBoolean, checkGroup, checkNumber, warnOnce } from '../../worklet/settings/check.ts';
import type { EngineOptions } from '../../worklet/settings/oscillator.ts';
import { FIXED_KEYS, type SoundOptions } from '../oscillator/sound.ts';
import { defined } from './numbers.ts';
import { changeWave, type PlainType, parseType, type Wave, waveOptions } from './wave-types.ts';

export interface VoiceOptions extends Omit<EngineOptions, 'type'>, Wave {
  /** Degrees by which the wave is delayed. */
  phase: number;
  duty: number;
  leak?: number;
  /** 0 to 1. Where a `periodicWave` of several cycles is, from its first to its last. */
  position?: number;
  /** Unison voices, by default 3 for a fat type and otherwise 1, and the cents from the lowest to the highest. */
  count?: number;
  spread: number;
  /** For `'pulse'`: -1 to 1, where 0 is a square. */
  width: number;
  /** For `'pwm'`. */
  modulationFrequency: Unit.Frequency;
  /** For the FM and AM types: the modulator's wave, and its frequency over the carrier's. */
  modulationType: PlainType;
  harmonicity: number;
  /** For the FM types: the swing of the frequency, over that frequency. */
  modulationIndex: number;
}

export const voiceDefaults = (): VoiceOptions => ({
  type: 'sine',
  partials: [],
  partialCount: 0,
  phase: 0,
  duty: 0.5,
  spread: 20,
  width: 0.2,
  modulationFrequency: 0.4,
  modulationType: 'square',
  harmonicity: 1,
  modulationIndex: 2,
});

export const VOICE_KEYS = [
  ...Object.keys(voiceDefaults()),
  ...FIXED_KEYS,
  'count',
  'leak',
  'unison',
  'periodicWave',
  'position',
];

/** How far Tone's PWM moves the duty to either side. */
export const PWM_DEPTH = 1 / 6;

export const sourceOf = ({ type }: Pick<VoiceOptions, 'type'>) => parseType(type).source;
export const countOf = (voice: VoiceOptions): number => voice.count ?? (sourceOf(voice) === 'fat' ? 3 : 1);

/** Tone's fat oscillator takes any count, and a spread of either sign. */
function fitFat(voice: VoiceOptions): void {
  const count = Math.ceil(checkNumber('count', countOf(voice), 1));
  if (count > MAX_UNISON) warnOnce(`blitloop plays at most ${MAX_UNISON} voices of a fat type, but count is ${count}.`);
  voice.count = Math.min(count, MAX_UNISON);
  if (checkNumber('spread', voice.spread) < 0) warnOnce(`blitloop takes a spread of ${voice.spread} without its sign.`);
  voice.spread = Math.abs(voice.spread);
}

/** What `get` gave may come back with another kind of source. Its count was the old kind's. */
export function withoutOldCount<Changes extends Partial<VoiceOptions>>(
  before: VoiceOptions,
  changes: Changes,
): Changes {
  const { type = before.type, count, width, harmonicity } = changes;
  const isFromGet = width !== undefined && harmonicity !== undefined && count === countOf(before);
  return isFromGet && sourceOf({ type }) !== sourceOf(before) ? { ...changes, count: undefined } : changes;
}

/** Lays changes over a voice. Our nodes check what is not checked here. */
export function changeVoice(before: VoiceOptions, changes: Partial<VoiceOptions>): VoiceOptions {
  const given = Object.fromEntries(Object.entries(defined(changes)).filter(([key]) => VOICE_KEYS.includes(key)));
  const wave = changeWave(before, changes);
  const { count, spread, ...unison } = { ...before.unison, ...checkGroup('unison', changes.unison) };
  const voice: VoiceOptions = { ...before, ...given, ...wave, ...defined({ count, spread }), unison };
  if (Object.keys(unison).length === 0) delete voice.unison;
  if (!wave.periodicWave) delete voice.periodicWave;
  // As in Tone, a count goes with its kind of source, and means nothing to a pulse, FM or AM.
  const source = sourceOf(voice);
  const asked = count ?? (source === 'fat' || source === 'oscillator' ? changes.count : undefined);
  voice.count = asked ?? (source === sourceOf(before) ? before.count : undefined);
  if (voice.count === undefined) delete voice.count;
  if (source === 'fat') fitFat(voice);
  checkNumber('phase', voice.phase);
  checkNumber('width', voice.width, -1, 1);
  checkNumber('harmonicity', voice.harmonicity, 0, 256);
  checkNumber('modulationIndex', voice.modulationIndex, 0, 1e4);
  if (parseType(voice.modulationType, 'modulationType').source !== 'oscillator')
    throw new TypeError(`modulationType must be a plain wave, such as "square4", but is "${voice.modulationType}".`);
  return voice;
}

/** Tone's pulse is centred on the first quarter of its cycle, and ours begins with its rising edge. */
export const phaseOf = (voice: VoiceOptions): number =>
  -voice.phase / 360 + (sourceOf(voice) === 'pulse' ? voice.width / 4 : 0);

/** Tone's fat oscillator plays each voice at -6 dB, and 1.1 dB less for each that it has. */
export const levelOf = (voice: VoiceOptions): number =>
  sourceOf(voice) === 'fat' ? dbToGain(-6 - 1.1 * countOf(voice)) * Math.sqrt(countOf(voice)) : 1;

export const checkVolume = (name: string, decibels = 0): number =>
  decibels === -Infinity ? decibels : checkNumber(name, decibels, -1000, 200);

/** What an oscillator's own `volume` and `mute` come to. */
export function gainOf(name: string, { volume, mute }: { volume?: number; mute?: boolean }): number {
  const gain = dbToGain(checkVolume(`${name}.volume`, volume));
  return checkBoolean(`${name}.mute`, mute ?? false) ? 0 : gain;
}

/** The oscillator that is heard, as options for our nodes. */
export function carrierOf(voice: VoiceOptions): SoundOptions {
  const isPulse = voice.type === 'pulse' || voice.type === 'pwm';
  return {
    ...(isPulse && { amplitude: 'peak' }),
    ...defined(Object.fromEntries(FIXED_KEYS.map((key) => [key, voice[key]]))),
    ...waveOptions(voice),
    duty: voice.duty,
    leak: voice.leak,
    position: voice.position,
    phase: phaseOf(voice),
    unison: { ...voice.unison, count: countOf(voice), spread: voice.spread },
  };
}

/** The oscillator that moves it, if the type has one. */
export function modulatorOf(voice: VoiceOptions): SoundOptions | undefined {
  const source = sourceOf(voice);
  if (source !== 'fm' && source !== 'am') return undefined;
  const wave = changeWave(voiceDefaults(), { type: voice.modulationType });
  return { ...waveOptions(wave), phase: -voice.phase / 360 };
}

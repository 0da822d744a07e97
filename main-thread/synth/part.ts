// One of a voice's two oscillators: its options, checked, and laid over those that it already has.
import { checkBoolean, checkGroup, checkNumber } from '../../worklet/settings/check.ts';
import { checkAbility } from '../../worklet/settings/engine-table.ts';
import type { PartSettings } from '../../worklet/settings/synth.ts';
import { SYNTH_PARAMS } from '../../worklet/settings/synth-params.ts';
import { MAX_LEVEL } from '../../worklet/settings/voice.ts';
import {
  changeSound,
  FIXED_KEYS,
  resolveSound,
  SOUND_KEYS,
  type Sound,
  type SoundOptions,
} from '../oscillator/sound.ts';

export interface VoiceOptions extends SoundOptions {
  /** With a ratio above 0, the wave runs at this multiple of the note and restarts at the note's rate. Up to 64. */
  hardSyncRatio?: number;
  /** 0 to 4. Default 1. */
  level?: number;
  /** Whether each note, and each unison voice, starts at a phase of its own. Every render is still the same. */
  randomPhase?: boolean;
}

export interface SecondVoiceOptions extends VoiceOptions {
  /** From the note, -96 to 96. */
  semitones?: number;
}

export interface Part {
  sound: Sound;
  settings: PartSettings;
}

const NUMBERS = { level: 1, phase: 0, semitones: 0, detune: 0, duty: 0.5, leak: 0, hardSyncRatio: 0 };

export function resolveOscillator(
  name: 'oscillator' | 'oscillator2',
  options: SecondVoiceOptions | undefined,
  sampleRate: number,
  base?: Part,
): Part {
  const keys = [
    ...SOUND_KEYS,
    'hardSyncRatio',
    'level',
    'randomPhase',
    ...(name === 'oscillator2' ? ['semitones'] : []),
  ];
  const before = base?.settings ?? NUMBERS;
  const {
    level = before.level,
    semitones = before.semitones,
    randomPhase = base?.settings.randomPhase ?? false,
    hardSyncRatio: ratio,
    ...rest
  } = checkGroup(name, options, keys);
  // Whether the synth has room for a width is its own to say.
  const sound = base
    ? changeSound({ ...base.sound, isStereo: true }, rest, sampleRate)
    : resolveSound(rest, sampleRate);
  const hardSyncRatio = checkNumber(
    `${name}.hardSyncRatio`,
    ratio ?? before.hardSyncRatio,
    ...SYNTH_PARAMS.hardSyncRatio.range(),
  );
  if (hardSyncRatio > 0) checkAbility(sound.settings.engine, 'params', 'hardSyncFrequency', 'hardSyncRatio');
  const settings = {
    ...before,
    ...sound.settings,
    ...sound.values,
    build: base?.settings.build ?? buildOf(sound),
    level: checkNumber(`${name}.level`, level, 0, MAX_LEVEL),
    semitones: checkNumber(`${name}.semitones`, semitones, -96, 96),
    randomPhase: checkBoolean(`${name}.randomPhase`, randomPhase),
    hardSyncRatio,
  };
  return { sound, settings };
}

/** A hash of the fixed options, in which a kernel or a loop's shape can be long. */
function buildOf({ settings }: Sound): string {
  const text = JSON.stringify(FIXED_KEYS.map((key) => settings[key]));
  let hash = 0;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return `${text.length} ${hash}`;
}

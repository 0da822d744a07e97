// The option keys of the Tone classes. The groups that are not listed here refuse an unknown key with an error.
import { warnUnknownKeys } from '../../worklet/dsp/core/check.ts';
import { FIXED_KEYS } from '../oscillator/sound.ts';
import type { RecursivePartial } from './bases.ts';
import type { AnalogSynthOptions } from './synth-options.ts';
import { voiceDefaults } from './voice-options.ts';

const VOICE_KEYS = [...Object.keys(voiceDefaults()), ...FIXED_KEYS, 'leak', 'unison', 'volume', 'hardSyncFrequency'];
const ENVELOPE_KEYS = ['attack', 'decay', 'sustain', 'release', 'attackCurve', 'decayCurve', 'releaseCurve', 'context'];
const SHARED_KEYS = ['oscillator', 'envelope', 'filter', 'volume', 'detune', 'portamento', 'onsilence', 'context'];
/** Offered to a key that was given outside its group. */
const PATHS = [
  ...['type', 'partials', 'duty', 'count', 'spread', 'unison', 'engine'].map((key) => `oscillator.${key}`),
  ...['attack', 'decay', 'sustain', 'release'].map((key) => `envelope.${key}`),
  'filter.envelope',
];

export const OSCILLATOR_KEYS = [...VOICE_KEYS, 'frequency', 'detune', 'mute', 'onstop', 'context'];
export const POLY_VOICE_KEYS = [...VOICE_KEYS, 'hardSyncRatio'];
export const SYNTH_KEYS = [...SHARED_KEYS, ...PATHS];
export const POLY_SYNTH_KEYS = [...SYNTH_KEYS, 'maxPolyphony'];
/** Tone's `set` also reaches a synth's members. */
export const SYNTH_SET_KEYS = [...SYNTH_KEYS, 'frequency', 'channelCount', 'channelCountMode', 'channelInterpretation'];

export const warnOfEnvelope = (name: string, envelope: unknown): void => warnUnknownKeys(name, envelope, ENVELOPE_KEYS);

export function warnOfSynth(name: string, options: RecursivePartial<AnalogSynthOptions>, keys: string[]): void {
  warnUnknownKeys(`${name}'s options`, options, keys);
  warnOfEnvelope(`${name}'s envelope`, options.envelope);
}

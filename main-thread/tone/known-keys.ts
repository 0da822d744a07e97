// The option keys of the Tone classes. The groups that are not listed here refuse an unknown key with an error.
import { warnOnce, warnUnknownKeys } from '../../worklet/dsp/core/check.ts';
import { VOICE_KEYS } from './voice-options.ts';

const SOURCE_KEYS = [...VOICE_KEYS, 'volume', 'mute', 'frequency', 'detune', 'context'];
const ENVELOPE_KEYS = ['attack', 'decay', 'sustain', 'release', 'attackCurve', 'decayCurve', 'releaseCurve', 'context'];
const SHARED_KEYS = ['oscillator', 'envelope', 'filter', 'volume', 'detune', 'portamento', 'onsilence', 'context'];
/** Offered to a key that was given outside its group. */
const PATHS = [
  ...['type', 'partials', 'duty', 'count', 'spread', 'unison', 'engine'].map((key) => `oscillator.${key}`),
  ...['attack', 'decay', 'sustain', 'release'].map((key) => `envelope.${key}`),
];
/** Tone's `set` also reaches a synth's members. */
const MEMBER_KEYS = ['frequency', 'channelCount', 'channelCountMode', 'channelInterpretation'];

export const OSCILLATOR_KEYS = [...SOURCE_KEYS, 'hardSyncFrequency', 'onstop', 'sourceType', 'baseType'];
export const SYNTH_KEYS = [...SHARED_KEYS, ...PATHS, 'filter.envelope'];
export const SYNTH_SET_KEYS = [...SYNTH_KEYS, ...MEMBER_KEYS];
export const MONO_SYNTH_KEYS = [...SHARED_KEYS, ...PATHS, 'filterEnvelope'];
export const MONO_SYNTH_SET_KEYS = [...MONO_SYNTH_KEYS, ...MEMBER_KEYS];

interface Groups {
  oscillator?: object;
  envelope?: unknown;
  filter?: object | null;
  filterEnvelope?: unknown;
}

export const warnOfEnvelope = (name: string, envelope: unknown): void => warnUnknownKeys(name, envelope, ENVELOPE_KEYS);

export function warnOfSynth(name: string, options: Groups, keys: string[]): void {
  warnUnknownKeys(`${name}'s options`, options, keys);
  warnOfEnvelope(`${name}'s envelope`, options.envelope);
}

export function warnOfMonoSynth(name: string, options: Groups, keys: string[]): void {
  warnOfSynth(name, options, keys);
  warnUnknownKeys(`${name}'s filter`, options.filter, [
    'type',
    'Q',
    'rolloff',
    'gain',
    'detune',
    'frequency',
    'context',
  ]);
  const envelopeKeys = [...ENVELOPE_KEYS, 'baseFrequency', 'octaves', 'exponent'];
  warnUnknownKeys(`${name}'s filterEnvelope`, options.filterEnvelope, envelopeKeys);
}

/** `patch` tells which kind of voice the changes are for. */
export function warnOfPolyPatch(changes: Groups, patch: Groups): void {
  const name = 'AnalogPolySynth';
  if (patch.filterEnvelope) warnOfMonoSynth(name, changes, [...MONO_SYNTH_KEYS, 'maxPolyphony']);
  else warnOfSynth(name, changes, [...SYNTH_KEYS, 'maxPolyphony']);
  // A voice's `get` has a sync frequency of 0.
  const { hardSyncFrequency, ...oscillator }: { hardSyncFrequency?: unknown } = changes.oscillator ?? {};
  warnUnknownKeys(`${name}'s oscillator`, hardSyncFrequency ? changes.oscillator : oscillator, [
    ...SOURCE_KEYS,
    'hardSyncRatio',
    'onstop',
  ]);
  if (changes.filter && 'envelope' in changes.filter)
    warnOfEnvelope(`${name}'s filter.envelope`, changes.filter.envelope);
}

export function warnOfIdlePartials(oscillator?: { type?: unknown; partials?: unknown[] }): void {
  if (oscillator?.type === undefined && oscillator?.partials?.length)
    warnOnce('blitloop ignored oscillator.partials, as Tone does in a new voice. Add type: "custom" to hear them.');
}

// The option keys of the Tone classes. The groups that are not listed here refuse an unknown key with an error.
import { warnOnce, warnUnknownKeys } from '../../worklet/settings/check.ts';
import { VOICE_KEYS } from './voice-options.ts';

const SOURCE_KEYS = [...VOICE_KEYS, 'volume', 'mute', 'frequency', 'detune', 'onstop', 'context'];
const ENVELOPE_KEYS = ['attack', 'decay', 'sustain', 'release', 'attackCurve', 'decayCurve', 'releaseCurve', 'context'];
const SHARED_KEYS = ['oscillator', 'envelope', 'filter', 'volume', 'detune', 'portamento', 'onsilence', 'context'];
/** Offered to a key that was given outside its group. */
const PATHS = [
  ...['type', 'partials', 'periodicWave', 'position', 'duty', 'count', 'spread', 'unison', 'engine'].map(
    (key) => `oscillator.${key}`,
  ),
  ...['attack', 'decay', 'sustain', 'release'].map((key) => `envelope.${key}`),
];
/** Tone's `set` also reaches a synth's members. */
const MEMBER_KEYS = ['frequency', 'channelCount', 'channelCountMode', 'channelInterpretation'];

export const OSCILLATOR_KEYS = [...SOURCE_KEYS, 'hardSyncFrequency', 'sourceType', 'baseType'];
export const SYNTH_KEYS = [...SHARED_KEYS, ...PATHS, 'filter.envelope'];
export const SYNTH_SET_KEYS = [...SYNTH_KEYS, ...MEMBER_KEYS];
export const MONO_SYNTH_KEYS = [...SHARED_KEYS, ...PATHS, 'filterEnvelope'];
export const MONO_SYNTH_SET_KEYS = [...MONO_SYNTH_KEYS, ...MEMBER_KEYS];
const AM_VOICE_KEYS = [
  ...SHARED_KEYS.filter((key) => key !== 'filter'),
  ...PATHS,
  ...['harmonicity', 'modulation', 'modulationEnvelope', 'maxPolyphony'],
];

interface Groups {
  oscillator?: object;
  modulation?: object;
  modulationEnvelope?: unknown;
  modulationIndex?: unknown;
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
  else if (patch.modulation) {
    warnOfSynth(name, changes, [...AM_VOICE_KEYS, ...('modulationIndex' in patch ? ['modulationIndex'] : [])]);
    warnUnknownKeys(`${name}'s modulation`, changes.modulation, SOURCE_KEYS);
    warnOfEnvelope(`${name}'s modulationEnvelope`, changes.modulationEnvelope);
  } else warnOfSynth(name, changes, [...SYNTH_KEYS, 'maxPolyphony']);
  // A voice's `get` has a sync frequency of 0.
  const { hardSyncFrequency, ...oscillator }: { hardSyncFrequency?: unknown } = changes.oscillator ?? {};
  warnUnknownKeys(`${name}'s oscillator`, hardSyncFrequency ? changes.oscillator : oscillator, [
    ...SOURCE_KEYS,
    'hardSyncRatio',
  ]);
  if (!patch.modulation && changes.filter && 'envelope' in changes.filter)
    warnOfEnvelope(`${name}'s filter.envelope`, changes.filter.envelope);
}

/** Tone hears neither `partials` without a type, nor `partialCount` beside one, in a new voice. */
export function withoutIdlePartials<Options extends Groups>(
  options: Options,
  name: 'oscillator' | 'modulation' = 'oscillator',
): Options {
  const { type, partials, partialCount }: { type?: unknown; partials?: unknown[]; partialCount?: unknown } =
    options[name] ?? {};
  if (type === undefined && partials?.length)
    warnOnce(`blitloop ignored ${name}.partials, as Tone does in a new voice. Add type: "custom" to hear them.`);
  if (!partialCount || /custom|\d/.test(String(type))) return options;
  warnOnce(`blitloop ignored ${name}.partialCount, as Tone does in a new voice. Use a type such as "sawtooth3".`);
  return { ...options, [name]: { ...options[name], partialCount: 0 } };
}

/** Tone.Synth ignores a filter that is left over from a MonoSynth. Ours knows one by the keys that its own lacks. */
export function withoutMonoFilter<Options extends Groups>(options: Options, isTones = false): Options {
  const { filter, ...rest } = options;
  if (!filter || !(isTones || ['rolloff', 'gain', 'detune'].some((key) => key in Object(filter)))) return options;
  warnOnce("blitloop ignored a MonoSynth's filter, as Tone.Synth does. Use AnalogMonoSynth to hear it.");
  return rest as Options;
}

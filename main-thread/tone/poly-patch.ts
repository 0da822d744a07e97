// AnalogPolySynth's voice: a patch of Tone's Synth or MonoSynth, and what the one-node synth makes of it.
import { dbToGain, Envelope } from 'tone';
import { VOICE_GAIN } from '../../worklet/dsp/limits.ts';
import { checkBoolean, checkChoice, checkGroup, checkNumber, warnOnce } from '../../worklet/settings/check.ts';
import { type ChainSettings, resolveFilter, type SynthSettings } from '../../worklet/settings/synth.ts';
import { SYNTH_PARAMS, type SynthParamName } from '../../worklet/settings/synth-params.ts';
import { type AnalogSynthOptions as NodeOptions, resolveSynth, type SynthState } from '../synth/options.ts';
import { shapeOf } from './envelopes.ts';
import { defined } from './numbers.ts';
import {
  type AnalogMonoSynthOptions,
  type AnalogSynthOptions,
  type Converter,
  inHz,
  type ToneEnvelope,
  type VoiceSettings,
} from './synth-options.ts';
import { carrierOf, changeVoice, levelOf, modulatorOf, PWM_DEPTH, sourceOf } from './voice-options.ts';

const ROLLOFFS = [-12, -24, -48, -96];
const TONE_FILTERS = [
  'lowpass',
  'highpass',
  'bandpass',
  'lowshelf',
  'highshelf',
  'notch',
  'allpass',
  'peaking',
] as const;
const MOST_VOICES = 256;
const MOST_LFO_HZ = 1000;

/** A MonoSynth's has a `filterEnvelope`. */
export type Patch = Omit<VoiceSettings, 'context' | 'onsilence'> & {
  maxPolyphony: number;
  oscillator: { hardSyncRatio?: number };
} & (
    | Pick<AnalogMonoSynthOptions, 'filter' | 'filterEnvelope'>
    | (Pick<AnalogSynthOptions, 'filter'> & { filterEnvelope?: undefined })
  );

export interface Translation {
  state: SynthState & { values: Record<SynthParamName, number>; extras: Pick<SynthSettings, 'envelope' | 'filter'> };
  /** Gives back the node's headroom, so that a voice is as loud as Tone's. */
  gain: number;
}

function ownFilterDefaults(): NonNullable<AnalogSynthOptions['filter']> {
  const { attackCurve, decayCurve, releaseCurve } = Envelope.getDefaults();
  const { slope, envelope, ...filter } = resolveFilter({});
  return {
    ...filter,
    frequency: SYNTH_PARAMS.cutoff.defaultValue,
    envelope: { ...envelope, attackCurve, decayCurve, releaseCurve },
  };
}

export function changePatch(before: Patch, changes: Partial<Patch>): Patch {
  const merged = <Group extends object>(name: string, base: Group, given?: object | null): Group => ({
    ...base,
    ...defined(checkGroup(name, given)),
  });
  const { volume, mute, hardSyncRatio, detune } = checkGroup('oscillator', changes.oscillator);
  if (detune && before.filterEnvelope)
    warnOnce("blitloop ignored oscillator.detune, as Tone does in a MonoSynth. Use the voice's own detune.");
  const patch = {
    ...before,
    ...defined({ maxPolyphony: changes.maxPolyphony, portamento: changes.portamento, volume: changes.volume }),
    detune: (before.filterEnvelope ? changes.detune : (detune ?? changes.detune)) ?? before.detune,
    oscillator: {
      ...changeVoice(before.oscillator, changes.oscillator ?? {}),
      ...defined({ volume, mute, hardSyncRatio }),
    },
    envelope: merged('envelope', before.envelope, changes.envelope),
  } as Patch;
  if (patch.filterEnvelope) {
    const filterEnvelope = merged('filterEnvelope', patch.filterEnvelope, changes.filterEnvelope);
    return { ...patch, filter: merged('filter', patch.filter, changes.filter), filterEnvelope };
  }
  const given = changes.filter as AnalogSynthOptions['filter'];
  if (!given) return given === null ? { ...patch, filter: undefined } : patch;
  const base = patch.filter ?? ownFilterDefaults();
  return {
    ...patch,
    filter: {
      ...merged('filter', base, given),
      envelope: merged('filter.envelope', base.envelope ?? {}, given.envelope),
    },
  };
}

/** The envelope of the level, and any of the filter. */
export const envelopesOf = (patch: Patch): ToneEnvelope[] =>
  [patch.envelope, patch.filterEnvelope ?? patch.filter?.envelope].filter(Boolean) as ToneEnvelope[];

/** Tone gives a low-pass's and a high-pass's Q in decibels, and drives the frequency by the envelope alone. */
function monoFilter(
  converter: Converter,
  { filter, filterEnvelope }: Pick<AnalogMonoSynthOptions, 'filter' | 'filterEnvelope'>,
): [ChainSettings, number] {
  const type = checkChoice('filter.type', filter.type, TONE_FILTERS);
  const given = checkNumber('filter.Q', filter.Q, 0);
  const Q = type === 'lowpass' || type === 'highpass' ? dbToGain(given) : given;
  if (Q > 1000) warnOnce(`blitloop holds AnalogPolySynth's resonance to 60 dB, but filter.Q is ${given}.`);
  const settings = {
    type,
    slope: 12,
    sections: 1 + ROLLOFFS.indexOf(checkChoice('filter.rolloff', filter.rolloff, ROLLOFFS)),
    Q: Math.max(1e-4, Math.min(1000, Q)),
    gain: checkNumber('filter.gain', filter.gain, -120, 120),
    octaves: checkNumber('filterEnvelope.octaves', filterEnvelope.octaves, -32, 32),
    exponent: checkNumber('filterEnvelope.exponent', filterEnvelope.exponent, 0, 100),
    keyTracking: 0,
    envelope: shapeOf('filterEnvelope', converter, filterEnvelope),
  } as const;
  const base = checkNumber('filterEnvelope.baseFrequency', inHz(converter, filterEnvelope.baseFrequency), 0);
  return [settings, base * 2 ** (checkNumber('filter.detune', filter.detune) / 1200)];
}

function filterOf(converter: Converter, patch: Patch): [ChainSettings | undefined, number] {
  if (patch.filterEnvelope) return monoFilter(converter, patch);
  if (!patch.filter) return [undefined, SYNTH_PARAMS.cutoff.defaultValue];
  const { frequency = 0, envelope, ...rest } = patch.filter;
  const settings = {
    ...resolveFilter(rest),
    envelope: shapeOf('filter.envelope', converter, envelope as ToneEnvelope),
  };
  return [settings, checkNumber('filter.frequency', inHz(converter, frequency), 0)];
}

function nodeOptionsOf(converter: Converter, { oscillator, maxPolyphony }: Patch): NodeOptions {
  const source = sourceOf(oscillator);
  const modulator = modulatorOf(oscillator);
  const duty = Math.max(0, Math.min(1, oscillator.duty + oscillator.width / 2));
  if (maxPolyphony > MOST_VOICES)
    warnOnce(`blitloop plays at most ${MOST_VOICES} voices, but maxPolyphony is ${maxPolyphony}.`);
  if (modulator && oscillator.harmonicity < 1 / 256)
    warnOnce(`blitloop holds AnalogPolySynth's harmonicity to 1/256, but it is ${oscillator.harmonicity}.`);
  const options: NodeOptions = {
    maxPolyphony: maxPolyphony > MOST_VOICES ? MOST_VOICES : maxPolyphony,
    oscillator: {
      ...carrierOf(oscillator),
      hardSyncRatio: oscillator.hardSyncRatio,
      ...(source === 'pulse' && { duty }),
    },
    oscillator2: modulator && {
      ...modulator,
      level: 0,
      semitones: Math.max(-96, 12 * Math.log2(oscillator.harmonicity)),
    },
    fmIndex: modulator ? 1 : 0,
  };
  if (source !== 'pwm') return options;
  const hz = checkNumber('modulationFrequency', inHz(converter, oscillator.modulationFrequency), 0);
  if (hz > MOST_LFO_HZ)
    warnOnce(`blitloop holds AnalogPolySynth's modulationFrequency to ${MOST_LFO_HZ}, but it is ${hz}.`);
  const lfos = [{ frequency: Math.min(hz, MOST_LFO_HZ), retrigger: true }];
  return { ...options, lfos, modulation: [{ from: 'lfo1', to: 'duty', amount: PWM_DEPTH }] };
}

/** Checks the whole patch. Its `volume` is the voices'. */
export function translate(converter: Converter, patch: Patch, sampleRate: number): Translation {
  const { oscillator } = patch;
  const source = sourceOf(oscillator);
  const state = resolveSynth(nodeOptionsOf(converter, patch), sampleRate);
  const { settings } = state.oscillator;
  const [filter, cutoff] = filterOf(converter, patch);
  Object.assign(settings, { level: levelOf(oscillator), unison: { ...settings.unison, isEven: source === 'fat' } });
  const extras = {
    isPaired: true,
    envelope: shapeOf('envelope', converter, patch.envelope),
    filter,
    coupling: source === 'am' ? 'amplitude' : 'frequency',
    ...(source === 'fm' && { fmIndex: oscillator.modulationIndex }),
  } as const;
  const { duty, leak, hardSyncRatio } = settings;
  const values = {
    duty,
    leak,
    hardSyncRatio,
    detune: checkNumber('detune', patch.detune),
    cutoff: Math.min(cutoff, sampleRate / 2),
  };
  const decibels = (name: string, value = 0) => (value === -Infinity ? value : checkNumber(name, value, -1000, 200));
  const gain =
    dbToGain(decibels('volume', patch.volume) + decibels('oscillator.volume', oscillator.volume)) / VOICE_GAIN;
  return {
    state: { ...state, extras, values },
    gain: checkBoolean('oscillator.mute', oscillator.mute ?? false) ? 0 : gain,
  };
}

// AnalogPolySynth's voice: a patch of one of Tone's synths, and what the one-node synth makes of it.
import { dbToGain, Envelope } from 'tone';
import { VOICE_GAIN } from '../../worklet/dsp/limits.ts';
import { checkChoice, checkGroup, checkNumber, warnOnce } from '../../worklet/settings/check.ts';
import { type ChainSettings, resolveFilter, type SynthSettings } from '../../worklet/settings/synth.ts';
import { SYNTH_PARAMS, type SynthParamName } from '../../worklet/settings/synth-params.ts';
import { type AnalogSynthOptions as NodeOptions, resolveSynth, type SynthState } from '../synth/options.ts';
import { shapeOf } from './envelopes.ts';
import { defined, merged } from './numbers.ts';
import {
  changeModulator,
  depthRouteOf,
  envelopeHolderOf,
  hasModulator,
  type Modulator,
  modulationEnvelopeOf,
  PART_GAIN,
  warnOfInnerModulator,
} from './poly-modulator.ts';
import {
  type AnalogMonoSynthOptions,
  type AnalogSynthOptions,
  type Converter,
  inHz,
  type ToneEnvelope,
  type VoiceSettings,
} from './synth-options.ts';
import {
  carrierOf,
  changeVoice,
  checkVolume,
  gainOf,
  levelOf,
  modulatorOf,
  PWM_DEPTH,
  sourceOf,
  type VoiceOptions,
} from './voice-options.ts';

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

/** A MonoSynth's has a `filterEnvelope`, and an FMSynth's or AMSynth's all of a `Modulator`. */
export type Patch = Omit<VoiceSettings, 'context' | 'onsilence'> &
  Partial<Modulator> & {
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
  const { volume, mute, hardSyncRatio, detune } = checkGroup('oscillator', changes.oscillator);
  const hasOwnDetune = before.filterEnvelope || hasModulator(before);
  if (hasOwnDetune && (detune || (hasModulator(before) && changes.modulation?.detune))) {
    const name = detune ? 'oscillator' : 'modulation';
    const voice = before.filterEnvelope ? 'a MonoSynth' : 'an FMSynth or AMSynth';
    warnOnce(`blitloop ignored ${name}.detune, as Tone does in ${voice}. Use the voice's own detune.`);
  }
  const patch = {
    ...before,
    ...defined({ maxPolyphony: changes.maxPolyphony, portamento: changes.portamento, volume: changes.volume }),
    detune: (hasOwnDetune ? changes.detune : (detune ?? changes.detune)) ?? before.detune,
    oscillator: {
      ...changeVoice(before.oscillator, changes.oscillator ?? {}),
      ...defined({ volume, mute, hardSyncRatio }),
    },
    envelope: merged('envelope', before.envelope, changes.envelope),
  } as Patch;
  if (hasModulator(patch)) return { ...patch, ...changeModulator(patch, changes) };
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

/** The envelope of the level, and any of the filter or the modulator. */
export const envelopesOf = (patch: Patch): ToneEnvelope[] =>
  [
    patch.envelope,
    hasModulator(patch) ? modulationEnvelopeOf(patch) : (patch.filterEnvelope ?? patch.filter?.envelope),
  ].filter(Boolean) as ToneEnvelope[];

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
  if (hasModulator(patch)) return [envelopeHolderOf(converter, patch), SYNTH_PARAMS.cutoff.defaultValue];
  if (!patch.filter) return [undefined, SYNTH_PARAMS.cutoff.defaultValue];
  const { frequency = 0, envelope, ...rest } = patch.filter;
  const settings = {
    ...resolveFilter(rest),
    envelope: shapeOf('filter.envelope', converter, envelope as ToneEnvelope),
  };
  return [settings, checkNumber('filter.frequency', inHz(converter, frequency), 0)];
}

function soundOf(voice: VoiceOptions) {
  const duty = Math.max(0, Math.min(1, voice.duty + voice.width / 2));
  return { ...carrierOf(voice), ...(sourceOf(voice) === 'pulse' && { duty }) };
}

function pwmLfoOf(converter: Converter, voice?: VoiceOptions) {
  if (voice?.type !== 'pwm') return undefined;
  const hz = checkNumber('modulationFrequency', inHz(converter, voice.modulationFrequency), 0);
  if (hz > MOST_LFO_HZ)
    warnOnce(`blitloop holds AnalogPolySynth's modulationFrequency to ${MOST_LFO_HZ}, but it is ${hz}.`);
  return { frequency: Math.min(hz, MOST_LFO_HZ), retrigger: true };
}

function nodeOptionsOf(converter: Converter, patch: Patch): NodeOptions {
  const { oscillator, modulation, maxPolyphony, harmonicity = oscillator.harmonicity } = patch;
  const modulator = modulation ? soundOf(modulation) : modulatorOf(oscillator);
  const isTooMany = maxPolyphony > MOST_VOICES;
  if (isTooMany) warnOnce(`blitloop plays at most ${MOST_VOICES} voices, but maxPolyphony is ${maxPolyphony}.`);
  if (modulator && harmonicity < 1 / 256 && patch.harmonicity !== 0)
    warnOnce(`blitloop holds AnalogPolySynth's harmonicity to 1/256, but it is ${harmonicity}.`);
  const pwms = [oscillator, modulation].flatMap((voice, i) => {
    const lfo = pwmLfoOf(converter, voice);
    return lfo ? [{ lfo, to: i === 0 ? 'duty' : 'duty2' } as const] : [];
  });
  return {
    maxPolyphony: isTooMany ? MOST_VOICES : maxPolyphony,
    oscillator: { ...soundOf(oscillator), hardSyncRatio: oscillator.hardSyncRatio },
    oscillator2: modulator && { ...modulator, level: 0, semitones: Math.max(-96, 12 * Math.log2(harmonicity)) },
    fmIndex: modulator ? 1 : 0,
    lfos: pwms.map(({ lfo }) => lfo),
    modulation: pwms.map(({ to }, i) => ({ from: i === 0 ? 'lfo1' : 'lfo2', to, amount: PWM_DEPTH })),
  };
}

/** How the second oscillator moves the first. */
function couplingOf(patch: Patch, routes: SynthSettings['modulation']): Partial<SynthSettings> {
  const { oscillator } = patch;
  if (!hasModulator(patch)) {
    if (sourceOf(oscillator) === 'am') return { coupling: 'amplitude' };
    return { coupling: 'frequency', ...(sourceOf(oscillator) === 'fm' && { fmIndex: oscillator.modulationIndex }) };
  }
  for (const name of ['oscillator', 'modulation'] as const) warnOfInnerModulator(name, patch[name]);
  const coupling = patch.modulationIndex === undefined ? 'amplitude' : 'frequency';
  return { coupling, fmIndex: 0, modulation: [...routes, depthRouteOf(patch)] };
}

/** Checks the whole patch. Its `volume` is the voices'. */
export function translate(converter: Converter, patch: Patch, sampleRate: number): Translation {
  const { oscillator, modulation } = patch;
  const state = resolveSynth(nodeOptionsOf(converter, patch), sampleRate);
  const { settings } = state.oscillator;
  const [filter, cutoff] = filterOf(converter, patch);
  settings.level = levelOf(oscillator);
  for (const [part, voice] of [
    [state.oscillator, oscillator],
    [state.oscillator2, modulation],
  ] as const)
    if (part && voice) part.settings.unison = { ...part.settings.unison, isEven: sourceOf(voice) === 'fat' };
  const extras = {
    isPaired: true,
    envelope: shapeOf('envelope', converter, patch.envelope),
    filter,
    ...couplingOf(patch, state.play.modulation),
  };
  const { duty, leak, hardSyncRatio } = settings;
  const values = {
    duty,
    leak,
    hardSyncRatio,
    detune: checkNumber('detune', patch.detune),
    cutoff: Math.min(cutoff, sampleRate / 2),
  };
  const gain = dbToGain(checkVolume('volume', patch.volume)) * gainOf('oscillator', oscillator);
  return { state: { ...state, extras, values }, gain: (gain * (modulation ? PART_GAIN : 1)) / VOICE_GAIN };
}

// The options that AnalogSynth and AnalogPolySynth share.
import { type EnvelopeOptions, Synth, type Unit } from 'tone';
import type { FilterSettings } from '../../worklet/dsp/options/synth.ts';
import { Monophonic, type MonophonicOptions } from './bases.ts';
import { type VoiceOptions, voiceDefaults } from './voice-options.ts';

type ToneEnvelope = Omit<EnvelopeOptions, 'context'>;

export interface ToneFilter extends Omit<FilterSettings, 'envelope'> {
  frequency: Unit.Frequency;
  envelope: ToneEnvelope;
}

export interface AnalogSynthOptions extends MonophonicOptions {
  oscillator: VoiceOptions;
  envelope: ToneEnvelope;
  /** `null` removes it. */
  filter?: (Partial<Omit<ToneFilter, 'envelope'>> & { envelope?: Partial<ToneEnvelope> }) | null;
}

/** Those of Tone.Synth. */
export const synthDefaults = (): AnalogSynthOptions => ({
  ...Monophonic.getDefaults(),
  oscillator: { ...voiceDefaults(), type: 'triangle' },
  envelope: Synth.getDefaults().envelope,
});

interface Converter {
  toSeconds(time: Unit.Time): number;
  toFrequency(frequency: Unit.Frequency): number;
}

/** An envelope in our nodes' terms, which are seconds and have one shape of curve. */
export function envelopeInSeconds(
  converter: Converter,
  { attack, decay, sustain, release }: Partial<ToneEnvelope> = {},
) {
  const seconds = (time?: Unit.Time) =>
    time === undefined || typeof time === 'number' ? time : converter.toSeconds(time);
  return { attack: seconds(attack), decay: seconds(decay), sustain, release: seconds(release) };
}

export function filterInNumbers(
  converter: Converter,
  { frequency, envelope, ...rest }: NonNullable<AnalogSynthOptions['filter']>,
) {
  const hz = frequency === undefined || typeof frequency === 'number' ? frequency : converter.toFrequency(frequency);
  return { ...rest, frequency: hz, envelope: envelopeInSeconds(converter, envelope) };
}

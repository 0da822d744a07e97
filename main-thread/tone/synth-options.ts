// The options of the Tone instruments.
import { AMSynth, type EnvelopeOptions, FMSynth, MonoSynth, type MonoSynthOptions, Synth, type Unit } from 'tone';
import type { FilterSettings } from '../../worklet/settings/synth.ts';
import { Monophonic, type MonophonicOptions, type RecursivePartial, type SourceOptions } from './bases.ts';
import { type VoiceOptions, voiceDefaults } from './voice-options.ts';
import { changeWave } from './wave-types.ts';

export type ToneEnvelope = Omit<EnvelopeOptions, 'context'>;

export interface ToneFilter extends Omit<FilterSettings, 'envelope' | 'slope'> {
  frequency: Unit.Frequency;
  envelope: ToneEnvelope;
}

export interface VoiceSettings extends MonophonicOptions {
  oscillator: VoiceOptions & Partial<Pick<SourceOptions, 'volume' | 'mute'>> & { detune?: Unit.Cents };
  envelope: ToneEnvelope;
}

export interface AnalogSynthOptions extends VoiceSettings {
  /** `null` removes it. */
  filter?: (Partial<Omit<ToneFilter, 'envelope'>> & { envelope?: Partial<ToneEnvelope> }) | null;
}

export interface AnalogMonoSynthOptions extends VoiceSettings, Pick<MonoSynthOptions, 'filter' | 'filterEnvelope'> {}

/** What Tone's FMSynth and AMSynth add to a Synth. */
export interface ModulatorOptions {
  /** The modulator's frequency over the note's, 0 to 256. */
  harmonicity: number;
  modulation: VoiceSettings['oscillator'];
  modulationEnvelope: ToneEnvelope;
}

export interface AmVoiceOptions extends VoiceSettings, ModulatorOptions {}

export interface FmVoiceOptions extends AmVoiceOptions {
  modulationIndex: number;
}

/** Those of Tone.Synth. */
export const synthDefaults = (): AnalogSynthOptions => ({
  ...Monophonic.getDefaults(),
  oscillator: { ...voiceDefaults(), type: 'triangle' },
  envelope: Synth.getDefaults().envelope,
});

export const monoSynthDefaults = (): AnalogMonoSynthOptions => ({
  ...MonoSynth.getDefaults(),
  oscillator: { ...voiceDefaults(), type: 'sawtooth' },
});

const modulatedOscillators = () => ({
  oscillator: voiceDefaults(),
  modulation: { ...voiceDefaults(), type: 'square' } satisfies VoiceOptions,
});

export const amVoiceDefaults = (): AmVoiceOptions => ({ ...AMSynth.getDefaults(), ...modulatedOscillators() });
export const fmVoiceDefaults = (): FmVoiceOptions => ({ ...FMSynth.getDefaults(), ...modulatedOscillators() });

/** Names the type of partials that come without one, which a default type would otherwise outrank. */
export function withOwnPartials<Options extends RecursivePartial<VoiceSettings>>(options: Options): Options {
  const oscillator = options.oscillator as Partial<VoiceOptions> | undefined;
  if (oscillator?.type !== undefined || !oscillator?.partials?.length) return options;
  return { ...options, oscillator: { ...oscillator, ...changeWave(voiceDefaults(), oscillator) } };
}

export interface Converter {
  toSeconds(time: Unit.Time): number;
  toFrequency(frequency: Unit.Frequency): number;
}

/** A number is left to be checked as it is. */
export const inSeconds = (converter: Converter, time: Unit.Time): number =>
  typeof time === 'number' ? time : converter.toSeconds(time);

export const inHz = (converter: Converter, frequency: Unit.Frequency): number =>
  typeof frequency === 'number' ? frequency : converter.toFrequency(frequency);

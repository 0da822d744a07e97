import { type Envelope, Filter, FrequencyEnvelope, type FrequencyEnvelopeOptions, optionsFromArguments } from 'tone';
import { AnalogVoice } from './analog-voice.ts';
import type { RecursivePartial } from './bases.ts';
import { MONO_SYNTH_KEYS, MONO_SYNTH_SET_KEYS, warnOfMonoSynth, withoutIdlePartials } from './known-keys.ts';
import { withNumbers } from './numbers.ts';
import { type AnalogMonoSynthOptions, monoSynthDefaults } from './synth-options.ts';

/** Tone.MonoSynth with our oscillator. It is a voice for Tone.PolySynth too. */
export class AnalogMonoSynth extends AnalogVoice<AnalogMonoSynthOptions> {
  readonly name: string = 'AnalogMonoSynth';
  readonly filter: Filter;
  readonly filterEnvelope: FrequencyEnvelope;

  constructor(given?: RecursivePartial<AnalogMonoSynthOptions>) {
    const options = optionsFromArguments(AnalogMonoSynth.getDefaults(), [
      withoutIdlePartials(withNumbers(given ?? {})),
    ] as never);
    warnOfMonoSynth('AnalogMonoSynth', options, MONO_SYNTH_KEYS);
    const { context, detune } = options;
    const filter = new Filter({ ...options.filter, context });
    const filterEnvelope = new FrequencyEnvelope({ ...options.filterEnvelope, context });
    super({ ...options, oscillator: { ...options.oscillator, detune } });
    this.filter = filter;
    this.filterEnvelope = filterEnvelope;
    this.oscillator.chain(filter, this.envelope);
    filterEnvelope.connect(filter.frequency);
    for (const name of ['filter', 'filterEnvelope']) Object.defineProperty(this, name, { writable: false });
  }

  static override getDefaults(): AnalogMonoSynthOptions {
    return monoSynthDefaults();
  }

  override get(): AnalogMonoSynthOptions {
    return {
      ...super.get(),
      filter: this.filter.get(),
      filterEnvelope: this.filterEnvelope.get() as FrequencyEnvelopeOptions,
    };
  }

  override set(props: RecursivePartial<AnalogMonoSynthOptions>): this {
    warnOfMonoSynth('AnalogMonoSynth', props, MONO_SYNTH_SET_KEYS);
    return super.set(withNumbers(props));
  }

  protected _filterEnvelope(): Envelope {
    return this.filterEnvelope;
  }

  override dispose(): this {
    super.dispose();
    for (const part of [this.filter, this.filterEnvelope]) part.dispose();
    return this;
  }
}

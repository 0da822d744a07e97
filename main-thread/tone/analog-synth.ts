import { type Envelope, type FrequencyClass, optionsFromArguments, type Unit } from 'tone';
import { AnalogVoice } from './analog-voice.ts';
import type { RecursivePartial } from './bases.ts';
import { SYNTH_KEYS, SYNTH_SET_KEYS, warnOfSynth, withoutMonoFilter } from './known-keys.ts';
import { withNumbers } from './numbers.ts';
import { type AnalogSynthOptions, synthDefaults, withOwnPartials } from './synth-options.ts';
import { VoiceFilter } from './voice-filter.ts';

/** Tone.Synth with our oscillator and an optional filter. It is a voice for Tone.PolySynth too. */
export class AnalogSynth extends AnalogVoice<AnalogSynthOptions> {
  readonly name: string = 'AnalogSynth';
  #filter: VoiceFilter | undefined;

  constructor(given?: RecursivePartial<AnalogSynthOptions>) {
    const options = optionsFromArguments(AnalogSynth.getDefaults(), [
      withOwnPartials(withoutMonoFilter(withNumbers(given ?? {}))),
    ] as never);
    warnOfSynth('AnalogSynth', options, SYNTH_KEYS);
    const filter = options.filter ? new VoiceFilter(options.context).set(options.filter) : undefined;
    super(options);
    this.#filter = filter;
    this.oscillator.connect(filter?.connect(this.envelope) ?? this.envelope);
  }

  static override getDefaults(): AnalogSynthOptions {
    return synthDefaults();
  }

  /** Present once the `filter` option has been given. Assigning options to it is the same as `set`. */
  get filter(): VoiceFilter | undefined {
    return this.#filter;
  }

  set filter(filter: VoiceFilter | AnalogSynthOptions['filter']) {
    this.set({ filter: filter instanceof VoiceFilter ? filter.get() : (filter ?? null) });
  }

  override get(): AnalogSynthOptions {
    return { ...super.get(), ...(this.#filter && { filter: this.#filter.get() }) };
  }

  override set(props: RecursivePartial<AnalogSynthOptions>): this {
    const { filter, ...rest } = withoutMonoFilter(withNumbers(props));
    warnOfSynth('AnalogSynth', rest, SYNTH_SET_KEYS);
    super.set(rest);
    if (filter === undefined || this.disposed) return this;
    const before = this.#filter;
    const after = filter === null ? undefined : (before ?? new VoiceFilter(this.context)).set(filter);
    if (after === before) return this;
    this.oscillator.disconnect(before ?? this.envelope).connect(after?.connect(this.envelope) ?? this.envelope);
    before?.dispose();
    this.#filter = after;
    return this;
  }

  override setNote(note: Unit.Frequency | FrequencyClass, time?: Unit.Time): this {
    this.#filter?.follow(this.toFrequency(note as Unit.Frequency) || 0, this.toSeconds(time));
    return super.setNote(note, time);
  }

  protected _filterEnvelope(): Envelope | undefined {
    return this.#filter?.envelope;
  }

  protected override _triggerFilter(time: Unit.Seconds, heardAt: Unit.Seconds): void {
    this.#filter?.triggerAttack(time, heardAt);
  }

  override dispose(): this {
    super.dispose();
    this.#filter?.dispose();
    return this;
  }
}

import { AmplitudeEnvelope, type FrequencyClass, optionsFromArguments, type Signal, type Unit } from 'tone';
import { AnalogOscillator } from './analog-oscillator.ts';
import { Monophonic, type RecursivePartial } from './bases.ts';
import { SYNTH_KEYS, SYNTH_SET_KEYS, warnOfSynth } from './known-keys.ts';
import { type AnalogSynthOptions, synthDefaults } from './synth-options.ts';
import { VoiceFilter } from './voice-filter.ts';

/** Tone.Synth with our oscillator and an optional filter. It is a voice for Tone.PolySynth too. */
export class AnalogSynth extends Monophonic<AnalogSynthOptions> {
  readonly name: string = 'AnalogSynth';
  readonly oscillator: AnalogOscillator;
  readonly envelope: AmplitudeEnvelope;
  readonly frequency: Signal<'frequency'>;
  readonly detune: Signal<'cents'>;
  #filter: VoiceFilter | undefined;
  #hasMissedNotes = false;

  constructor(options?: RecursivePartial<AnalogSynthOptions>);
  constructor(...args: unknown[]) {
    const options = optionsFromArguments(AnalogSynth.getDefaults(), args as unknown as IArguments);
    super(options);
    warnOfSynth('AnalogSynth', options, SYNTH_KEYS);
    const { context } = this;
    const onstop = () => this.onsilence(this);
    // What can refuse its options comes first, as an oscillator that was made would have to be ended.
    this.envelope = new AmplitudeEnvelope({ context, ...options.envelope });
    if (options.filter) this.#filter = new VoiceFilter(context).set(options.filter);
    this.oscillator = new AnalogOscillator({ context, detune: options.detune, ...options.oscillator, onstop });
    this.frequency = this.oscillator.frequency;
    this.detune = this.oscillator.detune;
    this.oscillator.track.onMissed = () => {
      this.#hasMissedNotes = true;
      for (const envelope of [this.envelope, this.#filter?.envelope]) envelope?.cancel(0);
    };
    this.envelope.connect(this.output);
    this.oscillator.connect(this.#filter?.connect(this.envelope) ?? this.envelope);
  }

  static override getDefaults(): AnalogSynthOptions {
    return synthDefaults();
  }

  /** Present once the `filter` option has been given. */
  get filter(): VoiceFilter | undefined {
    return this.#filter;
  }

  override get(): AnalogSynthOptions {
    const { frequency, detune, volume, mute, ...oscillator } = this.oscillator.get();
    const filter = this.#filter && { filter: this.#filter.get() };
    const own = { volume: this.volume.value, portamento: this.portamento, detune, envelope: this.envelope.get() };
    return { ...own, oscillator, ...filter } as unknown as AnalogSynthOptions;
  }

  override set({ filter, ...rest }: RecursivePartial<AnalogSynthOptions>): this {
    warnOfSynth('AnalogSynth', rest, SYNTH_SET_KEYS);
    super.set(rest);
    if (filter === undefined) return this;
    const before = this.#filter;
    const after = filter === null ? undefined : (before ?? new VoiceFilter(this.context)).set(filter);
    if (after === before) return this;
    this.oscillator.disconnect(before ?? this.envelope).connect(after?.connect(this.envelope) ?? this.envelope);
    before?.dispose();
    this.#filter = after;
    return this;
  }

  override setNote(note: Unit.Frequency | FrequencyClass, time?: Unit.Time): this {
    this.#filter?.follow(this.toFrequency(note as Unit.Frequency), this.toSeconds(time));
    return super.setNote(note, time);
  }

  /**
   * While the worklet loads, the envelopes move at once, as portamento and `getLevelAtTime` read them. The order that
   * this returns then moves them again only if a missed note has had them wiped.
   */
  #envelopeOrder(move: (value: number) => void, onTime: number): (value: number) => void {
    if (!this.oscillator.track.isLoading) return move;
    move(onTime);
    return (value) => this.#hasMissedNotes && move(value);
  }

  protected _triggerEnvelopeAttack(time: Unit.Seconds, velocity: Unit.NormalRange): void {
    const { envelope } = this;
    const attack = (delay: number) => {
      envelope.triggerAttack(time + delay, velocity);
      this.#filter?.triggerAttack(time, delay);
    };
    const order = this.#envelopeOrder(attack, 0);
    this.oscillator.start(time).track.withStart(order);
    if (envelope.sustain === 0)
      this.oscillator.stop(time + this.toSeconds(envelope.attack) + this.toSeconds(envelope.decay));
  }

  protected _triggerEnvelopeRelease(time: Unit.Seconds): void {
    const release = (heardAt: number) => {
      for (const envelope of [this.envelope, this.#filter?.envelope]) envelope?.triggerRelease(heardAt);
    };
    this.oscillator.track.end(time, this.#envelopeOrder(release, time));
    this.oscillator.stop(time + this.toSeconds(this.envelope.release));
  }

  getLevelAtTime(time: Unit.Time): Unit.NormalRange {
    return this.envelope.getValueAtTime(this.toSeconds(time));
  }

  override dispose(): this {
    super.dispose();
    for (const part of [this.oscillator, this.envelope, this.#filter]) part?.dispose();
    return this;
  }
}

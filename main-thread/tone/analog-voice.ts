// What AnalogSynth and AnalogMonoSynth share: our oscillator, through some filter, into Tone's envelope.
import { AmplitudeEnvelope, type Envelope, type Signal, type Unit } from 'tone';
import { AnalogOscillator } from './analog-oscillator.ts';
import { Monophonic } from './bases.ts';
import { withNumbers } from './numbers.ts';
import type { VoiceSettings } from './synth-options.ts';

export abstract class AnalogVoice<Options extends VoiceSettings> extends Monophonic<Options> {
  readonly oscillator: AnalogOscillator;
  readonly envelope: AmplitudeEnvelope;
  readonly frequency: Signal<'frequency'>;
  readonly detune: Signal<'cents'>;
  #hasMissedNotes = false;

  /** Check a filter's options before this, as an oscillator that was made would have to be ended. */
  constructor(options: Options) {
    super(options);
    const { context } = this;
    const onstop = () => this.onsilence(this);
    this.envelope = new AmplitudeEnvelope({ context, ...options.envelope });
    this.oscillator = new AnalogOscillator({ context, detune: options.detune, ...options.oscillator, onstop });
    this.frequency = this.oscillator.frequency;
    this.detune = this.oscillator.detune;
    this.oscillator.track.onMissed = () => {
      this.#hasMissedNotes = true;
      for (const envelope of [this.envelope, this._filterEnvelope()]) envelope?.cancel(0);
    };
    this.envelope.connect(this.output);
    for (const name of ['oscillator', 'envelope', 'frequency', 'detune'])
      Object.defineProperty(this, name, { writable: false });
  }

  protected abstract _filterEnvelope(): Envelope | undefined;

  /** `delay` is by how much a note that was missed is late. */
  protected _triggerFilter(time: Unit.Seconds, delay: Unit.Seconds): void {
    this._filterEnvelope()?.triggerAttack(time + delay);
  }

  override get(): Options {
    const { frequency, detune, volume, mute, ...rest } = this.oscillator.get();
    const own = { volume: this.volume.value, portamento: this.portamento, detune, envelope: this.envelope.get() };
    return { ...own, oscillator: { ...rest, ...(mute ? { mute } : volume !== 0 && { volume }) } } as unknown as Options;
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
      envelope.triggerAttack(time + delay, withNumbers(velocity));
      this._triggerFilter(time, delay);
    };
    const order = this.#envelopeOrder(attack, 0);
    this.oscillator.start(time).track.withStart(order);
    if (envelope.sustain === 0)
      this.oscillator.stop(time + this.toSeconds(envelope.attack) + this.toSeconds(envelope.decay));
  }

  protected _triggerEnvelopeRelease(time: Unit.Seconds): void {
    const release = (heardAt: number) => {
      for (const envelope of [this.envelope, this._filterEnvelope()]) envelope?.triggerRelease(heardAt);
    };
    this.oscillator.track.end(time, this.#envelopeOrder(release, time));
    this.oscillator.stop(time + this.toSeconds(this.envelope.release));
  }

  getLevelAtTime(time: Unit.Time): Unit.NormalRange {
    return this.envelope.getValueAtTime(this.toSeconds(time));
  }

  override dispose(): this {
    super.dispose();
    for (const part of [this.oscillator, this.envelope]) part.dispose();
    return this;
  }
}

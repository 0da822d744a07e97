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
    this.envelope.connect(this.output);
    for (const name of ['oscillator', 'envelope', 'frequency', 'detune'])
      Object.defineProperty(this, name, { writable: false });
  }

  protected abstract _filterEnvelope(): Envelope | undefined;

  /** `heardAt` is later than `time` for a note that was missed. */
  protected _triggerFilter(_time: Unit.Seconds, heardAt: Unit.Seconds): void {
    this._filterEnvelope()?.triggerAttack(heardAt);
  }

  override get(): Options {
    const { frequency, detune, volume, mute, ...rest } = this.oscillator.get();
    const own = { volume: this.volume.value, portamento: this.portamento, detune, envelope: this.envelope.get() };
    return { ...own, oscillator: { ...rest, ...(mute ? { mute } : volume !== 0 && { volume }) } } as unknown as Options;
  }

  get #envelopes(): Envelope[] {
    return [this.envelope, this._filterEnvelope() ?? []].flat();
  }

  /**
   * While the worklet loads, the envelopes move at once, as portamento and `getLevelAtTime` read them. If a note then
   * turns out to be missed, they are wiped, and the call that this returns moves them again.
   */
  #moveEnvelopes(time: number, move: (time: number) => void): (heardAt?: number) => void {
    const { queue, lastNote } = this.oscillator;
    const hasMoved = queue.isLoading;
    if (hasMoved) move(time);
    return (heardAt) => {
      if (lastNote?.isMissed && !this.#hasMissedNotes) {
        this.#hasMissedNotes = true;
        for (const envelope of this.#envelopes) envelope.cancel(0);
      }
      if (heardAt !== undefined && (this.#hasMissedNotes || !hasMoved)) move(heardAt);
    };
  }

  protected _triggerEnvelopeAttack(time: Unit.Seconds, velocity: Unit.NormalRange): void {
    const { envelope, oscillator } = this;
    const { queue, lastNote } = oscillator.start(time);
    const attack = this.#moveEnvelopes(time, (heardAt) => {
      envelope.triggerAttack(heardAt, withNumbers(velocity));
      this._triggerFilter(time, heardAt);
    });
    queue.add(() => attack(lastNote?.isMissed ? lastNote.heardAt : time), lastNote);
    if (envelope.sustain === 0)
      oscillator.stop(time + this.toSeconds(envelope.attack) + this.toSeconds(envelope.decay));
  }

  protected _triggerEnvelopeRelease(time: Unit.Seconds): void {
    const { envelope, oscillator } = this;
    const release = this.#moveEnvelopes(time, (heardAt) => {
      for (const each of this.#envelopes) each.triggerRelease(heardAt);
    });
    oscillator.queue.end(oscillator.lastNote, time, release);
    oscillator.stop(time + this.toSeconds(envelope.release));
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

// One voice of the synth, as the keyboard handles it: an oscillator, through the filter, times the envelope.
import { Oscillator } from '../../engines/blit/records.ts';
import { add, get, getInt, isSet, set, setInt } from '../../simd/portable.ts';
import type { VoiceBank } from './bank.ts';
import { entryPoints } from './dispatch.ts';
import { Envelope, fade, Stage } from './envelope.ts';
import { Bank, envelopeOf, Voice as Field, oscillatorOf, voiceOf } from './records.ts';

const FADE_SECONDS = 0.004;

export class Voice {
  /** When the note began, in frames. */
  startFrame = 0.5;
  /** Whether its key is up and only the pedal holds it. */
  isSustained = false;
  /** Whether it was stolen, and so no longer counts as a note. */
  isFading = false;
  private readonly at: number;
  private readonly envelope: number;
  private readonly index: number;
  private readonly bank: VoiceBank;

  constructor(bank: VoiceBank, index: number) {
    const at = voiceOf(bank.at, index);
    this.bank = bank;
    this.at = at;
    this.envelope = envelopeOf(at, 0);
    this.index = index;
  }

  get stage(): Stage {
    return getInt(this.envelope + Envelope.stage);
  }

  get isFree(): boolean {
    return this.stage === Stage.done;
  }

  get note(): number {
    return get(this.at + Field.note);
  }

  get level(): number {
    return get(this.envelope + Envelope.level);
  }

  /** Whether it is releasing, or holds at zero. */
  get isOver(): boolean {
    return this.stage === Stage.release || (this.level === 0 && get(this.envelope + Envelope.slope) === 0);
  }

  get hasVelocity(): boolean {
    return get(this.envelope + Envelope.peak) > 0;
  }

  /** Renders up to an event that is about to change the voice. */
  renderTo(frame: number): void {
    entryPoints().renderVoice(this.bank.at, this.at, frame);
  }

  /** Takes up a note. If the voice sounds, it slides there over so many frames. */
  moveTo(notes: Float64Array, key: number, glideFrames: number): void {
    const { at } = this;
    add(at + Field.slide, this.note + get(at + Field.bend) - notes[key]);
    if (glideFrames === 0) set(at + Field.slide, 0);
    setInt(at + Field.slideFrames, glideFrames);
    set(at + Field.note, notes[key]);
    set(at + Field.bend, 0);
    this.isSustained = false;
    this.tune();
  }

  /** Starts from silence, at the time in frames of `event[0]`. `attack` follows. */
  start(event: Float64Array): void {
    const { at, bank, index } = this;
    entryPoints().clearVoice(bank.at, at);
    set(oscillatorOf(at) + Oscillator.startOffsetFrames, Math.ceil(event[0]) - event[0]);
    setInt(at + Field.index, index);
    setInt(bank.at + Bank.busyCount, Math.max(index + 1, getInt(bank.at + Bank.busyCount)));
    bank.engines?.start(index, oscillatorOf(at) + Oscillator.startOffsetFrames);
  }

  attack(velocities: Float64Array, key: number): void {
    this.isFading = false;
    set(this.envelope + Envelope.peak, velocities[key]);
    entryPoints().enterStage(this.at, Stage.attack);
  }

  release(): void {
    this.isSustained = false;
    if (this.stage !== Stage.release && !this.isFree) entryPoints().enterStage(this.at, Stage.release);
  }

  /** Ends within a few milliseconds. */
  fadeOut(): void {
    this.release();
    this.isFading = true;
    if (isSet(this.at + Field.hasSounded) && !this.isFree)
      fade(this.envelope, Math.round(FADE_SECONDS * this.bank.sampleRate) | 0);
  }

  /** Bends to the semitones of `event[3]` from a frame of the chunk on. The first bend in a chunk does not cut it in two. */
  bend(event: Float64Array, frame: number): void {
    const { at } = this;
    if (getInt(at + Field.bendFrame) > getInt(at + Field.cursor)) this.renderTo(frame);
    set(at + Field.earlierBend, get(at + Field.bend));
    setInt(at + Field.bendFrame, frame);
    set(at + Field.bend, event[3]);
    this.tune();
  }

  private tune(): void {
    const { at } = this;
    set(
      at + Field.step,
      Math.fround(440 * 2 ** ((get(at + Field.note) + get(at + Field.bend) - 69) / 12)) / this.bank.sampleRate,
    );
  }
}

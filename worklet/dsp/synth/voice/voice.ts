// One voice of the synth, as the keyboard handles it.
import { add, get, getInt, isSet, set, setFlag, setInt } from '../../simd/portable.ts';
import type { VoiceBank } from './bank.ts';
import { entryPoints } from './dispatch.ts';
import { Envelope, Stage, slide } from './envelope.ts';
import { Bank, envelopeOf, Voice as Field, Source, sourceOf, voiceOf } from './records.ts';

/** What a player does to a note while it sounds. The first three are in the order of their events. */
export const enum Touch {
  bend,
  pressure,
  timbre,
  wheel,
  size,
}

/** Below this share of its peak, a note has died away. */
const FAINT = 0.03;

export class Voice {
  /** When the note began, in frames. */
  startFrame = 0.5;
  /** The note's handle and its MIDI channel. */
  id = 0;
  channel = 0;
  /** The note's own touch, without its channel's. */
  readonly touch = new Float64Array(Touch.size);
  /** Whether its key is up and only a pedal holds it, and whether the sostenuto has caught it. */
  isSustained = false;
  isCaught = false;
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

  get isHeard(): boolean {
    return this.stage === Stage.attack || (!this.isFree && this.level > FAINT * get(this.envelope + Envelope.peak));
  }

  /** Renders up to an event that is about to change the voice. */
  renderTo(frame: number): void {
    entryPoints().renderVoice(this.bank.at, this.at, frame);
  }

  /** Starts from silence, at the time in frames of `event[0]`. `moveTo` and `strike` follow. */
  start(event: Float64Array): void {
    const { at, bank, index } = this;
    entryPoints().clearVoice(bank.at, at);
    set(at + Field.ageFrames, Math.ceil(event[0]) - event[0]);
    setInt(at + Field.index, index);
    setInt(bank.at + Bank.busyCount, Math.max(index + 1, getInt(bank.at + Bank.busyCount)));
    this.isCaught = false;
  }

  /** Takes up a note and its channel's touch. It slides there from a voice, which may be itself, over so many frames. */
  moveTo(notes: Float64Array, key: number, shared: Float64Array, origin: Voice, glideFrames: number): void {
    const { at } = this;
    const bend = this.touch[Touch.bend] + shared[Touch.bend];
    set(at + Field.slide, get(origin.at + Field.slide));
    add(at + Field.slide, origin.note + get(origin.at + Field.bend) - notes[key] - bend);
    if (glideFrames === 0) set(at + Field.slide, 0);
    setInt(at + Field.slideFrames, glideFrames);
    set(at + Field.note, notes[key]);
    set(at + Field.bend, bend);
    this.isSustained = false;
    this.tune();
    this.feel(shared, getInt(at + Field.cursor));
    setFlag(at + Field.hasJumped, true);
  }

  /** Begins the attack from the present level. */
  strike(velocities: Float64Array, key: number, seed: number): void {
    this.isFading = false;
    set(this.envelope + Envelope.peak, velocities[key]);
    entryPoints().strike(this.bank.at, this.at, seed);
  }

  release(): void {
    this.isSustained = false;
    this.isCaught = false;
    if (this.stage !== Stage.release && !this.isFree) entryPoints().releaseVoice(this.at);
  }

  /** Ends in a straight line, within so many milliseconds. */
  fadeOut(milliseconds: number): void {
    const { envelope } = this;
    const frames = Math.round((milliseconds * this.bank.sampleRate) / 1000) | 0;
    const isOnItsWay = this.isFading && getInt(envelope + Envelope.framesLeft) <= frames;
    this.isSustained = false;
    this.isFading = true;
    if (isOnItsWay || this.isFree) return;
    setInt(envelope + Envelope.stage, isSet(this.at + Field.hasSounded) ? Stage.release : Stage.done);
    set(envelope + Envelope.target, 0);
    slide(envelope, frames);
  }

  /** Takes up its own touch and its channel's, from a frame of the chunk on. The first bend does not cut that in two. */
  feel(shared: Float64Array, frame: number): void {
    const { at, touch } = this;
    const bend = touch[Touch.bend] + shared[Touch.bend];
    if (bend !== get(at + Field.bend)) {
      if (getInt(at + Field.bendFrame) > getInt(at + Field.cursor)) this.renderTo(frame);
      set(at + Field.earlierBend, get(at + Field.bend));
      setInt(at + Field.bendFrame, frame);
      set(at + Field.bend, bend);
      if (getInt(this.bank.at + Bank.sources) & (1 << Source.key)) setFlag(at + Field.hasJumped, true);
      this.tune();
    }
    for (let i: number = Touch.pressure; i < Touch.size; i++) {
      const source = i === Touch.wheel ? Source.wheel : Source.wheel + i;
      const value = Math.max(touch[i], shared[i]);
      if (value === get(sourceOf(at, source))) continue;
      if (getInt(this.bank.at + Bank.sources) & (1 << source)) {
        this.renderTo(frame);
        setFlag(at + Field.hasJumped, true);
      }
      set(sourceOf(at, source), value);
    }
  }

  private tune(): void {
    const { at } = this;
    set(
      at + Field.step,
      Math.fround(440 * 2 ** ((get(at + Field.note) + get(at + Field.bend) - 69) / 12)) / this.bank.sampleRate,
    );
  }
}

// Decides which voice plays which key, and runs the pedals and mono mode. `calls.ts` and `midi.ts` play it.
import { endsNote, Field, MIDI, NOTE_OFF } from '../../core/note-events.ts';
import type { MonoSettings, SynthSettings } from '../../options/synth.ts';
import type { VoiceBank } from '../voice/bank.ts';
import { Stage } from '../voice/envelope.ts';
import { Touch, Voice } from '../voice/voice.ts';
import { Channels } from './channels.ts';
import { Key, Keys, NO_VOICE } from './keys.ts';
import type { Schedule } from './schedule.ts';
import { chooseVoice, STEAL_MILLISECONDS } from './steal.ts';

const SILENCING_MILLISECONDS = 6;
/** In place of a channel: all of them. */
export const EVERY_CHANNEL = -1;

export class Keyboard {
  readonly voices: Voice[] = [];
  readonly keys = new Keys();
  readonly channels = new Channels();
  readonly bank: VoiceBank;
  readonly schedule: Schedule;
  /** The frame at which the chunk begins, and the frame in it of the event in hand. */
  chunkStart = 0;
  frame = 0;
  /** The pedal of `sustain`, which holds every channel. */
  pedalIsDown = false;
  /** The serial number of the last event that ended all notes. */
  clearSerial = -0.5;
  /** Whether the mono voice has passed to an earlier key, and has yet to play it. */
  private isReturning = false;
  private maxPolyphony = 0;
  private isMono = false;
  private readonly mono: MonoSettings = { legato: true, glide: 0.5 };
  private monoVoice = 0;
  private strikeCount = 0;

  constructor(bank: VoiceBank, schedule: Schedule) {
    this.bank = bank;
    this.schedule = schedule;
  }

  /** Releases the oldest keys that new settings leave no room for. Call it between chunks. */
  configure(settings: SynthSettings): void {
    const { keys, voices } = this;
    const { mono, maxPolyphony } = settings;
    this.frame = 0;
    this.maxPolyphony = maxPolyphony;
    this.isMono = Boolean(mono);
    if (mono) {
      this.mono.legato = mono.legato;
      this.mono.glide = mono.glide;
    }
    // Each note may have a stolen one fading out beside it.
    this.bank.grow(2 * maxPolyphony);
    while (voices.length < 2 * maxPolyphony) voices.push(new Voice(this.bank, voices.length));
    for (let key = keys.end - Key.size, kept = 0; key >= 0; key -= Key.size) {
      const index = keys.voiceOf(key);
      if (index < 0) continue;
      if (kept === 0) this.monoVoice = index;
      if (++kept <= (mono ? 1 : maxPolyphony)) continue;
      keys.rows[key + Key.voice] = NO_VOICE;
      voices[index].release();
    }
    if (this.channels.configure(settings)) this.renew();
  }

  /** Puts the key of the schedule's event down, and returns it. It takes over the voice of the key `repeated`, if any. */
  press(channel: number, repeated = -1): number {
    const { keys, channels } = this;
    const taken = repeated < 0 ? NO_VOICE : keys.voiceOf(repeated);
    if (repeated >= 0) keys.remove(repeated);
    if (keys.isFull) this.letGo(0);
    const overlaps = keys.last >= 0;
    const key = keys.add(this.schedule.event, channel);
    for (let i = 0; i < Touch.wheel && channels.isMember(channel); i++)
      keys.rows[key + Key.bend + i] = channels.all[channel].touch[i];
    this.sound(key, this.isMono ? this.monoVoice : taken < 0 ? this.sustainedVoiceOf(key) : taken, overlaps);
    return key;
  }

  /** The voice in which a pedal holds this key's last note, or -1. */
  private sustainedVoiceOf(key: number): number {
    const { keys, channels, voices } = this;
    const master = channels.masterOf(keys.channelOf(key));
    for (let i = 0; i < this.bank.busyCount; i++) {
      const voice = voices[i];
      if (!voice.isSustained || voice.note !== keys.rows[key + Key.note]) continue;
      if (channels.masterOf(voice.channel) === master) return i;
    }
    return -1;
  }

  /** Plays a key, going on from the voice `earlier` if that still sounds. */
  private sound(key: number, earlier: number, overlaps: boolean): void {
    const { keys, voices, bank, mono, isMono, frame } = this;
    const { rows } = keys;
    if (earlier >= 0) voices[earlier].renderTo(frame);
    const origin = earlier >= 0 && !voices[earlier].isFree && !voices[earlier].isFading ? voices[earlier] : undefined;
    const glideFrames = isMono && origin?.isHeard ? Math.round(mono.glide * bank.sampleRate) | 0 : 0;
    const isTied = origin !== undefined && isMono && mono.legato && overlaps && origin.stage !== Stage.release;
    const continues = isTied || (origin !== undefined && !bank.isPlucked);
    if (earlier >= 0) keys.disown(earlier);
    if (!continues) origin?.fadeOut(STEAL_MILLISECONDS);
    const index = continues ? earlier : chooseVoice(bank, voices, keys, this.maxPolyphony, frame);
    const voice = voices[index];
    voice.renderTo(frame);
    keys.disown(index);
    rows[key + Key.voice] = index;
    if (!continues) voice.start(this.schedule.event);
    if (isMono) this.monoVoice = index;
    voice.isCaught &&= voice.note === rows[key + Key.note];
    voice.id = rows[key + Key.id];
    voice.channel = keys.channelOf(key);
    voice.startFrame = this.chunkStart + frame;
    for (let i = 0; i < Touch.wheel; i++) voice.touch[i] = rows[key + Key.bend + i];
    voice.moveTo(rows, key + Key.note, this.channels.masterOf(voice.channel).touch, origin ?? voice, glideFrames);
    if (isTied) return;
    this.strikeCount = (this.strikeCount + 1) & 0xfffff;
    voice.strike(rows, key + Key.velocity, (this.strikeCount << 9) ^ (rows[key + Key.note] & 511));
  }

  letGo(key: number): void {
    const { keys } = this;
    const index = keys.voiceOf(key);
    keys.remove(key);
    if (index < 0) return;
    const voice = this.voices[index];
    voice.renderTo(this.frame);
    const last = this.isMono ? keys.last : -1;
    this.isReturning = last >= 0;
    if (last >= 0) keys.rows[last + Key.voice] = index;
    else if (this.isHeld(voice)) voice.isSustained = true;
    else voice.release();
  }

  /** Call it after each event. A mono voice returns to an earlier key only once the frame's note-offs are over. */
  settle(): void {
    if (!this.isReturning) return;
    const { keys, schedule } = this;
    const next = schedule.entries;
    const isOff =
      next[Field.kind] === NOTE_OFF || (next[Field.kind] === MIDI && endsNote(next[Field.note], next[Field.value]));
    if (schedule.size > 0 && isOff && next[Field.frame] <= this.chunkStart + this.frame) return;
    this.isReturning = false;
    if (keys.last >= 0 && keys.voiceOf(keys.last) >= 0) this.sound(keys.last, keys.voiceOf(keys.last), true);
  }

  private isHeld(voice: Voice): boolean {
    return this.pedalIsDown || voice.isCaught || this.channels.masterOf(voice.channel).isSustaining;
  }

  /** Gives a key, and its voice, the event's value as one part of its touch. */
  touchKey(key: number, touch: Touch): void {
    const index = this.keys.voiceOf(key);
    this.keys.rows[key + Key.bend + touch] = this.schedule.event[Field.value];
    if (index >= 0) this.touchVoice(this.voices[index], touch);
  }

  touchVoice(voice: Voice, touch: Touch): void {
    voice.touch[touch] = this.schedule.event[Field.value];
    voice.feel(this.channels.masterOf(voice.channel).touch, this.frame);
  }

  /** Brings the voices up to date with the channels and the pedals. */
  renew(): void {
    for (let i = 0; i < this.bank.busyCount; i++) {
      const voice = this.voices[i];
      if (voice.isFree) continue;
      const master = this.channels.masterOf(voice.channel);
      voice.feel(master.touch, this.frame);
      voice.isCaught &&= master.isCatching;
      if (!voice.isSustained || this.isHeld(voice)) continue;
      voice.renderTo(this.frame);
      voice.release();
    }
  }

  /** Ends a channel's voices, whatever holds them: by their release, or at once. Their keys are the caller's to take. */
  endVoices(channel: number, isAtOnce: boolean): void {
    for (let i = 0; i < this.bank.busyCount; i++) {
      const voice = this.voices[i];
      if (channel !== EVERY_CHANNEL && !this.channels.reaches(channel, voice.channel)) continue;
      voice.renderTo(this.frame);
      if (isAtOnce) voice.fadeOut(SILENCING_MILLISECONDS);
      else voice.release();
    }
  }
}

// Decides which voice plays which key, and runs the pedals and mono mode. `calls.ts` and `midi.ts` play it.
import { type f64, i32 } from '../../math/types.ts';
import type { VoiceBank } from '../voice/bank.ts';
import { Stage } from '../voice/envelope.ts';
import type { TouchPart } from '../voice/touch.ts';
import type { Voice } from '../voice/voice.ts';
import { Channels } from './channels.ts';
import type { NoteEvent } from './events.ts';
import { type Key, Keys } from './keys.ts';
import { chooseVoice, STEAL_MILLISECONDS } from './steal.ts';
import { Tuning } from './tuning.ts';

const SILENCING_MILLISECONDS: f64 = 6;
/** In place of a channel: all of them. */
export const EVERY_CHANNEL = -1;

export class Keyboard {
  readonly keys: Keys = new Keys();
  readonly channels: Channels = new Channels();
  readonly tuning: Tuning = new Tuning();
  /** The pedal of `sustain()`, which holds every channel. */
  isPedalDown: boolean = false;
  /** The serial number of the last `allNotesOff` or `allSoundOff`. */
  stopSerial: f64 = -1;
  /** Whether the mono voice has passed to an earlier key, which `finishReturn` has yet to play. */
  isReturning: boolean = false;
  /** The whole frame at which the present event is played: on the context's clock, and within the chunk. */
  now: f64 = 0;
  private frame: i32 = 0;
  /** The fraction of a frame by which the event's own time was rounded up. */
  private offsetFrames: f64 = 0;
  private maxPolyphony: i32 = 1;
  private isMono: boolean = false;
  private isLegato: boolean = true;
  private glideFrames: i32 = 0;
  private monoVoice: Voice;
  private strikeCount: i32 = 0;
  /** The whole frame and the serial number of the pedal's last move. */
  private pedalFrame: f64 = -1;
  private pedalSerial: f64 = -1;

  constructor(private readonly bank: VoiceBank) {
    bank.setPolyphony(1);
    this.monoVoice = bank.voices[0];
  }

  /** Releases the oldest notes that the new settings leave no room for. Call it between chunks. */
  setVoicing(maxPolyphony: i32, isMono: boolean, isLegato: boolean, glideSeconds: f64): void {
    this.maxPolyphony = maxPolyphony;
    this.isMono = isMono;
    this.isLegato = isLegato;
    this.glideFrames = isMono ? i32(Math.round(glideSeconds * this.bank.sampleRate)) : 0;
    this.bank.setPolyphony(maxPolyphony);
    let notes = 0;
    for (let i = this.keys.count - 1; i >= 0; i--) {
      const key = this.keys.at(i);
      const voice = key.voice;
      if (voice === null) continue;
      if (notes === 0) this.monoVoice = voice;
      if (++notes <= (isMono ? 1 : maxPolyphony)) continue;
      key.voice = null;
      voice.release();
    }
  }

  /** Call it between chunks. */
  setMidi(isMpe: boolean, bendRange: f64): void {
    this.frame = 0;
    if (this.channels.configure(isMpe, bendRange)) this.updateVoices();
  }

  /** Slides the notes that sound to a new tuning. Call it between chunks. */
  followTuning(): void {
    for (let i = 0; i < this.bank.busyCount; i++) {
      const voice = this.bank.voices[i];
      voice.pitch.retune(this.tuning.pitchOf(voice.note), this.bank.patch.easeFrames);
    }
  }

  /** Sets the time of all that follows. An event that is overdue is played at the start of the chunk. */
  seek(chunkStart: f64, eventFrame: f64): void {
    this.frame = i32(Math.max(0, Math.ceil(eventFrame) - chunkStart));
    this.now = chunkStart + this.frame;
    this.offsetFrames = Math.ceil(eventFrame) - eventFrame;
  }

  /** Puts a key down, and returns it. It replaces the key `repeated`, if there is one, and takes over its voice. */
  press(note: f64, velocity: f64, id: f64, channel: i32, serial: f64, repeated: Key | null): Key {
    const keys = this.keys;
    let earlier: Voice | null = null;
    if (repeated !== null) {
      earlier = repeated.voice;
      keys.remove(repeated);
    }
    if (keys.isFull) this.lift(keys.at(0));
    const overlaps = keys.newest() !== null;
    const key = keys.add(note, velocity, id, channel, serial);
    // MPE sends a note's first bend, pressure and timbre before its note-on.
    if (this.channels.isMember(channel)) key.touch.copyExpression(this.channels.at(channel).touch);
    if (this.isMono) earlier = this.monoVoice;
    else if (earlier === null) earlier = this.sustainedVoiceOf(key);
    this.play(key, earlier, overlaps);
    return key;
  }

  /** The voice in which a pedal still holds this key's last note. */
  private sustainedVoiceOf(key: Key): Voice | null {
    const master = this.channels.masterOf(key.channel);
    let last: Voice | null = null;
    for (let i = 0; i < this.bank.busyCount; i++) {
      const voice = this.bank.voices[i];
      if (!voice.isSustained || voice.note !== key.note || this.channels.masterOf(voice.channel) !== master) continue;
      // A loud string may ring on beside softer plucks, which take each other's place.
      if (last === null || (this.bank.isPlucked && voice.startFrame > last.startFrame)) last = voice;
    }
    return last;
  }

  /** Gives a key a voice, going on from `earlier` if that still sounds. `overlaps` says that another key was down. */
  private play(key: Key, earlier: Voice | null, overlaps: boolean): void {
    if (earlier !== null) {
      earlier.renderTo(this.frame);
      this.keys.detach(earlier);
    }
    if (earlier === null || earlier.isFree || earlier.isFading) {
      const voice = this.startVoice();
      this.assign(key, voice, voice, 0);
      this.strike(key, voice);
      return;
    }
    const glideFrames = earlier.isHeard ? this.glideFrames : 0;
    const isTied = this.isMono && this.isLegato && overlaps && earlier.stage !== Stage.release;
    let voice = earlier;
    // A string has died away by itself, so a new attack needs a new pluck.
    if (!isTied && this.bank.isPlucked) {
      // A softer pluck must not choke a string that the pedal holds.
      const isSofter = earlier.note === key.note && key.velocity < earlier.output.envelope.peak;
      if (isSofter && !this.isMono && this.isHeldByPedal(earlier)) earlier.isSustained = true;
      else earlier.fadeOut(STEAL_MILLISECONDS);
      voice = this.startVoice();
    }
    this.assign(key, voice, earlier, glideFrames);
    if (!isTied) this.strike(key, voice);
  }

  private startVoice(): Voice {
    const voice = chooseVoice(this.bank, this.keys, this.maxPolyphony, this.frame);
    voice.renderTo(this.frame);
    this.keys.detach(voice);
    voice.start(this.offsetFrames);
    return voice;
  }

  /** Tunes a voice to a key, gliding from the pitch of `origin`. */
  private assign(key: Key, voice: Voice, origin: Voice, glideFrames: i32): void {
    key.voice = voice;
    if (this.isMono) this.monoVoice = voice;
    if (voice.note !== key.note) voice.isCaught = false;
    voice.id = key.id;
    voice.channel = key.channel;
    voice.startFrame = this.now;
    voice.touch.copyExpression(key.touch);
    voice.moveTo(
      key.note,
      this.tuning.pitchOf(key.note),
      this.channels.masterOf(key.channel).touch,
      origin,
      glideFrames,
    );
  }

  /** Each note's random seed comes from its pitch and its place in the piece, so every render is the same. */
  private strike(key: Key, voice: Voice): void {
    this.strikeCount = (this.strikeCount + 1) & 0xfffff;
    voice.strike(key.velocity, (this.strikeCount << 9) ^ (i32(key.note) & 511));
  }

  /** Takes a key up. Its voice is released, unless a pedal holds it or, in mono mode, another key is down. */
  lift(key: Key): void {
    const voice = key.voice;
    this.keys.remove(key);
    if (voice === null) return;
    voice.renderTo(this.frame);
    const heir = this.isMono ? this.keys.newest() : null;
    this.isReturning = heir !== null;
    if (heir !== null) heir.voice = voice;
    else if (this.isHeldByPedal(voice)) voice.isSustained = true;
    else voice.release();
  }

  /** Plays the key to which `lift` passed the mono voice. */
  finishReturn(): void {
    this.isReturning = false;
    const key = this.keys.newest();
    if (key !== null && key.voice !== null) this.play(key, key.voice, true);
  }

  movePedal(event: NoteEvent): void {
    this.pedalFrame = Math.ceil(event.frame);
    this.pedalSerial = event.serial;
    this.isPedalDown = event.value > 0;
    this.updateVoices();
  }

  /** For an event that stops all notes. Within a frame the pedal is played first, but the later call must win. */
  liftPedalFor(stop: NoteEvent): void {
    if (this.pedalFrame !== Math.ceil(stop.frame) || this.pedalSerial < stop.serial) this.isPedalDown = false;
  }

  private isHeldByPedal(voice: Voice): boolean {
    return this.isPedalDown || voice.isCaught || this.channels.masterOf(voice.channel).isSustainDown;
  }

  touchKey(key: Key, part: TouchPart, value: f64): void {
    const voice = key.voice;
    key.touch.set(part, value);
    if (voice !== null) this.touchVoice(voice, part, value);
  }

  touchVoice(voice: Voice, part: TouchPart, value: f64): void {
    voice.touch.set(part, value);
    voice.feel(this.channels.masterOf(voice.channel).touch, this.frame);
  }

  /** Brings the voices up to date with the channels' controllers, and releases those that no pedal holds any more. */
  updateVoices(): void {
    for (let i = 0; i < this.bank.busyCount; i++) {
      const voice = this.bank.voices[i];
      // A voice that is fading out keeps its controllers, so that a reset cannot turn it up.
      if (voice.isFree || voice.isFading) continue;
      const master = this.channels.masterOf(voice.channel);
      voice.feel(master.touch, this.frame);
      if (!master.isSostenutoDown) voice.isCaught = false;
      if (!voice.isSustained || this.isHeldByPedal(voice)) continue;
      voice.renderTo(this.frame);
      voice.release();
    }
  }

  /** Fades a voice out, and removes its key. */
  cut(voice: Voice, milliseconds: f64): void {
    voice.renderTo(this.frame);
    voice.fadeOut(milliseconds);
    const key = this.keys.withVoice(voice);
    if (key !== null) this.keys.remove(key);
  }

  /** Ends a channel's voices, whatever holds them: by their release, or at once. The caller sees to their keys. */
  endVoices(channel: i32, isAtOnce: boolean): void {
    for (let i = 0; i < this.bank.busyCount; i++) {
      const voice = this.bank.voices[i];
      if (channel !== EVERY_CHANNEL && !this.channels.reaches(channel, voice.channel)) continue;
      voice.renderTo(this.frame);
      if (isAtOnce) voice.fadeOut(SILENCING_MILLISECONDS);
      else voice.release();
    }
  }
}

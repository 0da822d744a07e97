// Plays the events that come from the synth's own methods, which name a note by its handle or by its pitch.
import { type f64, i32 } from '../../math/types.ts';
import type { VoiceBank } from '../voice/bank.ts';
import { TouchPart } from '../voice/touch.ts';
import { CHANNELS } from './channels.ts';
import {
  ALL_NOTES_OFF,
  ALL_SOUND_OFF,
  BEND,
  CUT,
  isNoteOff,
  LATE_OFF,
  NOTE_ON,
  type NoteEvent,
  PEDAL,
  PRESSURE,
  SHAPE,
  TIMBRE,
} from './events.ts';
import { EVERY_CHANNEL, type Keyboard } from './keyboard.ts';
import { FROM_MIDI, type Key } from './keys.ts';
import type { Schedule } from './schedule.ts';

/** Frames between two tries of a note-off that came before its note. */
const RETRY_FRAMES: f64 = 64;
const CUT_MILLISECONDS: f64 = 1;

/** A handle means one note, and a pitch means all of its notes. */
function isMeant(event: NoteEvent, id: f64, note: f64): boolean {
  return event.id !== 0 ? id === event.id : note === event.note;
}

/** A note-off that has waited ends only notes that were sent before it. */
function mayEnd(event: NoteEvent, key: Key): boolean {
  return event.kind !== LATE_OFF || key.serial < event.serial;
}

export class CallHandler {
  /** As in Tone, every note gets one note-off, and each ends the oldest note of its pitch. */
  isPaired: boolean = false;

  constructor(
    private readonly keyboard: Keyboard,
    private readonly bank: VoiceBank,
    private readonly schedule: Schedule,
  ) {}

  handle(event: NoteEvent): void {
    const kind = event.kind;
    if (kind === NOTE_ON) this.keyboard.press(event.note, event.value, event.id, 0, event.serial, null);
    else if (isNoteOff(kind) && event.id !== 0) this.liftByHandle(event.id);
    else if (isNoteOff(kind)) this.liftByPitch(event);
    else if (kind === BEND) this.touch(event, TouchPart.bend);
    else if (kind === PRESSURE) this.touch(event, TouchPart.pressure);
    else if (kind === TIMBRE) this.touch(event, TouchPart.timbre);
    else if (kind === PEDAL) this.keyboard.movePedal(event);
    else if (kind === CUT) this.cut(event);
    else if (kind === SHAPE) this.bank.setEnvelopeValue(i32(event.note), event.value);
    else if (kind === ALL_NOTES_OFF || kind === ALL_SOUND_OFF) this.stopAll(event);
  }

  /** Reaches the keys that have no voice, and the voices whose key is up, too. */
  private touch(event: NoteEvent, part: TouchPart): void {
    const keyboard = this.keyboard;
    for (let i = 0; i < keyboard.keys.count; i++) {
      const key = keyboard.keys.at(i);
      if (isMeant(event, key.id, key.note)) keyboard.touchKey(key, part, event.value);
    }
    for (let i = 0; i < this.bank.busyCount; i++) {
      const voice = this.bank.voices[i];
      if (!voice.isFree && isMeant(event, voice.id, voice.note)) keyboard.touchVoice(voice, part, event.value);
    }
  }

  private cut(event: NoteEvent): void {
    for (let i = 0; i < this.bank.busyCount; i++) {
      const voice = this.bank.voices[i];
      if (!voice.isFree && isMeant(event, voice.id, voice.note)) this.keyboard.cut(voice, CUT_MILLISECONDS);
    }
  }

  /** Ends every note, and lifts the pedals. A key whose note-off is still in the schedule stays, as a stopped one. */
  private stopAll(event: NoteEvent): void {
    const keyboard = this.keyboard;
    const keys = keyboard.keys;
    for (let i = keys.count - 1; i >= 0; i--) {
      const key = keys.at(i);
      if (key.isStopped) continue;
      if (this.isPaired || key.id === FROM_MIDI || this.unclaimedOffs(key.note) <= 0) keys.remove(key);
      else {
        key.isStopped = true;
        key.voice = null;
        key.serial = this.schedule.nextSerial;
      }
    }
    keyboard.liftPedalFor(event);
    for (let i = 0; i < CHANNELS; i++) keyboard.channels.at(i).liftPedals();
    keyboard.stopSerial = event.serial;
    keyboard.endVoices(EVERY_CHANNEL, event.kind === ALL_SOUND_OFF);
  }

  /** The waiting note-offs of a pitch that belong neither to a waiting note-on nor to a stopped key. */
  private unclaimedOffs(note: f64): i32 {
    return this.schedule.spareOffs(note) - this.keyboard.keys.countStopped(note);
  }

  private liftByHandle(id: f64): void {
    const keys = this.keyboard.keys;
    const key = keys.withId(id);
    if (key === null) return;
    let lifted = key;
    if (this.isPaired) {
      let oldest = 0;
      while (keys.at(oldest).note !== key.note) oldest++;
      lifted = keys.at(oldest);
      // The oldest ends in this key's place, so its own note-off must now end this key.
      key.id = lifted.id;
    }
    this.keyboard.lift(lifted);
  }

  /** Ends the oldest key of the pitch, and any others for which no note-off is waiting. */
  private liftByPitch(event: NoteEvent): void {
    const keys = this.keyboard.keys;
    const unclaimedOffs = this.unclaimedOffs(event.note);
    let held = 0;
    let oldest: Key | null = null;
    let stopped: Key | null = null;
    for (let i = keys.count - 1; i >= 0; i--) {
      const key = keys.at(i);
      if (key.note !== event.note) continue;
      if (key.isStopped) {
        if (event.serial < key.serial) stopped = key;
      } else if (mayEnd(event, key)) {
        held++;
        oldest = key;
      }
    }
    // A note-off that was sent after a held key's note-on is taken to be that key's, and not the stopped one's.
    if (oldest !== null && (stopped === null || oldest.serial < event.serial)) {
      this.keyboard.lift(oldest);
      if (!this.isPaired) this.liftOldest(event, held - 1 - unclaimedOffs);
    } else if (stopped !== null) keys.remove(stopped);
    else if (unclaimedOffs < 0) this.retry(event);
  }

  /** Lifts at most so many keys of a note-off's pitch. */
  private liftOldest(event: NoteEvent, count: i32): void {
    const keys = this.keyboard.keys;
    for (let i = 0, left = count; i < keys.count && left > 0; ) {
      const key = keys.at(i);
      if (key.note !== event.note || key.isStopped || !mayEnd(event, key)) i++;
      else {
        this.keyboard.lift(key);
        left--;
      }
    }
  }

  /** A note-off found no key. It tries again after this frame's note-ons, and then for as long as it may wait. */
  private retry(event: NoteEvent): void {
    if (event.kind === LATE_OFF && event.value <= 0) return;
    const delay = event.kind === LATE_OFF ? RETRY_FRAMES : 0.0;
    this.schedule.insert(event.frame + delay, LATE_OFF, event.note, event.value - delay, event.id, event.serial);
  }
}

// Plays the keyboard by the synth's own methods: it finds the key that each event means.
import {
  ALL_SOUND_OFF,
  BEND,
  CUT,
  Field,
  LATE_OFF,
  NOTE_OFF,
  NOTE_ON,
  PEDAL,
  SHAPE,
  TIMBRE,
} from '../../core/note-events.ts';
import { set } from '../../simd/portable.ts';
import { shapeOf } from '../voice/records.ts';
import { CHANNELS } from './channels.ts';
import { EVERY_CHANNEL, type Keyboard } from './keyboard.ts';
import { CLEARED, FROM_MIDI, Key } from './keys.ts';
import { bucketOf } from './schedule.ts';

/** Frames between two tries of a note-off that came before its note. */
const RETRY_FRAMES = 64;
const CUT_MILLISECONDS = 1;

export class Calls {
  /** As in Tone, every note gets one note-off, and each ends the oldest note of its pitch. */
  isPaired = false;
  private readonly keyboard: Keyboard;
  private readonly event: Float64Array;
  /** The frame and the serial number of the last move of the pedal. */
  private pedalFrame = -0.5;
  private pedalSerial = -0.5;

  constructor(keyboard: Keyboard) {
    this.keyboard = keyboard;
    this.event = keyboard.schedule.event;
  }

  /** Acts on the schedule's event. */
  handle(): void {
    const { keyboard, event } = this;
    const kind = event[Field.kind];
    if (kind === NOTE_ON) keyboard.press(0);
    else if (kind === NOTE_OFF || kind === LATE_OFF) {
      if (event[Field.id]) this.liftNote();
      else this.liftPitch();
    } else if (kind <= TIMBRE || kind === CUT) this.reachNotes(kind | 0);
    else if (kind === SHAPE) {
      const field = event[Field.note] | 0;
      set(shapeOf(keyboard.bank.at, field >> 2) + (field & 3), event[Field.value]);
    } else if (kind === PEDAL) {
      this.pedalFrame = Math.ceil(event[Field.frame]);
      this.pedalSerial = event[Field.serial];
      keyboard.pedalIsDown = event[Field.value] > 0;
      keyboard.renew();
    } else this.clear(kind === ALL_SOUND_OFF);
  }

  /** A handle reaches its note, and a pitch all of its notes, in their releases too. */
  private reachNotes(kind: number): void {
    const { keyboard, event } = this;
    const { keys, voices, bank } = keyboard;
    const id = event[Field.id];
    for (let key = 0; kind !== CUT && key < keys.end; key += Key.size) {
      if (id ? keys.rows[key + Key.id] === id : keys.rows[key + Key.note] === event[Field.note])
        keyboard.touchKey(key, kind - BEND);
    }
    for (let i = 0; i < bank.busyCount; i++) {
      const voice = voices[i];
      if (voice.isFree || (id ? voice.id !== id : voice.note !== event[Field.note])) continue;
      if (kind !== CUT) keyboard.touchVoice(voice, kind - BEND);
      else {
        voice.renderTo(keyboard.frame);
        voice.fadeOut(CUT_MILLISECONDS);
        for (let key = 0; key < keys.end; key += Key.size) if (keys.voiceOf(key) === i) keys.remove(key);
      }
    }
  }

  private clear(isAtOnce: boolean): void {
    const { keyboard, event } = this;
    const { keys, schedule, channels } = keyboard;
    for (let key = keys.end - Key.size; key >= 0; key -= Key.size) {
      if (keys.voiceOf(key) === CLEARED) continue;
      let spareOffs = schedule.spareOffs[bucketOf(keys.rows, key)];
      for (let other = 0; other < keys.end; other += Key.size)
        if (keys.voiceOf(other) === CLEARED && keys.rows[other + Key.note] === keys.rows[key + Key.note]) spareOffs--;
      keys.rows[key + Key.voice] = CLEARED;
      keys.rows[key + Key.serial] = schedule.serial;
      const awaitsOff = keys.rows[key + Key.id] !== FROM_MIDI && spareOffs > 0;
      if (!awaitsOff || this.isPaired) keys.remove(key);
    }
    if (this.pedalFrame !== Math.ceil(event[Field.frame]) || this.pedalSerial < event[Field.serial])
      keyboard.pedalIsDown = false;
    for (let i = 0; i < CHANNELS; i++) {
      channels.all[i].isSustaining = false;
      channels.all[i].isCatching = false;
    }
    keyboard.clearSerial = event[Field.serial];
    keyboard.endVoices(EVERY_CHANNEL, isAtOnce);
  }

  private liftNote(): void {
    const { keyboard, event } = this;
    const { rows } = keyboard.keys;
    const key = keyboard.keys.withId(event);
    if (key < 0) return;
    let oldest = this.isPaired ? 0 : key;
    while (rows[oldest + Key.note] !== rows[key + Key.note]) oldest += Key.size;
    // The note-off of the one that ends is then this one's.
    rows[key + Key.id] = rows[oldest + Key.id];
    keyboard.letGo(oldest);
  }

  /** Ends the oldest key of this pitch. If it is down more often than it has note-offs to come, the others end too. */
  private liftPitch(): void {
    const { keyboard, event } = this;
    const { keys, schedule } = keyboard;
    const { rows } = keys;
    const isLate = event[Field.kind] === LATE_OFF;
    const serial = event[Field.serial];
    let spareOffs = schedule.spareOffs[bucketOf(event, Field.note)];
    let held = 0;
    let oldest = -1;
    let cleared = -1;
    for (let key = keys.end - Key.size; key >= 0; key -= Key.size) {
      if (rows[key + Key.note] !== event[Field.note]) continue;
      if (keys.voiceOf(key) === CLEARED) {
        spareOffs--;
        if (serial < rows[key + Key.serial]) cleared = key;
      } else if (!isLate || rows[key + Key.serial] < serial) {
        held++;
        oldest = key;
      }
    }
    // A note that was stopped keeps only a note-off that was sent before the next note was.
    if (cleared >= 0 && (oldest < 0 || serial < rows[oldest + Key.serial])) keys.remove(cleared);
    else if (oldest >= 0) {
      keyboard.letGo(oldest);
      for (let key = oldest; key < keys.end && held - 1 > spareOffs && !isLate && !this.isPaired; ) {
        if (rows[key + Key.note] !== event[Field.note] || keys.voiceOf(key) === CLEARED) key += Key.size;
        else {
          keyboard.letGo(key);
          held--;
        }
      }
    } else if (spareOffs < 0 && (!isLate || event[Field.value] > 0)) {
      // Its note-on may be in this same frame, or, for a key tapped live, just ahead.
      event[Field.frame] += isLate ? RETRY_FRAMES : 0;
      event[Field.value] -= isLate ? RETRY_FRAMES : 0;
      event[Field.kind] = LATE_OFF;
      schedule.put();
    }
  }
}

// The events that play a synth.
import type { f64, i32 } from '../../math/types.ts';

/** Between threads, an event travels as five numbers: its frame, kind, note, value and id. */
export const EVENT_SIZE = 5;

/** The value is the velocity. */
export const NOTE_ON = 0;
/** The value is the frames that it may wait for a note that has yet to start. */
export const NOTE_OFF = 1;
/** These three are a note's expression: semitones, and two values from 0 to 1. */
export const BEND = 2;
export const PRESSURE = 3;
export const TIMBRE = 4;
/** The value is 1 for down and 0 for up. */
export const PEDAL = 5;
export const ALL_NOTES_OFF = 6;
export const ALL_SOUND_OFF = 7;
/** A note-off that comes after its frame's note-ons. */
export const LATE_OFF = 8;
/** The note is the status byte, and the value is 128 times the first data byte plus the second. */
export const MIDI = 9;
/** For Tone: ends one note at once. */
export const CUT = 10;
/** For Tone: sets an attack, a decay, a sustain or a release, numbered from 0 by the note, and the filter's from 4. */
export const SHAPE = 11;
/** For the plugin, in a schedule of its own: the note is a parameter's index. */
export const AUTOMATION = 12;

export const LOWEST_NOTE = -128;
export const HIGHEST_NOTE = 255;

export class NoteEvent {
  /** On the context's clock. It may have a fraction, and then the event is played at the next whole frame. */
  frame: f64 = 0;
  kind: i32 = NOTE_ON;
  note: f64 = 0;
  value: f64 = 0;
  /** The handle of the one note that is meant, or 0 for the notes of a pitch. */
  id: f64 = 0;
  /** The schedule numbers the events in the order in which they were sent. */
  serial: f64 = 0;
}

export function isNoteOff(kind: i32): boolean {
  return kind === NOTE_OFF || kind === LATE_OFF;
}

/** The high half of a MIDI status byte, and the whole of System Reset's. */
export const enum Status {
  noteOff = 0x80,
  noteOn = 0x90,
  keyPressure = 0xa0,
  controller = 0xb0,
  program = 0xc0,
  channelPressure = 0xd0,
  pitchWheel = 0xe0,
  system = 0xf0,
  reset = 0xff,
}

export const enum Controller {
  wheel = 1,
  dataCoarse = 6,
  volume = 7,
  pan = 10,
  expression = 11,
  dataFine = 38,
  sustain = 64,
  sostenuto = 66,
  timbre = 74,
  otherFine = 98,
  otherCoarse = 99,
  registeredFine = 100,
  registeredCoarse = 101,
  allSoundOff = 120,
  reset = 121,
  /** The four above it choose a mode, and end notes as it does. */
  allNotesOff = 123,
}

export function startsNote(status: i32, data: i32): boolean {
  return (status & 0xf0) === Status.noteOn && (data & 127) > 0;
}

/** A note-off, or a note-on with no velocity. */
export function endsNote(status: i32, data: i32): boolean {
  return (status & 0xe0) === Status.noteOff && !startsNote(status, data);
}

/** Whether a message lifts a pedal, or ends the notes of one channel or of all. */
export function endsNotes(status: i32, data: i32): boolean {
  if (status === Status.reset) return true;
  const controller = (status & 0xf0) === Status.controller ? data >> 7 : 0;
  if (controller === Controller.sustain || controller === Controller.sostenuto) return (data & 127) < 64;
  return (
    controller === Controller.allSoundOff || controller === Controller.reset || controller >= Controller.allNotesOff
  );
}

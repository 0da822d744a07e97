// What JavaScript does to a synth's notes. Call these between chunks, with values that have been checked.
import type { f64, i32 } from '../math/types.ts';
import { stopAt } from '../synth/notes/stop.ts';
import type { Synth } from '../synth/synth.ts';

/** `isLegato` and `glideSeconds` matter only in mono mode. */
export function setVoicing(
  synth: Synth,
  maxPolyphony: i32,
  isMono: boolean,
  isLegato: boolean,
  glideSeconds: f64,
): void {
  synth.keyboard.setVoicing(maxPolyphony, isMono, isLegato, glideSeconds);
}

/** `bendRange` is in semitones, and is 2 at first. */
export function setMidi(synth: Synth, isMpe: boolean, bendRange: f64): void {
  synth.keyboard.setMidi(isMpe, bendRange);
}

/** Whether, as in Tone, every note gets one note-off, and each ends the oldest note of its pitch. */
export function setPairing(synth: Synth, isPaired: boolean): void {
  synth.calls.isPaired = isPaired;
}

export function addEvent(synth: Synth, frame: f64, kind: i32, note: f64, value: f64, id: f64): void {
  synth.addEvent(frame, kind, note, value, id);
}

/** Makes room in the schedule for so many more events, in one step. */
export function reserveEvents(synth: Synth, count: i32): void {
  synth.schedule.reserve(count);
}

export function countWaitingEvents(synth: Synth): i32 {
  return synth.schedule.size;
}

/** Drops the events from a frame on, but for those that end what has begun by then. */
export function cancelEvents(synth: Synth, frame: f64): void {
  synth.cancel(frame);
}

/** Drops the MIDI events from a frame on, but plays in that frame those that end what has begun by then. */
export function stopEvents(synth: Synth, frame: f64): void {
  stopAt(frame, synth.schedule);
}

/** From now on, each chunk writes the events that it plays to the start of this array, as `EVENT_SIZE` numbers each. */
export function startEventLog(synth: Synth): Float64Array {
  synth.startLog();
  return synth.log;
}

/** How many events the last chunk played. */
export function countPlayedEvents(synth: Synth): i32 {
  return synth.playedCount;
}

// For `cancel.ts`: counts what is held down, and so still needs an event to end it. Each thing that can be held has a
// slot: the pedal, each MIDI pedal and key, each pitch, and each handle that a waiting note-off names.
import { scramble } from '../../math/random.ts';
import { type f64, i32 } from '../../math/types.ts';
import { CHANNELS } from './channels.ts';
import { PITCH_BINS, pitchBinOf } from './schedule.ts';

export const MIDI_KEYS = 128 * CHANNELS;
const FIRST_MIDI_PEDAL = MIDI_KEYS;
export const PEDAL_SLOT = FIRST_MIDI_PEDAL + 2 * CHANNELS;
const FIRST_PITCH = PEDAL_SLOT + 1;
const FIRST_HANDLE = FIRST_PITCH + PITCH_BINS;

/** From 0 up to `MIDI_KEYS`. */
export function midiKeySlot(channel: i32, note: i32): i32 {
  return 128 * channel + note;
}

export function midiPedalSlot(channel: i32, isSostenuto: boolean): i32 {
  return FIRST_MIDI_PEDAL + 2 * channel + (isSostenuto ? 1 : 0);
}

export class Holds {
  /** The sum of all counts. */
  total: i32 = 0;
  /** A hash table with linear probing, in which 0 is an empty place. */
  private readonly handles: Float64Array;
  private readonly counts: Int32Array;
  /** A count is valid only if it was written in the present generation, so that `clear` need not visit them all. */
  private readonly generations: Int32Array;
  private generation: i32 = 0;

  constructor(maxHandles: i32) {
    const places = 2 * maxHandles + 1;
    this.handles = new Float64Array(places);
    this.counts = new Int32Array(FIRST_HANDLE + places);
    this.generations = new Int32Array(FIRST_HANDLE + places);
  }

  /** Gives a handle a slot of its own. */
  addHandle(id: f64): void {
    this.handles[this.placeOf(id)] = id;
  }

  /** That of the note's handle if it has one, or else that of its pitch. */
  noteSlot(id: f64, note: f64): i32 {
    const place = this.placeOf(id);
    return this.handles[place] !== 0 ? FIRST_HANDLE + place : FIRST_PITCH + pitchBinOf(note);
  }

  private placeOf(id: f64): i32 {
    const handles = this.handles;
    let place = (scramble(i32(id)) & 0x7fffffff) % handles.length;
    while (handles[place] !== 0 && handles[place] !== id) place = (place + 1) % handles.length;
    return place;
  }

  count(slot: i32): i32 {
    return this.generations[slot] === this.generation ? this.counts[slot] : 0;
  }

  set(slot: i32, count: i32): void {
    this.total += count - this.count(slot);
    this.counts[slot] = count;
    this.generations[slot] = this.generation;
  }

  add(slot: i32): void {
    this.set(slot, this.count(slot) + 1);
  }

  /** Takes one off, and tells whether there was one. */
  release(slot: i32): boolean {
    const count = this.count(slot);
    if (count > 0) this.set(slot, count - 1);
    return count > 0;
  }

  clear(): void {
    this.total = 0;
    this.generation++;
  }
}

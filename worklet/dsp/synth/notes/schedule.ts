// The events that wait to be played: a binary heap, ordered by whole frame, then by rank, then by serial number.
// It lies in one flat array, since a million events may wait and the garbage collector visits every object.
import { type f64, i32, max, min } from '../../math/types.ts';
import { HIGHEST_NOTE, isNoteOff, LOWEST_NOTE, NOTE_ON, type NoteEvent } from './events.ts';

/** Each slot of the heap holds the fields of a `NoteEvent`, in their order. */
const SLOT_SIZE = 6;
const KIND = 1;
const SERIAL = 5;
/** The children of slot n are 2n and 2n + 1. Slot 0 holds an event while its place is sought. */
const ROOT = 1;
const INCOMING = 0;

/** For each kind, its place within a frame: note-offs, the pedal and settings, then note-ons, then expression. */
const RANKS: i32[] = [1, 0, 2, 2, 2, 0, 1, 1, 2, 1, 2, 0, 0];

const BINS_PER_NOTE = 16;
export const PITCH_BINS = (HIGHEST_NOTE - LOWEST_NOTE + 1) * BINS_PER_NOTE;

/** Notes are counted in bins of about 6 cents, since a table by exact pitch would have to allocate. */
export function pitchBinOf(note: f64): i32 {
  return max(0, min(PITCH_BINS - 1, i32((note - LOWEST_NOTE) * BINS_PER_NOTE)));
}

export class Schedule {
  size: i32 = 0;
  nextSerial: f64 = 0;
  private slots: Float64Array = new Float64Array(256 * SLOT_SIZE);
  private readonly spareOffsByBin: Int32Array = new Int32Array(PITCH_BINS);

  /** The frame of the next event, or infinity. */
  get nextFrame(): f64 {
    return this.size > 0 ? this.slots[ROOT * SLOT_SIZE] : Infinity;
  }

  /** The waiting note-offs of a pitch, less its waiting note-ons: those that are left for keys already down. */
  spareOffs(note: f64): i32 {
    return this.spareOffsByBin[pitchBinOf(note)];
  }

  /** Makes room for so many more events. Nothing else allocates, and there is always room for one just taken. */
  reserve(count: i32): void {
    const slots = this.slots;
    const needed = (ROOT + this.size + count) * SLOT_SIZE;
    if (needed <= slots.length) return;
    const grown = new Float64Array(max(needed, 2 * slots.length));
    for (let i = 0; i < (ROOT + this.size) * SLOT_SIZE; i++) grown[i] = slots[i];
    this.slots = grown;
  }

  /** Adds an event after all others of its frame and rank. */
  add(frame: f64, kind: i32, note: f64, value: f64, id: f64): void {
    this.insert(frame, kind, note, value, id, this.nextSerial++);
  }

  /** Adds an event that has been taken from this or another schedule. It keeps its place in the order. */
  putBack(event: NoteEvent): void {
    this.insert(event.frame, event.kind, event.note, event.value, event.id, event.serial);
  }

  insert(frame: f64, kind: i32, note: f64, value: f64, id: f64, serial: f64): void {
    this.reserve(1);
    const slots = this.slots;
    slots[0] = frame;
    slots[KIND] = kind;
    slots[2] = note;
    slots[3] = value;
    slots[4] = id;
    slots[SERIAL] = serial;
    this.count(kind, note, 1);
    let slot = ++this.size;
    for (; slot > ROOT && this.precedes(INCOMING, slot >> 1); slot >>= 1) this.copy(slot >> 1, slot);
    this.copy(INCOMING, slot);
  }

  /** Copies a waiting event into `event`. Index 0 is the next, and those up to `size` are in no useful order. */
  peek(index: i32, event: NoteEvent): void {
    const slots = this.slots;
    const at = (ROOT + index) * SLOT_SIZE;
    event.frame = slots[at];
    event.kind = i32(slots[at + KIND]);
    event.note = slots[at + 2];
    event.value = slots[at + 3];
    event.id = slots[at + 4];
    event.serial = slots[at + SERIAL];
  }

  /** Moves the next event into `event`. There must be one. */
  take(event: NoteEvent): void {
    this.peek(0, event);
    this.count(event.kind, event.note, -1);
    const last = this.size--;
    let slot = ROOT;
    for (let child = 2 * slot; child < last; child = 2 * slot) {
      if (child + 1 < last && this.precedes(child + 1, child)) child++;
      if (!this.precedes(child, last)) break;
      this.copy(child, slot);
      slot = child;
    }
    this.copy(last, slot);
  }

  clear(): void {
    this.size = 0;
    this.spareOffsByBin.fill(0);
  }

  private count(kind: i32, note: f64, change: i32): void {
    if (kind === NOTE_ON) this.spareOffsByBin[pitchBinOf(note)] -= change;
    else if (isNoteOff(kind)) this.spareOffsByBin[pitchBinOf(note)] += change;
  }

  private precedes(firstSlot: i32, secondSlot: i32): boolean {
    const slots = this.slots;
    const first = firstSlot * SLOT_SIZE;
    const second = secondSlot * SLOT_SIZE;
    const frames = Math.ceil(slots[first]) - Math.ceil(slots[second]);
    if (frames !== 0) return frames < 0;
    const ranks = RANKS[i32(slots[first + KIND])] - RANKS[i32(slots[second + KIND])];
    return ranks !== 0 ? ranks < 0 : slots[first + SERIAL] < slots[second + SERIAL];
  }

  private copy(fromSlot: i32, toSlot: i32): void {
    const slots = this.slots;
    for (let i = 0; i < SLOT_SIZE; i++) slots[toSlot * SLOT_SIZE + i] = slots[fromSlot * SLOT_SIZE + i];
  }
}

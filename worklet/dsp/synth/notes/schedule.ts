// The synth's future: a binary heap of events, by frame, rank and the order in which they came.
import {
  EVENT_SIZE,
  Field,
  HIGHEST_NOTE,
  LATE_OFF,
  LOWEST_NOTE,
  NOTE_OFF,
  NOTE_ON,
  RANKS,
} from '../../core/note-events.ts';

/** An entry is an event and its serial number. */
const ENTRY = EVENT_SIZE + 1;
const BUCKETS_PER_NOTE = 16;
const BUCKETS = (HIGHEST_NOTE - LOWEST_NOTE + 1) * BUCKETS_PER_NOTE;

/** Counts are kept for notes in steps of 6 cents, since a table by exact pitch would allocate. */
export const bucketOf = (notes: Float64Array, at: number): number => ((notes[at] - LOWEST_NOTE) * BUCKETS_PER_NOTE) | 0;

export class Schedule {
  size = 0;
  /** The earliest entry is first. */
  entries = new Float64Array(256 * ENTRY);
  /** The entry that `take` took, or that `put` is to put. */
  readonly event = new Float64Array(ENTRY);
  /** For each bucket, the waiting note-offs less the waiting note-ons. */
  readonly spareOffs = new Int32Array(BUCKETS);
  private readonly moving = new Float64Array(ENTRY);
  /** The next event's serial number. */
  serial = 0;

  /** Makes room for so many more events. Only this allocates, and only when they do not fit. */
  reserve(count: number): void {
    const needed = (this.size + count) * ENTRY;
    if (needed <= this.entries.length) return;
    const grown = new Float64Array(Math.max(needed, 2 * this.entries.length));
    grown.set(this.entries);
    this.entries = grown;
  }

  add(events: Float64Array): void {
    this.reserve(events.length / EVENT_SIZE);
    for (let at = 0; at < events.length; at += EVENT_SIZE) {
      for (let i = 0; i < EVENT_SIZE; i++) this.event[i] = events[at + i];
      this.push();
    }
  }

  /** Adds `event`, after all others of its frame and rank. */
  push(): void {
    this.reserve(1);
    this.event[Field.serial] = this.serial++;
    this.put();
  }

  /** Adds `event`, which has its serial number. There is always room for one that was just taken. */
  put(): void {
    const { entries, event } = this;
    this.count(1);
    let slot = this.size++;
    for (; slot > 0 && precedes(event, 0, entries, (slot - 1) >> 1); slot = (slot - 1) >> 1) {
      copy(entries, (slot - 1) >> 1, entries, slot);
    }
    copy(event, 0, entries, slot);
  }

  take(): void {
    const { entries, moving } = this;
    copy(entries, 0, this.event, 0);
    this.count(-1);
    copy(entries, --this.size, moving, 0);
    let slot = 0;
    for (let child = 1; child < this.size; child = 2 * slot + 1) {
      if (child + 1 < this.size && precedes(entries, child + 1, entries, child)) child++;
      if (!precedes(entries, child, moving, 0)) break;
      copy(entries, child, entries, slot);
      slot = child;
    }
    copy(moving, 0, entries, slot);
  }

  private count(sign: number): void {
    const kind = this.event[Field.kind];
    this.spareOffs[bucketOf(this.event, Field.note)] +=
      kind === NOTE_ON ? -sign : kind === NOTE_OFF || kind === LATE_OFF ? sign : 0;
  }
}

function precedes(a: Float64Array, aSlot: number, b: Float64Array, bSlot: number): boolean {
  const first = aSlot * ENTRY;
  const second = bSlot * ENTRY;
  const frames = Math.ceil(a[first]) - Math.ceil(b[second]);
  const ranks = RANKS[a[first + Field.kind]] - RANKS[b[second + Field.kind]];
  return (frames || ranks || a[first + Field.serial] - b[second + Field.serial]) < 0;
}

function copy(from: Float64Array, fromSlot: number, to: Float64Array, toSlot: number): void {
  for (let i = 0; i < ENTRY; i++) to[toSlot * ENTRY + i] = from[fromSlot * ENTRY + i];
}

// The synth's future: a binary heap of events, by frame, rank and the order in which they came. Only `add` and
// `cancel` allocate, and they run between blocks.
import {
  ALL_NOTES_OFF,
  EVENT_SIZE,
  HIGHEST_NOTE,
  LATE_OFF,
  LOWEST_NOTE,
  NOTE_OFF,
  NOTE_ON,
  PEDAL,
  RANKS,
} from '../../core/note-events.ts';

/** An entry is an event and its place in its frame: its rank, and then its serial number. */
const ENTRY = EVENT_SIZE + 1;
const RANK_STEP = 2 ** 50;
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
  private serial = 0;

  add(events: Float64Array): void {
    const needed = (this.size + events.length / EVENT_SIZE) * ENTRY;
    if (needed > this.entries.length) {
      const grown = new Float64Array(Math.max(needed, 2 * this.entries.length));
      grown.set(this.entries);
      this.entries = grown;
    }
    for (let at = 0; at < events.length; at += EVENT_SIZE) {
      for (let i = 0; i < EVENT_SIZE; i++) this.event[i] = events[at + i];
      this.put();
    }
  }

  /** Adds `event`, after all others of its frame and rank. There is always room for one that was just taken. */
  put(): void {
    const { entries, event } = this;
    event[EVENT_SIZE] = RANKS[event[1]] * RANK_STEP + this.serial++;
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
    const kind = this.event[1];
    this.spareOffs[bucketOf(this.event, 2)] +=
      kind === NOTE_ON ? -sign : kind === NOTE_OFF || kind === LATE_OFF ? sign : 0;
  }

  /** Drops the events from `frame` on, but for those that end what has begun by then. */
  cancel(frame: number, heldBuckets: number[], pedalIsDown: boolean): void {
    const owed = new Int32Array(BUCKETS);
    for (const bucket of heldBuckets) owed[bucket]++;
    let owedInAll = heldBuckets.length;
    let isDown = pedalIsDown;
    const kept: number[] = [];
    const { event } = this;
    while (this.size > 0) {
      this.take();
      const kind = event[1];
      const bucket = bucketOf(event, 2);
      const releases = (kind === NOTE_OFF || kind === LATE_OFF) && owed[bucket] > 0;
      const ends =
        releases || (kind === PEDAL && isDown && !event[3]) || (kind === ALL_NOTES_OFF && (owedInAll > 0 || isDown));
      if (event[0] >= frame && !ends) continue;
      kept.push(event[0], kind, event[2], event[3]);
      const change = kind === NOTE_ON ? 1 : releases ? -1 : 0;
      owed[bucket] += change;
      owedInAll += change;
      if (kind === PEDAL || kind === ALL_NOTES_OFF) isDown = event[3] > 0;
      if (kind === ALL_NOTES_OFF && owedInAll > 0) owedInAll = owed.fill(0)[0];
    }
    this.add(Float64Array.from(kept));
  }
}

function precedes(a: Float64Array, aSlot: number, b: Float64Array, bSlot: number): boolean {
  const difference = Math.ceil(a[aSlot * ENTRY]) - Math.ceil(b[bSlot * ENTRY]);
  return difference < 0 || (difference === 0 && a[aSlot * ENTRY + EVENT_SIZE] < b[bSlot * ENTRY + EVENT_SIZE]);
}

function copy(from: Float64Array, fromSlot: number, to: Float64Array, toSlot: number): void {
  for (let i = 0; i < ENTRY; i++) to[toSlot * ENTRY + i] = from[fromSlot * ENTRY + i];
}

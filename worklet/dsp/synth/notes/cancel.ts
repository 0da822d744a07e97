// Drops a synth's future, but for the events that end what has begun. It allocates, and so runs between blocks.
import {
  ALL_NOTES_OFF,
  ALL_SOUND_OFF,
  endsNote,
  endsNotes,
  Field,
  LATE_OFF,
  MIDI,
  NOTE_OFF,
  NOTE_ON,
  PEDAL,
  Status,
  startsNote,
} from '../../core/note-events.ts';
import type { Keyboard } from './keyboard.ts';
import { FROM_MIDI, Key } from './keys.ts';
import { bucketOf } from './schedule.ts';

const isOff = (event: Float64Array) => event[Field.kind] === NOTE_OFF || event[Field.kind] === LATE_OFF;

/** What sounds, or would by then: the note-offs that are owed by handle, by pitch and by MIDI key, and the pedals. */
class Debts {
  private readonly counts = new Map<string, number>();

  get isEmpty(): boolean {
    return this.counts.size === 0;
  }

  owe(name: string, most = Infinity): void {
    this.counts.set(name, Math.min(most, (this.counts.get(name) ?? 0) + 1));
  }

  /** Tells whether it was owed. */
  pay(name: string): boolean {
    const count = this.counts.get(name) ?? 0;
    if (count > 1) this.counts.set(name, count - 1);
    else this.counts.delete(name);
    return count > 0;
  }

  has(name: string): boolean {
    return this.counts.has(name);
  }

  payAll(): boolean {
    const wasOwed = !this.isEmpty;
    this.counts.clear();
    return wasOwed;
  }
}

export function cancelFrom({ schedule, keys, channels, pedalIsDown }: Keyboard, frame: number): void {
  const events: Float64Array[] = [];
  while (schedule.size > 0) {
    schedule.take();
    events.push(schedule.event.slice());
  }
  const endedByHandle = new Set(events.filter(isOff).map((event) => event[Field.id]));
  const debts = new Debts();
  const nameOf = (id: number, bucket: number) => (id > 0 && endedByHandle.has(id) ? `note ${id}` : `pitch ${bucket}`);
  for (let key = 0; key < keys.end; key += Key.size) {
    const id = keys.rows[key + Key.id];
    if (id === FROM_MIDI) debts.owe(`key ${keys.channelOf(key)} ${keys.rows[key + Key.note]}`, 1);
    else debts.owe(nameOf(id, bucketOf(keys.rows, key + Key.note)));
  }
  if (pedalIsDown) debts.owe('pedal');
  for (const [i, { isSustaining, isCatching }] of channels.all.entries()) {
    if (isSustaining) debts.owe(`controller ${i} 64`);
    if (isCatching) debts.owe(`controller ${i} 66`);
  }

  /** The frames in which a MIDI key was repeated, whose first note-off then ends nothing, and the last pedal that went down. */
  const repeats = new Set<string>();
  let pedal: Float64Array | undefined;

  /** Notes what an event begins if it `stays`, and tells whether it ends anything. */
  function ends(event: Float64Array, stays: boolean): boolean {
    const [, kind, note, value, id] = event;
    const name = nameOf(id, bucketOf(event, Field.note));
    if (kind === MIDI) {
      const isController = (note & 0xf0) === Status.controller;
      const part = isController ? `controller ${channels.all[note & 15].master}` : `key ${note & 15}`;
      const isPedal = isController && (value >> 7 === 64 || value >> 7 === 66);
      const repeat = `${part} ${value >> 7} ${Math.ceil(event[Field.frame])}`;
      if (stays && startsNote(note, value) && debts.has(`${part} ${value >> 7}`)) repeats.add(repeat);
      if (endsNote(note, value) && repeats.delete(repeat)) return true;
      if (endsNote(note, value) || (isPedal && endsNotes(note, value))) return debts.pay(`${part} ${value >> 7}`);
      if (stays && (isPedal || startsNote(note, value))) debts.owe(`${part} ${value >> 7}`, 1);
      return endsNotes(note, value) && (!debts.isEmpty || event[Field.frame] === frame);
    }
    if (stays && kind === NOTE_ON) debts.owe(name);
    if (stays && kind === PEDAL && value > 0) {
      debts.owe('pedal', 1);
      pedal = event;
    }
    if (kind === ALL_NOTES_OFF || kind === ALL_SOUND_OFF) {
      const isSameFrame = pedal && Math.ceil(pedal[Field.frame]) === Math.ceil(event[Field.frame]);
      const keepsPedal = debts.has('pedal') && isSameFrame && pedal && pedal[Field.serial] > event[Field.serial];
      // One that was called just before, for the same moment, may be meant for releases.
      const isNeeded = debts.payAll() || event[Field.frame] === frame;
      if (keepsPedal) debts.owe('pedal');
      return isNeeded;
    }
    return isOff(event) ? debts.pay(name) : kind === PEDAL && value === 0 && debts.pay('pedal');
  }

  for (const event of events) {
    const stays = event[Field.frame] < frame;
    if (!ends(event, stays) && !stays) continue;
    schedule.event.set(event);
    schedule.put();
  }
}

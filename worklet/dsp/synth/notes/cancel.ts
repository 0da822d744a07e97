// Drops the events from a frame on, but for those that end a note or lift a pedal that is down by then. To find them,
// it goes through the schedule in order and follows what would be held. It allocates, and so runs between blocks.
import { type f64, i32 } from '../../math/types.ts';
import { CHANNELS, type Channels } from './channels.ts';
import {
  ALL_NOTES_OFF,
  ALL_SOUND_OFF,
  Controller,
  endsNote,
  endsNotes,
  isNoteOff,
  MIDI,
  NOTE_ON,
  NoteEvent,
  PEDAL,
  Status,
  startsNote,
} from './events.ts';
import { Holds, MIDI_KEYS, midiKeySlot, midiPedalSlot, PEDAL_SLOT } from './holds.ts';
import type { Keyboard } from './keyboard.ts';
import { FROM_MIDI } from './keys.ts';
import { Schedule } from './schedule.ts';

export function cancelFrom(frame: f64, schedule: Schedule, keyboard: Keyboard): void {
  if (schedule.size === 0) return;
  const event = new NoteEvent();
  const filter = new CancelFilter(frame, presentHolds(schedule, keyboard), keyboard.channels);
  const kept = new Schedule();
  while (schedule.size > 0) {
    schedule.take(event);
    if (filter.keeps(event)) kept.putBack(event);
  }
  for (let i = 0; i < kept.size; i++) {
    kept.peek(i, event);
    schedule.putBack(event);
  }
}

/** The keys and pedals that are down now. A note counts under its handle only if a waiting note-off names that. */
function presentHolds(schedule: Schedule, keyboard: Keyboard): Holds {
  const event = new NoteEvent();
  let handles = 0;
  for (let i = 0; i < schedule.size; i++) {
    schedule.peek(i, event);
    if (isNoteOff(event.kind) && event.id > 0) handles++;
  }
  const holds = new Holds(handles);
  for (let i = 0; i < schedule.size; i++) {
    schedule.peek(i, event);
    if (isNoteOff(event.kind) && event.id > 0) holds.addHandle(event.id);
  }
  for (let i = 0; i < keyboard.keys.count; i++) {
    const key = keyboard.keys.at(i);
    holds.add(key.id === FROM_MIDI ? midiKeySlot(key.channel, i32(key.note)) : holds.noteSlot(key.id, key.note));
  }
  if (keyboard.isPedalDown) holds.add(PEDAL_SLOT);
  for (let i = 0; i < CHANNELS; i++) {
    if (keyboard.channels.at(i).isSustainDown) holds.add(midiPedalSlot(i, false));
    if (keyboard.channels.at(i).isSostenutoDown) holds.add(midiPedalSlot(i, true));
  }
  return holds;
}

class CancelFilter {
  /** For each MIDI key, the frame in which it was struck again while down. A note-off in that frame leaves it down. */
  private readonly repeatFrames: Float64Array = new Float64Array(MIDI_KEYS).fill(-1);
  /** And that in which it was last struck, since only a key from an earlier frame counts as down for this. */
  private readonly strikeFrames: Float64Array = new Float64Array(MIDI_KEYS).fill(-1);
  /** The whole frame and the serial number of the pedal's last press. */
  private pedalFrame: f64 = -1;
  private pedalSerial: f64 = -1;

  constructor(
    private readonly cancelFrame: f64,
    private readonly holds: Holds,
    private readonly channels: Channels,
  ) {}

  /** It must be shown every event, in the order of playing. */
  keeps(event: NoteEvent): boolean {
    const isEarly = event.frame < this.cancelFrame;
    const isNeeded = event.kind === MIDI ? this.followMidi(event, isEarly) : this.followCall(event, isEarly);
    return isEarly || isNeeded;
  }

  /** These two count what an early event presses and what any event releases, and tell whether it released anything. */
  private followCall(event: NoteEvent, isEarly: boolean): boolean {
    const holds = this.holds;
    const kind = event.kind;
    if (isNoteOff(kind)) return holds.release(holds.noteSlot(event.id, event.note));
    if (kind === PEDAL && event.value === 0) return holds.release(PEDAL_SLOT);
    if (kind === ALL_NOTES_OFF || kind === ALL_SOUND_OFF) return this.followStop(event);
    if (isEarly && kind === NOTE_ON) holds.add(holds.noteSlot(event.id, event.note));
    if (isEarly && kind === PEDAL) {
      holds.set(PEDAL_SLOT, 1);
      this.pedalFrame = Math.ceil(event.frame);
      this.pedalSerial = event.serial;
    }
    return false;
  }

  private followMidi(event: NoteEvent, isEarly: boolean): boolean {
    const holds = this.holds;
    const status = i32(event.note);
    const data = i32(event.value);
    const first = data >> 7;
    if (status === Status.reset) return this.followStop(event);
    if ((status & 0xf0) === Status.controller) {
      const isSostenuto = first === Controller.sostenuto;
      if (!isSostenuto && first !== Controller.sustain) return endsNotes(status, data) && this.needsStop(event);
      const pedal = midiPedalSlot(this.channels.at(status & 15).master, isSostenuto);
      if (endsNotes(status, data)) return holds.release(pedal);
      if (isEarly) holds.set(pedal, 1);
      return false;
    }
    const key = midiKeySlot(status & 15, first);
    if (endsNote(status, data)) {
      if (this.repeatFrames[key] !== Math.ceil(event.frame)) return holds.release(key);
      this.repeatFrames[key] = -1;
      return true;
    }
    if (isEarly && startsNote(status, data)) {
      const frame = Math.ceil(event.frame);
      if (holds.count(key) > 0 && this.strikeFrames[key] !== frame) this.repeatFrames[key] = frame;
      this.strikeFrames[key] = frame;
      holds.set(key, 1);
    }
    return false;
  }

  /** For an event that ends every note and lifts every pedal. */
  private followStop(event: NoteEvent): boolean {
    const holds = this.holds;
    const isNeeded = this.needsStop(event);
    const isPedalLater = this.pedalFrame === Math.ceil(event.frame) && this.pedalSerial > event.serial;
    const pedal = isPedalLater ? holds.count(PEDAL_SLOT) : 0;
    holds.clear();
    holds.set(PEDAL_SLOT, pedal);
    return isNeeded;
  }

  /** With nothing held, `allSoundOff(t); cancel(t)` must still silence the notes that are in their release. */
  private needsStop(event: NoteEvent): boolean {
    return this.holds.total > 0 || event.frame === this.cancelFrame;
  }
}

// A host's Stop, for a synth that is played by MIDI. The waiting events are dropped, but for those that end what has
// begun, which are played at once. It allocates, and so runs between blocks.
import { type f64, i32 } from '../../math/types.ts';
import { CENTRE, CHANNELS } from './channels.ts';
import { Controller, endsNote, endsNotes, MIDI, NoteEvent, Status, startsNote } from './events.ts';
import { MIDI_KEYS, midiKeySlot } from './holds.ts';
import { Schedule } from './schedule.ts';

/** A channel's controls are numbered as its controllers are, and these two follow. */
const PITCH_WHEEL = 128;
const CHANNEL_PRESSURE = 129;
const CONTROLS = 130;
const NONE = -1;

/** The control that a message puts back to rest, or `NONE`. */
function restedBy(status: i32, data: i32): i32 {
  const kind = status & 0xf0;
  const first = data >> 7;
  const second = data & 127;
  // Some sequencers round the centre to its neighbour.
  const offCentre = 128 * second + first - CENTRE;
  if (kind === Status.pitchWheel) return offCentre >= -1 && offCentre <= 1 ? PITCH_WHEEL : NONE;
  if (kind === Status.channelPressure) return first === 0 ? CHANNEL_PRESSURE : NONE;
  if (kind !== Status.controller) return NONE;
  const isAtRest = first === Controller.wheel ? second === 0 : first === Controller.expression && second === 127;
  return isAtRest || endsNotes(status, data) ? first : NONE;
}

class StopFilter {
  /** For each key, the dropped note-ons whose note-offs are still to come. Those must not end a key that is held live. */
  private readonly dropped: Int32Array = new Int32Array(MIDI_KEYS);
  private readonly returns: Int32Array = new Int32Array(CHANNELS * CONTROLS);

  /** It must be shown the messages in the order of playing. */
  keeps(status: i32, data: i32): boolean {
    const key = midiKeySlot(status & 15, data >> 7);
    if (startsNote(status, data)) {
      this.dropped[key] += 1;
      return false;
    }
    if (endsNote(status, data)) {
      if (this.dropped[key] === 0) return true;
      this.dropped[key] -= 1;
      return false;
    }
    const control = restedBy(status, data);
    if (control === NONE) return false;
    const slot = CONTROLS * (status & 15) + control;
    this.returns[slot] += 1;
    return this.returns[slot] === 1;
  }
}

/** Events from before the frame are overdue, and stay as they are. */
export function stopAt(frame: f64, schedule: Schedule): void {
  if (schedule.size === 0) return;
  const event = new NoteEvent();
  const filter = new StopFilter();
  const kept = new Schedule();
  while (schedule.size > 0) {
    schedule.take(event);
    if (event.frame >= frame) {
      if (event.kind !== MIDI || !filter.keeps(i32(event.note), i32(event.value))) continue;
      event.frame = frame;
    }
    kept.putBack(event);
  }
  for (let i = 0; i < kept.size; i++) {
    kept.peek(i, event);
    schedule.putBack(event);
  }
}

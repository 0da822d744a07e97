// The keys that are down, oldest first, as rows in one array. A key is the place of its row.
import { Field } from '../../core/note-events.ts';

export const enum Key {
  note,
  velocity,
  /** Its handle, or `FROM_MIDI`. */
  id,
  /** As in `Touch`. */
  bend,
  pressure,
  timbre,
  channel,
  /** Its note-on's serial number. Once it is cleared, that of the first event that was sent after. */
  serial,
  /** The frame in which it took over from a key whose note-off may be still to come, or -1. */
  repeatFrame,
  voice,
  size,
}

export const FROM_MIDI = -1;
/** In place of a key's voice: it was stolen, or it was released by `allNotesOff` while its own note-off is to come. */
export const NO_VOICE = -1;
export const CLEARED = -2;
/** Beyond this many keys down, the oldest is let go. */
const MAX_KEYS = 1024;

export class Keys {
  readonly rows = new Float64Array(MAX_KEYS * Key.size);
  /** Where the next key would be. */
  end = 0;

  get isFull(): boolean {
    return this.end === this.rows.length;
  }

  /** The newest key that is still down, or -1. */
  get last(): number {
    let key = this.end - Key.size;
    while (key >= 0 && this.voiceOf(key) === CLEARED) key -= Key.size;
    return Math.max(-1, key);
  }

  add(event: Float64Array, channel: number): number {
    const { rows, end } = this;
    rows.fill(0, end, end + Key.size);
    rows[end + Key.note] = event[Field.note];
    rows[end + Key.velocity] = event[Field.value];
    rows[end + Key.id] = event[Field.id];
    rows[end + Key.channel] = channel;
    rows[end + Key.serial] = event[Field.serial];
    rows[end + Key.repeatFrame] = -1;
    rows[end + Key.voice] = NO_VOICE;
    this.end += Key.size;
    return end;
  }

  remove(key: number): void {
    this.rows.copyWithin(key, key + Key.size, this.end);
    this.end -= Key.size;
  }

  voiceOf(key: number): number {
    return this.rows[key + Key.voice] | 0;
  }

  channelOf(key: number): number {
    return this.rows[key + Key.channel] | 0;
  }

  /** The key with the event's handle, or -1. */
  withId(event: Float64Array): number {
    for (let key = 0; key < this.end; key += Key.size) if (this.rows[key + Key.id] === event[Field.id]) return key;
    return -1;
  }

  /** The key that MIDI has down, or -1. */
  onChannel(channel: number, note: number): number {
    const { rows } = this;
    for (let key = 0; key < this.end; key += Key.size) {
      const isMeant = rows[key + Key.note] === note && rows[key + Key.id] === FROM_MIDI;
      if (isMeant && this.channelOf(key) === channel && this.voiceOf(key) !== CLEARED) return key;
    }
    return -1;
  }

  /** A key whose voice was stolen stays, to meet its own note-off. */
  disown(voice: number): void {
    for (let key = 0; key < this.end; key += Key.size)
      if (this.voiceOf(key) === voice) this.rows[key + Key.voice] = NO_VOICE;
  }
}

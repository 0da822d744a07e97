// The keys that are down. A key lasts from its note-on to its note-off, whether or not it has a voice.
import { type f64, type i32, min } from '../../math/types.ts';
import { Touch } from '../voice/touch.ts';
import type { Voice } from '../voice/voice.ts';

/** The id of a key that MIDI pressed, which has no handle. */
export const FROM_MIDI: f64 = -1;
/** Beyond this many keys down, the oldest is lifted. */
const MAX_KEYS = 1024;

export class Key {
  note: f64 = 0;
  velocity: f64 = 0;
  /** Its note's handle, or `FROM_MIDI`. */
  id: f64 = 0;
  channel: i32 = 0;
  readonly touch: Touch = new Touch();
  /** Null once another key has taken it. No two keys have the same voice. */
  voice: Voice | null = null;
  /** Its note-on's serial number. Once it is stopped, that of the first event to be sent afterwards. */
  serial: f64 = 0;
  /** Whether `allNotesOff` has ended its note. It then stays only to absorb its note-off, lest that end a later note. */
  isStopped: boolean = false;
  /** The frame in which MIDI last struck it. */
  strikeFrame: f64 = -1;
  /** The frame in which MIDI struck it again while it was down from an earlier frame, or -1. */
  repeatFrame: f64 = -1;
}

const UNTOUCHED = new Touch();

export class Keys {
  count: i32 = 0;
  /** The first `count` are down, oldest first. The rest wait to be used. */
  private readonly pool: Key[] = [];

  get isFull(): boolean {
    return this.count === MAX_KEYS;
  }

  at(index: i32): Key {
    return this.pool[index];
  }

  /** Makes sure that so many more can be added without allocating. */
  reserve(count: i32): void {
    while (this.pool.length < min(MAX_KEYS, this.count + count)) this.pool.push(new Key());
  }

  add(note: f64, velocity: f64, id: f64, channel: i32, serial: f64): Key {
    const key = this.pool[this.count++];
    key.note = note;
    key.velocity = velocity;
    key.id = id;
    key.channel = channel;
    key.touch.copyExpression(UNTOUCHED);
    key.voice = null;
    key.serial = serial;
    key.isStopped = false;
    key.repeatFrame = -1;
    return key;
  }

  /** The later keys each move down by one, and the next `add` reuses this one. */
  remove(key: Key): void {
    const pool = this.pool;
    this.count--;
    for (let i = pool.indexOf(key); i < this.count; i++) pool[i] = pool[i + 1];
    pool[this.count] = key;
  }

  /** The newest key that is not stopped. */
  newest(): Key | null {
    for (let i = this.count - 1; i >= 0; i--) if (!this.at(i).isStopped) return this.at(i);
    return null;
  }

  withId(id: f64): Key | null {
    for (let i = 0; i < this.count; i++) if (this.at(i).id === id) return this.at(i);
    return null;
  }

  withVoice(voice: Voice): Key | null {
    for (let i = 0; i < this.count; i++) if (this.at(i).voice === voice) return this.at(i);
    return null;
  }

  fromMidi(channel: i32, note: f64): Key | null {
    for (let i = 0; i < this.count; i++) {
      const key = this.at(i);
      if (key.note === note && key.id === FROM_MIDI && key.channel === channel) return key;
    }
    return null;
  }

  countStopped(note: f64): i32 {
    let count = 0;
    for (let i = 0; i < this.count; i++) if (this.at(i).isStopped && this.at(i).note === note) count++;
    return count;
  }

  /** Takes a voice from its key. The key stays down, so that its note-off ends no other note. */
  detach(voice: Voice): void {
    const key = this.withVoice(voice);
    if (key !== null) key.voice = null;
  }
}

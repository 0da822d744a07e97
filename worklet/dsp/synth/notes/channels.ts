// The state of the sixteen MIDI channels, and MPE's zones. Notes that do not come by MIDI count as the first channel's.
import { Touch } from '../voice/voice.ts';

export const CHANNELS = 16;
const MEMBER_RANGE = 48;
const DEFAULT_RANGE = 2;

export class Channel {
  /** Its bend is the position of the pitch wheel, -1 to 1, times its range in semitones. */
  readonly touch = new Float64Array(Touch.size);
  position = 0;
  range = DEFAULT_RANGE;
  isSustaining = false;
  isCatching = false;
  /** The registered parameter that data entry sets. */
  parameter = 0x3fff;
  /** The channel whose controllers and pedals its notes follow: its zone's master, or itself. */
  master: number;

  constructor(index: number) {
    this.master = index;
  }

  bend(): void {
    this.touch[Touch.bend] = this.position * this.range;
  }
}

export class Channels {
  readonly all = Array.from({ length: CHANNELS }, (_, i) => new Channel(i));
  isMpe = false;
  /** How many member channels the lower and the upper zone have. */
  private lower = 0;
  private upper = 0;
  private range = DEFAULT_RANGE;

  /** Tells whether anything changed. */
  configure({ mpe, bendRange = DEFAULT_RANGE }: { mpe: boolean; bendRange?: number }): boolean {
    if (mpe === this.isMpe && bendRange === this.range) return false;
    this.range = bendRange;
    if (mpe !== this.isMpe) {
      this.upper = 0;
      this.setZone(0, mpe ? CHANNELS - 1 : 0);
    }
    this.isMpe = mpe;
    for (let i = 0; i < CHANNELS; i++) if (!this.isMember(i)) this.setRange(i);
    return true;
  }

  isMember(index: number): boolean {
    return this.all[index].master !== index;
  }

  masterOf(index: number): Channel {
    return this.all[this.all[index].master];
  }

  /** Whether a message on one channel is meant for the notes of another. */
  reaches(sender: number, index: number): boolean {
    return index === sender || this.all[index].master === sender;
  }

  /** MPE's configuration message. A zone that grows into the other takes its channels. */
  setZone(master: number, members: number): void {
    const count = Math.min(members, CHANNELS - 1);
    const room = count === 0 ? CHANNELS : Math.max(0, CHANNELS - 2 - count);
    this.lower = master === 0 ? count : Math.min(this.lower, room);
    this.upper = master === 0 ? Math.min(this.upper, room) : count;
    for (let i = 0; i < CHANNELS; i++) {
      const channel = this.all[i];
      const before = channel.master;
      channel.master = i <= this.lower && this.lower > 0 ? 0 : i >= CHANNELS - 1 - this.upper ? CHANNELS - 1 : i;
      if (channel.master !== before || channel.master === master) this.setRange(i);
    }
  }

  private setRange(index: number): void {
    this.all[index].range = this.isMember(index) ? MEMBER_RANGE : this.range;
    this.all[index].bend();
  }
}

// The state of the sixteen MIDI channels, and MPE's zones. Notes that do not come by MIDI count as the first channel's.
import { f64, type i32, max, min } from '../../math/types.ts';
import { Touch } from '../voice/touch.ts';

export const CHANNELS = 16;
/** The master channels of MPE's two zones. */
export const LOWER_MASTER = 0;
export const UPPER_MASTER = CHANNELS - 1;
/** The registered parameter number that stands for none. */
export const NO_PARAMETER = 0x3fff;
/** Bend ranges, in semitones. */
const DEFAULT_RANGE: f64 = 2;
const MEMBER_RANGE: f64 = 48;
/** The middle of a 14-bit value. */
export const CENTRE = 8192;

class Channel {
  readonly touch: Touch = new Touch();
  /** From -1 to 1. */
  pitchWheel: f64 = 0;
  bendRange: f64 = DEFAULT_RANGE;
  /** In semitones, and as MIDI's 14 bits, which span a semitone each way. A zone has only its master's. */
  coarseTuning: i32 = 0;
  fineTuning: i32 = CENTRE;
  /** From 0 to 1. */
  volume: f64 = 1;
  expression: f64 = 1;
  isSustainDown: boolean = false;
  isSostenutoDown: boolean = false;
  /** The registered parameter that data entry sets. */
  parameter: i32 = NO_PARAMETER;

  constructor(
    /** The channel whose controllers and pedals its notes follow: its zone's master, or itself. */
    public master: i32,
  ) {}

  /** In semitones, with the tuning. */
  get bend(): f64 {
    return this.pitchWheel * this.bendRange + f64(this.coarseTuning) + f64(this.fineTuning - CENTRE) / CENTRE;
  }

  /** General MIDI's law: volume and expression each give 40 log10 of their value, in decibels. */
  get gain(): f64 {
    const product = this.volume * this.expression;
    return product * product;
  }

  /** Those that RP-015 lists for Reset All Controllers. The bend range, tuning, volume, pan and timbre stay. */
  resetControllers(): void {
    this.pitchWheel = 0;
    this.expression = 1;
    this.liftPedals();
    this.parameter = NO_PARAMETER;
    this.touch.wheel = 0;
    this.touch.pressure = 0;
  }

  resetMixAndTuning(): void {
    this.coarseTuning = 0;
    this.fineTuning = CENTRE;
    this.volume = 1;
    this.expression = 1;
    this.touch.gain = 1;
    this.touch.pan = 0;
  }

  liftPedals(): void {
    this.isSustainDown = false;
    this.isSostenutoDown = false;
  }
}

export class Channels {
  /** The option. MIDI may set other zones, which last until it changes. */
  private isMpe: boolean = false;
  private readonly all: Channel[] = [];
  private lowerMembers: i32 = 0;
  private upperMembers: i32 = 0;
  /** That of the channels that are not members of a zone, until MIDI sets another. */
  private bendRange: f64 = DEFAULT_RANGE;

  constructor() {
    for (let i = 0; i < CHANNELS; i++) this.all.push(new Channel(i));
  }

  /** Tells whether anything changed. */
  configure(isMpe: boolean, bendRange: f64): boolean {
    if (isMpe === this.isMpe && bendRange === this.bendRange) return false;
    this.bendRange = bendRange;
    if (isMpe !== this.isMpe) {
      this.isMpe = isMpe;
      this.resetZones();
    }
    for (let i = 0; i < CHANNELS; i++) if (!this.isMember(i)) this.resetBendRange(i);
    return true;
  }

  /** Goes back to what the options say. */
  reset(): void {
    this.resetZones();
    for (let i = 0; i < CHANNELS; i++) {
      const channel = this.at(i);
      channel.resetControllers();
      channel.resetMixAndTuning();
      channel.touch.timbre = 0;
      this.resetBendRange(i);
    }
  }

  private resetZones(): void {
    this.upperMembers = 0;
    this.setZone(LOWER_MASTER, this.isMpe ? CHANNELS - 1 : 0);
  }

  at(index: i32): Channel {
    return this.all[index];
  }

  masterOf(index: i32): Channel {
    return this.at(this.at(index).master);
  }

  isMember(index: i32): boolean {
    return this.at(index).master !== index;
  }

  /** Whether a message on one channel is meant for the notes of another. */
  reaches(sender: i32, index: i32): boolean {
    return index === sender || this.at(index).master === sender;
  }

  /** MPE's configuration message. A zone that grows into the other takes its channels. */
  setZone(master: i32, members: i32): void {
    const count = min(members, CHANNELS - 1);
    const roomForOther = count === 0 ? CHANNELS : max(0, CHANNELS - 2 - count);
    this.lowerMembers = master === LOWER_MASTER ? count : min(this.lowerMembers, roomForOther);
    this.upperMembers = master === UPPER_MASTER ? count : min(this.upperMembers, roomForOther);
    for (let i = 0; i < CHANNELS; i++) {
      const channel = this.at(i);
      const before = channel.master;
      if (this.lowerMembers > 0 && i <= this.lowerMembers) channel.master = LOWER_MASTER;
      else channel.master = i >= UPPER_MASTER - this.upperMembers ? UPPER_MASTER : i;
      if (channel.master !== before) channel.resetMixAndTuning();
      if (channel.master !== before || channel.master === master) this.resetBendRange(i);
    }
  }

  private resetBendRange(index: i32): void {
    const channel = this.at(index);
    channel.bendRange = this.isMember(index) ? MEMBER_RANGE : this.bendRange;
    channel.touch.bend = channel.bend;
  }
}

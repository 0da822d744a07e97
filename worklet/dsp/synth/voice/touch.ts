// What a player does to a note while it sounds. Keys, voices and MIDI channels each have one.
import type { f64 } from '../../math/types.ts';

export const enum TouchPart {
  bend,
  pressure,
  timbre,
  wheel,
  gain,
  pan,
}

export class Touch {
  /** In semitones. The others run from 0 to 1, but `pan` from -1. */
  bend: f64 = 0;
  pressure: f64 = 0;
  timbre: f64 = 0;
  /** The modulation wheel. Only a channel has it. */
  wheel: f64 = 0;
  /** What MIDI's volume and expression leave of the level, and its pan. */
  gain: f64 = 1;
  pan: f64 = 0;

  set(part: TouchPart, value: f64): void {
    if (part === TouchPart.bend) this.bend = value;
    else if (part === TouchPart.pressure) this.pressure = value;
    else if (part === TouchPart.timbre) this.timbre = value;
    else if (part === TouchPart.wheel) this.wheel = value;
    else if (part === TouchPart.gain) this.gain = value;
    else this.pan = value;
  }

  /** Copies what a single note can have, which is all but the wheel. */
  copyExpression(from: Touch): void {
    this.bend = from.bend;
    this.pressure = from.pressure;
    this.timbre = from.timbre;
    this.gain = from.gain;
    this.pan = from.pan;
  }
}

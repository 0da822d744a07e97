// What a player does to a note while it sounds. Keys, voices and MIDI channels each have one.
import type { f64 } from '../../math/types.ts';

export const enum TouchPart {
  bend,
  pressure,
  timbre,
  wheel,
}

export class Touch {
  /** In semitones. The others run from 0 to 1. */
  bend: f64 = 0;
  pressure: f64 = 0;
  timbre: f64 = 0;
  /** The modulation wheel. Only a channel has it. */
  wheel: f64 = 0;

  set(part: TouchPart, value: f64): void {
    if (part === TouchPart.bend) this.bend = value;
    else if (part === TouchPart.pressure) this.pressure = value;
    else if (part === TouchPart.timbre) this.timbre = value;
    else this.wheel = value;
  }

  /** Copies what a single note can have, which is all but the wheel. */
  copyExpression(from: Touch): void {
    this.bend = from.bend;
    this.pressure = from.pressure;
    this.timbre = from.timbre;
  }
}

// Where a voice leaves its wave, and the signals that go with it, until the mixer takes them. It is scratch space.
import { ORIGIN, type Signal } from '../../controls/signal.ts';
import type { Bus } from '../../loops/arguments.ts';
import { addProduct, addScaled, clear } from '../../loops/waves.ts';
import { type f64, type i32, min } from '../../math/types.ts';

/** Adds `frames` of an input, times `gain + slope i`, times a signal from `frame` on. */
export function addShaped(
  wave: Float32Array,
  at: i32,
  input: Float32Array,
  inputAt: i32,
  frames: i32,
  gain: f64,
  slope: f64,
  signal: Signal,
  frame: i32,
): void {
  const scale = signal.scale;
  if (signal.isStill) addScaled(wave, at, input, inputAt, frames, scale * gain, scale * slope);
  else addProduct(wave, at, input, inputAt, frames, scale * gain, scale * slope, signal.values, ORIGIN + frame);
}

export class Lane {
  /** Whether nothing has been written to it yet, and how many frames it is to hold. */
  isEmpty: boolean = true;
  frames: i32 = 0;

  constructor(
    readonly bus: Bus,
    readonly sides: i32,
    /** By `Target`. */
    readonly signals: Signal[],
  ) {}

  open(frames: i32): Lane {
    this.isEmpty = true;
    this.frames = frames;
    return this;
  }

  silenceIfEmpty(): void {
    for (let side = 0; side < this.sides && this.isEmpty; side++) clear(this.bus.side(side), this.frames);
    this.isEmpty = false;
  }

  /** Adds frames `from` up to `to` of the chunk, times a level and `gain + slope i`. Both begin at the frame `start`. */
  add(input: Bus, inputSides: i32, level: Signal, gain: f64, slope: f64, start: i32, from: i32, to: i32): void {
    this.silenceIfEmpty();
    for (let side = 0; side < this.sides; side++) {
      const wave = input.side(min(side, inputSides - 1));
      addShaped(this.bus.side(side), from - start, wave, from - start, to - from, gain, slope, level, from);
    }
  }
}

// The feedback delay loop itself (Nam, Figs. 1, 5 and 8): a circular line, and the allpass reader that closes it.
// A bipolar loop is half as long and inverts what it feeds back.
import type { f64, i32 } from '../../math/types.ts';
import { Reader } from './reader.ts';

export class DelayLine {
  /** Where the next frame is written. */
  position: i32 = 0;
  isBipolar: boolean = false;
  reader: Reader = new Reader();

  constructor(
    /** In float32, rounding would let the loop's DC wander, and the integrators would make that large. */
    readonly samples: Float64Array,
    /** The line's size, a power of two, less 1. It uses only that much of `samples`. */
    readonly mask: i32,
  ) {}

  /** The gain of the feedback. */
  get sign(): f64 {
    return this.isBipolar ? -1 : 1;
  }

  /** The wave's cycles in one trip round the loop. */
  get tripCycles(): f64 {
    return this.isBipolar ? 0.5 : 1;
  }

  /** How many of the latest frames decide all that a steady loop will play. */
  get stateFrames(): i32 {
    return this.reader.wholeFrames + 2;
  }

  /** The newest frame has age 1. */
  read(age: i32): f64 {
    return this.samples[(this.position - age) & this.mask];
  }

  write(age: i32, value: f64): void {
    this.samples[(this.position - age) & this.mask] = value;
  }

  /** The lossless loop at a steady pitch, whose allpass needs no state but the line. It is heard less `dc`. */
  circulate(dc: f64, output: Float64Array, from: i32, to: i32): void {
    const samples = this.samples;
    const mask = this.mask;
    const sign = this.sign;
    const a1 = this.reader.a1;
    const a2 = this.reader.a2;
    const whole = this.reader.wholeFrames;
    let at = this.position;
    let y1 = this.read(1);
    let y2 = this.read(2);
    let x2 = sign * this.read(whole + 2);
    for (let i = from; i < to; i++, at = (at + 1) & mask) {
      const x0 = whole > 0 ? sign * samples[(at - whole) & mask] : 0;
      const x1 = sign * samples[(at - whole - 1) & mask];
      const y0 = a2 * (x0 - y2) + x2 + a1 * x1 - a1 * y1;
      samples[at] = y0;
      output[i] = y0 - dc;
      x2 = x1;
      y2 = y1;
      y1 = y0;
    }
    this.position = at;
  }
}

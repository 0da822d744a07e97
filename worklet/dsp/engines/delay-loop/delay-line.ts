// The feedback delay loop itself (Nam, Figs. 1, 5 and 8): a circular line, and two allpass readers that take turns.
// A bipolar loop is half as long and inverts what it feeds back.
import { Reader } from './reader.ts';

export class DelayLine {
  readonly samples: Float64Array;
  readonly mask: number;
  /** Where the next frame is written. */
  position = 0;
  /** While the pitch moves: how many of the latest frames belong to this wave. */
  keptFrames = 0;
  /** 1, or -1 in a bipolar loop. */
  sign = 1;
  reader = new Reader();
  /** The reader that is fading in. */
  nextReader = new Reader();

  /** Its length is a power of two. */
  constructor(samples: Float64Array) {
    this.samples = samples;
    this.mask = samples.length - 1;
  }

  /** The pure, lossless loop. */
  circulate(output: Float64Array, from: number, to: number): void {
    const { samples, mask, sign, reader } = this;
    const { a1, a2, wholeFrames } = reader;
    let { position } = this;
    let y1 = samples[(position - 1) & mask];
    let y2 = samples[(position - 2) & mask];
    let x1 = sign * samples[(position - wholeFrames - 1) & mask];
    let x2 = sign * samples[(position - wholeFrames - 2) & mask];
    for (let i = from; i < to; i++) {
      const x0 = sign * samples[(position - wholeFrames) & mask];
      const y0 = a2 * (x0 - y2) + x2 + a1 * x1 - a1 * y1;
      samples[position] = y0;
      output[i] = y0;
      position = (position + 1) & mask;
      x2 = x1;
      // With no whole delay at all, the next x1 is the frame just made.
      x1 = wholeFrames === 0 ? sign * y0 : x0;
      y2 = y1;
      y1 = y0;
    }
    this.position = position;
  }

  /** Gives the reader the state that the pure loop keeps in the line. */
  open(): void {
    const { samples, mask, position, reader } = this;
    reader.y1 = samples[(position - 1) & mask];
    reader.y2 = samples[(position - 2) & mask];
    this.nextReader.delayFrames = 0;
  }

  /** Readies the next reader: repeats the loop further into the past if it reads that far, and guesses its state. */
  warm(): void {
    const { samples, mask, position, reader, nextReader } = this;
    const trip = Math.min(this.keptFrames, Math.round(reader.delayFrames)) | 0;
    for (; this.keptFrames < nextReader.wholeFrames + 4; this.keptFrames++) {
      const at = position - this.keptFrames - 1;
      samples[at & mask] = this.sign * samples[(at + trip) & mask];
    }
    nextReader.y1 = reader.y1;
    nextReader.y2 = reader.y2;
  }

  /** Runs a reader for the frame that is to be written at `position`. The result is its `y1`. */
  read(reader: Reader, position: number): void {
    const { samples, mask, sign } = this;
    const at = position - reader.wholeFrames;
    const y0 =
      reader.a2 * (sign * samples[at & mask] - reader.y2) +
      reader.a1 * (sign * samples[(at - 1) & mask] - reader.y1) +
      sign * samples[(at - 2) & mask];
    reader.y2 = reader.y1;
    reader.y1 = y0;
  }

  swapReaders(): void {
    const { reader } = this;
    this.reader = this.nextReader;
    this.nextReader = reader;
  }

  /** Undoes `Modes.integrate`. */
  differentiate(order: number): void {
    const { samples, mask, position } = this;
    for (let stage = order; stage > 0; stage--) {
      for (let lag = 1; lag <= this.reader.wholeFrames + 1 + stage; lag++) {
        samples[(position - lag) & mask] -= samples[(position - lag - 1) & mask];
      }
    }
  }
}

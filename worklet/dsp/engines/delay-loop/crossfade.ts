// The loop while one reader fades into the next (Van Duyne et al., section 3): both allpasses, a string's loss filter,
// and any excitation that is being mixed in. The line holds the wave integrated, and its differences are the output.

import { clamp } from '../../math/functions.ts';
import { type f64, i32, max, min } from '../../math/types.ts';
import type { DelayLine } from './delay-line.ts';
import type { Loss } from './loss.ts';
import { fadeNearReaders } from './near-readers.ts';
import { Reader } from './reader.ts';

/** The frames in which the excitation's share can go from none to all. */
export const MIX_FRAMES: f64 = 256;
const WARM_UP_FRAMES = 5;
/** A reader this near the last takes over its state, and is warm at once. Vibrato is then 10 to 30 dB cleaner. */
const NEAR_FRAMES = 0.1;

export class Crossfade {
  /** The reader that fades in. */
  next: Reader = new Reader();
  framesLeft: i32 = 0;
  /** The excitation's share of what goes round, and the share that it is heading for. */
  mix: f64 = 0;
  wantedMix: f64 = 0;
  /** The last frames of the fade, over which the next reader's share rises. Before them it warms up unheard. */
  private risingFrames: i32 = 0;
  /** How many of the line's latest frames belong to this wave. */
  private validFrames: i32 = 0;

  constructor(
    private readonly line: DelayLine,
    private readonly loss: Loss,
    private readonly frames: i32,
  ) {}

  get isMixing(): boolean {
    return this.mix > 0 || this.wantedMix > 0;
  }

  /** Takes over from the steady loop, which keeps its allpass's state in the line. */
  open(): void {
    const line = this.line;
    line.reader.y1 = line.read(1);
    line.reader.y2 = line.read(2);
    this.next.tripFrames = 0;
    this.validFrames = line.stateFrames;
    this.framesLeft = 0;
    this.mix = 0;
  }

  /** Starts a fade, once `next` is tuned. If that reads further back than the wave goes, the last trip is repeated. */
  start(): void {
    const line = this.line;
    const reader = line.reader;
    const next = this.next;
    if (this.validFrames < next.wholeFrames + 4) {
      const trip = min(this.validFrames, i32(reader.tripFrames + 0.5));
      for (let age = this.validFrames + 1; age <= next.wholeFrames + 4; age++) {
        line.write(age, line.sign * line.read(age - trip));
      }
      this.validFrames = next.wholeFrames + 4;
    }
    next.y1 = reader.y1;
    next.y2 = reader.y2;
    const isNear =
      next.wholeFrames === reader.wholeFrames && Math.abs(next.tripFrames - reader.tripFrames) < NEAR_FRAMES;
    this.risingFrames = isNear ? this.frames : this.frames - WARM_UP_FRAMES;
    this.framesLeft = this.frames;
  }

  /** Writes the period that will be heard at each of the coming frames, with the sign of its step. */
  writePeriods(steps: Float64Array, periods: Float64Array, from: i32, to: i32): void {
    const tripsPerCycle: f64 = this.line.isBipolar ? 2 : 1;
    const first = tripsPerCycle * this.line.reader.tripFrames;
    const rise = (tripsPerCycle * this.next.tripFrames - first) / this.risingFrames;
    for (let i = from, risen = this.risingFrames - this.framesLeft + 1; i < to; i++, risen++) {
      const period = first + rise * max(0, risen);
      periods[i] = steps[i] < 0 ? -period : period;
    }
  }

  /** Plays at most `framesLeft`. While `isMixing`, `samples` must bring the excitation. */
  run(order: i32, samples: Float64Array, from: i32, to: i32): void {
    const line = this.line;
    const reader = line.reader;
    const differencing: f64 = order > 0 ? 1 : 0;
    // Nothing that the loop should hold comes near this.
    const limit: f64 = order > 0 ? 4 : 8 * line.mask;
    const newest = line.read(1);
    let difference = newest - line.read(2);
    const rise = 1.0 / this.risingFrames;
    const share = rise * (this.risingFrames - this.framesLeft);
    const isNear = this.risingFrames === this.frames && reader.wholeFrames > 0;
    if (isNear && !this.isMixing && Math.abs(newest) < limit / 2) {
      fadeNearReaders(line, this.next, this.loss, share, rise, differencing, samples, from, to);
    } else this.fadeAnyReaders(share, rise, differencing, limit, samples, from, to);
    for (let i = from; i < to && order === 2; i++) {
      const before = difference;
      difference = samples[i];
      samples[i] = difference - before;
    }
    this.validFrames = min(line.mask, this.validFrames + to - from);
    this.framesLeft -= to - from;
    if (this.framesLeft > 0) return;
    line.reader = this.next;
    this.next = reader;
  }

  /** `fadeNearReaders` in general: the share may start below 0, the excitation may be mixed in, and there is a limit. */
  private fadeAnyReaders(
    share: f64,
    rise: f64,
    differencing: f64,
    limit: f64,
    samples: Float64Array,
    from: i32,
    to: i32,
  ): void {
    const line = this.line;
    for (let i = from, newShare = share + rise; i < to; i++, newShare += rise) {
      const leaving = this.advance(line.reader);
      const faded = leaving + Math.max(0, newShare) * (this.advance(this.next) - leaving);
      const before = line.read(1);
      let sample = this.loss.gain * faded + this.loss.pole * before;
      this.mix = clamp(this.wantedMix, this.mix - 1 / MIX_FRAMES, this.mix + 1 / MIX_FRAMES);
      if (this.mix > 0) sample += this.mix * (samples[i] - sample);
      sample = clamp(sample, -limit, limit);
      samples[i] = sample - differencing * before;
      line.write(0, sample);
      line.position = (line.position + 1) & line.mask;
    }
  }

  /** One frame of a reader's allpass. */
  private advance(reader: Reader): f64 {
    const line = this.line;
    const whole = reader.wholeFrames;
    const x0 = whole > 0 ? line.read(whole) : 0;
    const fed = line.sign * (reader.a2 * x0 + reader.a1 * line.read(whole + 1) + line.read(whole + 2));
    const y0 = fed - reader.a2 * reader.y2 - reader.a1 * reader.y1;
    reader.y2 = reader.y1;
    reader.y1 = y0;
    return y0;
  }
}

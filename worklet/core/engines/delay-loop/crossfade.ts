// The loop while one reader fades into the next (Van Duyne et al., section 3): both allpasses, a string's loss filter,
// and any excitation that is being mixed in. The line holds the wave integrated, and its differences are the output.
import { clamp } from '../../math/functions.ts';
import { type f64, i32, max, min } from '../../math/types.ts';
import type { DelayLine } from './delay-line.ts';
import type { Loss } from './loss.ts';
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
    // Nothing that the loop should hold comes near this.
    const limit: f64 = order > 0 ? 4 : 8 * line.samples.length;
    const isNear = this.risingFrames === this.frames && reader.wholeFrames > 0;
    if (isNear && !this.isMixing) this.runNear(order, limit, samples, from, to);
    else this.runApart(order, limit, samples, from, to);
    this.validFrames = min(line.mask, this.validFrames + to - from);
    this.framesLeft -= to - from;
    if (this.framesLeft > 0) return;
    line.reader = this.next;
    this.next = reader;
  }

  private runApart(order: i32, limit: f64, samples: Float64Array, from: i32, to: i32): void {
    const line = this.line;
    const rise = 1.0 / this.risingFrames;
    for (let i = from, risen = this.risingFrames - this.framesLeft + 1; i < to; i++, risen++) {
      const leaving = this.advance(line.reader);
      const faded = leaving + rise * max(0, risen) * (this.advance(this.next) - leaving);
      const before = line.read(1);
      let sample = this.loss.gain * faded + this.loss.pole * before;
      this.mix = clamp(this.wantedMix, this.mix - 1 / MIX_FRAMES, this.mix + 1 / MIX_FRAMES);
      if (this.mix > 0) sample += this.mix * (samples[i] - sample);
      sample = clamp(sample, -limit, limit);
      samples[i] = order === 1 ? sample - before : order === 0 ? sample : sample - 2 * before + line.read(2);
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

  /** `runApart` for two readers of the same frames and no excitation, as nearly always under vibrato. */
  private runNear(order: i32, limit: f64, samples: Float64Array, from: i32, to: i32): void {
    const line = this.line;
    const ring = line.samples;
    const mask = line.mask;
    const sign = line.sign;
    const gain = this.loss.gain;
    const pole = this.loss.pole;
    const p = line.reader;
    const q = this.next;
    const whole = p.wholeFrames;
    const rise = 1.0 / this.frames;
    let share = rise * (this.frames - this.framesLeft);
    let pY1 = p.y1;
    let pY2 = p.y2;
    let qY1 = q.y1;
    let qY2 = q.y2;
    let x1 = sign * line.read(whole + 1);
    let x2 = sign * line.read(whole + 2);
    let before = line.read(1);
    let at = line.position;
    for (let i = from; i < to; i++, at = (at + 1) & mask) {
      const x0 = sign * ring[(at - whole) & mask];
      const pY0 = p.a2 * (x0 - pY2) + x2 + p.a1 * (x1 - pY1);
      const qY0 = q.a2 * (x0 - qY2) + x2 + q.a1 * (x1 - qY1);
      share += rise;
      let sample = gain * (pY0 + share * (qY0 - pY0)) + pole * before;
      if (Math.abs(sample) > limit) sample = sample < 0 ? -limit : limit;
      samples[i] = order === 1 ? sample - before : order === 0 ? sample : sample - 2 * before + ring[(at - 2) & mask];
      ring[at] = sample;
      before = sample;
      x2 = x1;
      x1 = x0;
      pY2 = pY1;
      pY1 = pY0;
      qY2 = qY1;
      qY1 = qY0;
    }
    line.position = at;
    p.y1 = pY1;
    p.y2 = pY2;
    q.y1 = qY1;
    q.y2 = qY2;
  }
}

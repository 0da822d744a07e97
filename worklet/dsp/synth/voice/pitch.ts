// A note's pitch: its key's, its bend, and any glide.
import { History } from '../../controls/history.ts';
import { ORIGIN, type Signal } from '../../controls/signal.ts';
import { fill, ramp } from '../../loops/controls.ts';
import { exp2 } from '../../math/functions.ts';
import { f64, type i32, max, min } from '../../math/types.ts';

export class Pitch {
  readonly history: History = new History();
  /** In semitones of equal temperament, whatever the tuning. */
  note: f64 = 0;
  bend: f64 = 0;
  /** A new bend waits for this frame of the chunk, so that it need not cut the chunk in two. */
  bendFrame: i32 = 0;
  private earlierBend: f64 = 0;
  /** The semitones that a glide has yet to go, in so many frames. */
  private glide: f64 = 0;
  private glideFrames: i32 = 0;
  /** Of the note and its bend, in cycles for each frame. */
  step: f64 = 0;

  constructor(private readonly sampleRate: f64) {}

  /** Goes to a note. It glides there from another pitch, which may be itself, over so many frames. */
  moveTo(note: f64, bend: f64, origin: Pitch, glideFrames: i32): void {
    this.glide = glideFrames > 0 ? origin.glide + (origin.note + origin.bend - note - bend) : 0;
    this.glideFrames = glideFrames;
    this.note = note;
    this.bendTo(bend, 0);
  }

  /** Slides to another note, within any glide that is under way, but over no fewer frames than these. */
  retune(note: f64, frames: i32): void {
    if (note !== this.note) this.moveTo(note, this.bend, this, max(frames, this.glideFrames));
  }

  bendTo(bend: f64, frame: i32): void {
    this.earlierBend = this.bend;
    this.bendFrame = frame;
    this.bend = bend;
    // Rounded as a `frequency` param would be.
    this.step = f64(Math.fround(440 * exp2((this.note + bend - 69) / 12))) / this.sampleRate;
  }

  /** Whether it has held for longer than its history, and holds on. */
  get rests(): boolean {
    return this.glideFrames === 0 && this.history.restsAt(this.step);
  }

  /** Octaves from middle C, so many frames from now. */
  keyAfter(frames: i32): f64 {
    return (this.note + this.bend + this.glideAfter(frames) - 60) * (1.0 / 12);
  }

  private glideAfter(frames: i32): f64 {
    return frames < this.glideFrames ? (this.glide * (this.glideFrames - frames)) / this.glideFrames : 0;
  }

  /** Sets a signal to its step for these frames, and moves on. */
  play(out: Signal, from: i32, to: i32, reachFrames: i32): void {
    const bent = max(from, min(to, this.bendFrame));
    if (this.glideFrames > 0) this.playGlide(out, from, bent, to);
    else if (bent === from) out.hold(this.step);
    else {
      const values = out.open(from, to);
      fill(values, ORIGIN + from, ORIGIN + bent, this.step * exp2((this.earlierBend - this.bend) / 12));
      fill(values, ORIGIN + bent, ORIGIN + to, this.step);
    }
    this.history.extend(out, from, to, reachFrames);
  }

  private playGlide(out: Signal, from: i32, bent: i32, to: i32): void {
    const values = out.open(from, to);
    const arrived = min(to, from + this.glideFrames);
    for (let start = from, end = from; start < to; start = end) {
      end = min(start < bent ? bent : to, start < arrived ? arrived : to);
      const semitones = this.glideAfter(start - from) + (start < bent ? this.earlierBend - this.bend : 0);
      ramp(values, ORIGIN + start, ORIGIN + end, semitones, start < arrived ? -this.glide / this.glideFrames : 0, 0);
    }
    this.glide = this.glideAfter(to - from);
    this.glideFrames -= arrived - from;
    out.setPower(out, 1.0 / 12, from, to);
    out.scale = this.step;
  }
}

// What every engine is: a unison stack that draws a span of frames from a drive, at the plain rate or at a raised one.
import type { Drive } from '../controls/drive.ts';
import type { Bus } from '../loops/arguments.ts';
import { fraction } from '../math/functions.ts';
import { type f64, type i32, min } from '../math/types.ts';
import { Timbre } from './timbre.ts';
import { UnisonSlot } from './unison.ts';

/** The frames to draw, at `factor` times the sample rate. */
export class Span {
  /** The chunk. The next one begins where it ends. */
  from: i32 = 0;
  to: i32 = 0;
  /** The chunk with its margins, which a filter after the engine needs. `first` goes to the start of the output. */
  first: i32 = 0;
  end: i32 = 0;
  factor: i32 = 1;
  sides: i32 = 1;
  /** Whether the same chunk is about to be drawn again, so that the engine must not move on. */
  isRepeated: boolean = false;

  set(from: i32, to: i32, marginFrames: i32, factor: i32, sides: i32, isRepeated: boolean): Span {
    this.from = from;
    this.to = to;
    this.first = from - marginFrames;
    this.end = to + marginFrames;
    this.factor = factor;
    this.sides = sides;
    this.isRepeated = isRepeated;
    return this;
  }

  get frames(): i32 {
    return this.end - this.first;
  }
}

export abstract class Engine {
  readonly timbre: Timbre = new Timbre();
  readonly slots: UnisonSlot[] = [];
  /** How far on either side of a chunk it reads its drive, in frames of the plain rate. */
  reachFrames: i32 = 0;
  /** Whether it can draw the same frames twice. If not, it must never be given a predicted frame. */
  canRedraw: boolean = false;
  /** Whether it plays impulses for the impulse types. Their height depends on the rate. */
  makesImpulses: boolean = true;
  /** Whether the wave or the count has changed since the last chunk. */
  protected isUnsettled: boolean = true;
  /** The slots from this index on have yet to start. */
  protected firstNewSlot: i32 = 0;
  /** From the true start to the first chunk. */
  protected startOffsetFrames: f64 = 0;
  /** The slots' phases are those of this many plain frames before the next chunk. */
  protected anchorFrames: i32 = 0;

  constructor(
    /** Whether it plays the geometric wave, with its DC. */
    readonly keepsDc: boolean,
  ) {}

  /** Makes room for so many unison voices. */
  reserve(count: i32): void {
    while (this.slots.length < count) this.slots.push(new UnisonSlot());
  }

  /** Begins again from the start phases, `offsetFrames` before the next chunk. */
  start(offsetFrames: f64): void {
    this.startOffsetFrames = offsetFrames;
    this.firstNewSlot = 0;
    this.isUnsettled = true;
  }

  /** Takes effect at once, and keeps the phases. */
  change(timbre: Timbre): void {
    if (!timbre.hasWaveOf(this.timbre) || timbre.count !== this.timbre.count) this.isUnsettled = true;
    this.timbre.copy(timbre);
    this.firstNewSlot = min(this.firstNewSlot, timbre.count);
    for (let i = 0; i < timbre.count; i++) this.slots[i].place(i, timbre, this.keepsDc);
  }

  /** After `start`: goes on in the phases of an engine that it replaces. */
  inherit(other: Engine): void {
    this.firstNewSlot = min(this.timbre.count, other.firstNewSlot);
    this.anchorFrames = other.anchorFrames;
    if (other.timbre.isRandom) this.timbre.isRandom = true;
    for (let i = 0; i < this.firstNewSlot; i++) {
      this.slots[i].phaseCycles = other.slots[i].phaseCycles;
      this.slots[i].masterCycles = other.slots[i].masterCycles;
    }
  }

  /** Whether nothing in its state depends on the rate, so that the rate may change from one chunk to the next. */
  canChangeRate(_drive: Drive): boolean {
    return false;
  }

  /** Overwrites the output. */
  abstract render(drive: Drive, span: Span, out: Bus): void;

  protected get gain(): f64 {
    return this.keepsDc ? 1 : this.timbre.wave.nativeGain;
  }

  /** Gives every slot its phases at `anchorFrames` before the chunk, as if the wave had always played. */
  protected seatSlots(drive: Drive, span: Span, anchorFrames: i32): void {
    const anchor = span.from - span.factor * anchorFrames;
    const speed = drive.step.at(span.from);
    const masterSpeed = drive.master.at(span.from);
    const offset = span.factor * this.startOffsetFrames;
    const moved = span.factor * (this.anchorFrames - anchorFrames);
    for (let i = 0; i < this.timbre.count; i++) {
      const slot = this.slots[i];
      slot.choice.speed = -1;
      if (i >= this.firstNewSlot) {
        // A synced voice that starts part of the way through its master's cycle has run for as long itself.
        const start = slot.startCycles * (masterSpeed > 0 ? speed / masterSpeed : 1);
        slot.phaseCycles = start + slot.ratio * (offset * speed - drive.step.travel(anchor, span.from));
        slot.masterCycles =
          slot.startCycles + slot.ratio * (offset * masterSpeed - drive.master.travel(anchor, span.from));
      } else if (moved !== 0) {
        slot.phaseCycles += slot.ratio * moved * speed;
        slot.masterCycles = fraction(slot.masterCycles + slot.ratio * moved * masterSpeed);
      }
    }
    this.firstNewSlot = this.timbre.count;
    this.anchorFrames = anchorFrames;
    this.isUnsettled = false;
  }
}

/** An engine's fixed options, which any number of oscillators share. */
export abstract class EngineMaker {
  /** It will draw at up to `factor` times the rate, with margins of up to so many plain frames. */
  abstract createEngine(sampleRate: f64, keepsDc: boolean, factor: i32, marginFrames: i32): Engine;
}

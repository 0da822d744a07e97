// What the default engine's ways of drawing share about the chunk in hand.
import { Drive } from '../../controls/drive.ts';
import type { Signal } from '../../controls/signal.ts';
import { MAX_SPAN, NYQUIST } from '../../limits.ts';
import { Bus } from '../../loops/arguments.ts';
import { addScaled, clear } from '../../loops/waves.ts';
import { scratchFloats } from '../../math/scratch.ts';
import type { f64, i32 } from '../../math/types.ts';
import type { EdgeTables } from '../edge-tables.ts';
import { Span } from '../engine.ts';
import { Timbre } from '../timbre.ts';
import type { UnisonSlot } from '../unison.ts';

/** One voice of a stereo stack, before it is panned. */
const solo = scratchFloats(MAX_SPAN);
const NO_TIMBRE = new Timbre();

/** It is scratch space. */
export class Chunk {
  /** The oscillator's drive, with its steps held within Nyquist and its duty and position within 0 to 1. */
  readonly drive: Drive = new Drive();
  /** Those of its signals on which the wave's shape and DC depend. */
  readonly shapingSignals: Signal[] = [
    this.drive.step,
    this.drive.master,
    this.drive.duty,
    this.drive.phase,
    this.drive.position,
  ];
  span: Span = new Span();
  out: Bus = new Bus(solo, solo);
  timbre: Timbre = NO_TIMBRE;
  slots: UnisonSlot[] = [];
  tables: EdgeTables = NO_TIMBRE.edges;
  /** The engine's own rate, raised or not. */
  sampleRate: f64 = 0;
  gain: f64 = 1;
  keepsDc: boolean = false;
  isSynced: boolean = false;
  /** The frame at which the slots' phases stand. Its controls, and all before, were known in the last chunk. */
  anchor: i32 = 0;

  /** An edge rings for so many frames on either side. */
  get ringFrames(): i32 {
    return this.tables.width >> 1;
  }

  /** The last frame whose edges ring back into the span. */
  get lastEdgeFrame(): i32 {
    return this.span.end + this.ringFrames - 1;
  }

  /** A voice is silent wherever it, or the middle of its stack, is at Nyquist. */
  isSilent(slot: UnisonSlot, speed: f64): boolean {
    return Math.abs(speed) * (slot.ratio > 1 ? slot.ratio : 1) >= NYQUIST;
  }

  // A wave that is drawn voice by voice goes straight to a mono output, and to a stereo one by way of `solo`.

  /** Returns the wave to add a voice to. */
  beginVoice(): Float32Array {
    if (this.span.sides === 1) return this.out.left;
    clear(solo, this.span.frames);
    return solo;
  }

  gainOf(slot: UnisonSlot): f64 {
    return this.span.sides === 1 ? this.gain * slot.left : this.gain;
  }

  endVoice(slot: UnisonSlot): void {
    if (this.span.sides === 1) return;
    addScaled(this.out.left, 0, solo, 0, this.span.frames, slot.left, 0);
    addScaled(this.out.right, 0, solo, 0, this.span.frames, slot.right, 0);
  }
}

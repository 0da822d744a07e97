// One param around a chunk: its true past, its true present, and a guess at what follows.
import { MAX_CENTS } from './controls.ts';
import { indexIn } from './engine.ts';
import { CHUNK_FRAMES, MAX_CYCLES } from './limits.ts';
import { PAST_FRAMES, predict } from './predict.ts';

export interface ParamKind {
  /** What NaN counts as. */
  fallback: number;
  /** Larger values are held to this size. */
  most: number;
  /** A phase takes the shorter way round, and counts as 0 beyond `most`. */
  isPhase: boolean;
}

export const HERTZ: ParamKind = { fallback: 0, most: 1e9, isPhase: false };
export const CENTS: ParamKind = { fallback: 0, most: MAX_CENTS, isPhase: false };
export const DUTY: ParamKind = { fallback: 0.5, most: 4, isPhase: false };
export const PHASE: ParamKind = { fallback: 0, most: MAX_CYCLES, isPhase: true };

export class ParamWindow {
  /** The chunk begins at `origin`. */
  readonly values: Float64Array;
  readonly origin: number;
  /** For how many frames the newest value has held. */
  heldFrames = 0;
  private readonly kind: ParamKind;
  private frames = 0;

  constructor(kind: ParamKind, pastFrames: number, futureFrames: number) {
    this.kind = kind;
    this.origin = Math.max(pastFrames, PAST_FRAMES);
    this.values = new Float64Array(this.origin + CHUNK_FRAMES + futureFrames);
  }

  /** The next value will count as having always held. */
  start(): void {
    this.frames = 0;
  }

  get isStill(): boolean {
    return this.heldFrames >= this.values.length;
  }

  read(input: Float32Array, from: number, frames: number): void {
    const { values, origin } = this;
    const { fallback, most, isPhase } = this.kind;
    if (this.frames > 0 && this.isStill && input.length === 1 && input[0] === values[0]) return;
    const isNew = this.frames === 0;
    values.copyWithin(0, this.frames, this.frames + origin);
    this.frames = frames;
    for (let i = 0; i < frames; i++) {
      let value = input[indexIn(input, from + i)];
      if (!(Math.abs(value) < most)) value = isPhase || Number.isNaN(value) ? fallback : most * Math.sign(value);
      if (isNew && i === 0) {
        values.fill(isPhase ? value - Math.round(value) : value);
        this.heldFrames = values.length;
      }
      const before = values[origin + i - 1];
      if (isPhase) value -= Math.round(value - before);
      values[origin + i] = value;
      this.heldFrames = value === before ? Math.min(values.length, this.heldFrames + 1) : 0;
    }
    const turns = isPhase ? Math.trunc(values[origin]) : 0;
    for (let i = 0; turns !== 0 && i < origin + frames; i++) values[i] -= turns;
    predict(values, origin + frames, values.length - origin - frames);
  }
}

// One of the synth's params. A jump that `set` has made is spread over a few milliseconds. Automation stays exact.
import { indexIn } from '../../core/engine.ts';
import { CHUNK_FRAMES } from '../../core/limits.ts';
import { ParamLoader } from '../../simd/param-loader.ts';
import { Control } from './records.ts';

const LOADERS = Array.from({ length: Control.count }, (_, i) => (i < Control.detune ? undefined : new ParamLoader()));

export class EasedParam {
  /** The chunk's values, from this index on. */
  values: Float32Array;
  from = 0;
  private readonly control: Control;
  private readonly easeFrames: number;
  private readonly one = new Float32Array(1);
  private readonly many = new Float32Array(CHUNK_FRAMES);
  /** What the next frame would be without a jump, and what is still being added. */
  private expected = Number.NaN;
  private offset = 0.5;
  private framesLeft = 0;

  constructor(control: Control, easeFrames: number) {
    this.control = control;
    this.easeFrames = easeFrames;
    this.values = this.one;
  }

  rest(): void {
    this.expected = Number.NaN;
    this.framesLeft = 0;
  }

  load(signal: number, values: Float32Array, from: number, frames: number, wasSet: boolean): void {
    const { many, control } = this;
    // No sync sounds as a ratio of 1 does.
    const none = control === Control.wave ? 1 : 0;
    const first = values[indexIn(values, from)] || none;
    const last = values[indexIn(values, from + frames - 1)] || none;
    if (wasSet && Math.abs(this.expected - first) > 0) {
      this.offset = (this.framesLeft > 0 ? this.offset : 0) + this.expected - first;
      this.framesLeft = Number.isFinite(this.offset) ? this.easeFrames : 0;
    }
    this.expected = 2 * last - (values[indexIn(values, from + Math.max(0, frames - 2))] || none);
    this.values = values;
    this.from = from;
    if (this.framesLeft > 0) {
      const slope = this.offset / this.framesLeft;
      for (let i = 0; i < frames; i++) {
        if (this.framesLeft > 0) this.offset = slope * --this.framesLeft;
        many[i] = (values[indexIn(values, from + i)] || none) + this.offset;
      }
      // The leak is read once in a chunk.
      this.one[0] = many[0];
      this.values = control === Control.leak ? this.one : many;
      this.from = 0;
    }
    LOADERS[control]?.load(signal, this.values, this.from, frames);
  }
}

// Takes out what FM folds down to near 0 Hz: a sideband that lands there is an offset, and one that just misses wanders.
//
// It subtracts the output of two one-pole low-passes. A high-pass that removed as much would turn the fundamental's
// phase much further. It starts from rest, and so may come in during a note.
import { flush, TURN } from '../math/functions.ts';
import { f32, type f64, type i32 } from '../math/types.ts';

export class DriftFilter {
  private first: f64 = 0;
  private second: f64 = 0;

  clear(): void {
    this.first = 0;
    this.second = 0;
  }

  copy(other: DriftFilter): void {
    this.first = other.first;
    this.second = other.second;
  }

  /** `corner` is in cycles for each frame. */
  run(wave: Float32Array, frames: i32, corner: f64): void {
    const rate = TURN * corner;
    const keep = 1 - rate;
    let first = this.first;
    let second = this.second;
    for (let i = 0; i < frames; i++) {
      const sample: f64 = wave[i];
      second = keep * second + rate * first;
      first = keep * first + rate * sample;
      wave[i] = f32(sample - second);
    }
    this.first = flush(first);
    this.second = flush(second);
  }
}

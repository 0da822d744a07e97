// A wavetable that reaches the core a slice at a time, so that no block waits for the whole, and no other copy is kept.
import type { WavetableOutline } from '../protocol/outline.ts';
import type { Wavetable } from '../settings/wavetable.ts';
import { type Core, LARGE } from './core.ts';
import type { Made } from './handles.ts';

export class TableUpload {
  /** Stands for the core's table, and has no points of its own. Once the upload has ended, it is silent to newcomers. */
  readonly table: Wavetable;
  private readonly handle: Made<'createWavetable'>;
  private points: Made<'addLevel'> | undefined;
  /** The next point to be written. */
  private level = 0;
  private at = 0;

  constructor(
    private readonly core: Core,
    private readonly outline: WavetableOutline,
  ) {
    const { cycleCount = 1 } = outline;
    // A table that was still sounding when it was forgotten may be free by now.
    core.addLitter(LARGE);
    core.tidy();
    this.table = { levels: [], cycleCount };
    this.handle = core.heap.calls.createWavetable(cycleCount);
    core.adopt(this.table, this.handle);
  }

  get isComplete(): boolean {
    return this.level === this.outline.levels.length;
  }

  /** Takes the next points, which may run on from one level into others. */
  write(slice: Float32Array): void {
    const { heap } = this.core;
    for (let from = 0; from < slice.length && !this.isComplete; ) {
      const { partials, meanSquare, length } = this.outline.levels[this.level];
      const piece = slice.subarray(from, from + length - this.at);
      this.points ??= heap.calls.addLevel(this.handle, partials, meanSquare, length);
      heap.floats(this.points, length).set(piece, this.at);
      from += piece.length;
      this.at += piece.length;
      if (this.at < length) return;
      this.points = undefined;
      this.level++;
      this.at = 0;
    }
  }

  /** The memory is free once nothing plays the table. */
  end(): void {
    this.core.forget(this.table);
  }
}

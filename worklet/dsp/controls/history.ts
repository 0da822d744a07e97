// The recent past of one control. It extends a chunk of that control to both sides: back with the true values, and on
// with predicted ones.
import { copy, fill } from '../loops/controls.ts';
import { uninitializedDoubles } from '../math/platform.ts';
import { type f64, type i32, max } from '../math/types.ts';
import { PAST_FRAMES, predict } from './predict.ts';
import { ORIGIN, type Signal } from './signal.ts';

const FOREVER = 1 << 30;
const NOTHING = new Float64Array(0);

/** In whole vectors. */
function pastFramesFor(reachFrames: i32): i32 {
  return (max(reachFrames, PAST_FRAMES) + 3) & ~3;
}

export class History {
  /** The last value, which is NaN before the first. */
  newest: f64 = Number.NaN;
  /** For how many frames it has held. */
  private heldFrames: i32 = FOREVER;
  /** Unless it has held for ever, the last `count` values are at the start of `past`. */
  private past: Float64Array = NOTHING;
  private count: i32 = 0;

  /** Makes room for `extend` to reach so far. */
  reserve(reachFrames: i32): void {
    const before = this.past;
    if (before.length >= pastFramesFor(reachFrames)) return;
    this.past = uninitializedDoubles(pastFramesFor(reachFrames));
    copy(this.past, 0, before, 0, this.count);
  }

  /** The next value will count as having always held. */
  reset(): void {
    this.newest = Number.NaN;
    this.heldFrames = FOREVER;
  }

  /** Whether all that it remembers is this value. */
  restsAt(value: f64): boolean {
    return this.heldFrames === FOREVER && this.newest === value;
  }

  /** Takes the frames that follow those of the last call, and makes the signal valid `reachFrames` beyond both ends. */
  extend(signal: Signal, from: i32, to: i32, reachFrames: i32): void {
    if (signal.isStill && signal.scale === this.newest && this.heldFrames >= reachFrames) this.heldFrames = FOREVER;
    else this.extendMoving(signal, from, to, reachFrames);
  }

  private extendMoving(signal: Signal, from: i32, to: i32, reachFrames: i32): void {
    if (Number.isNaN(this.newest)) {
      this.newest = signal.at(from);
      if (signal.isStill) return;
    }
    const wasHeld = this.heldFrames === FOREVER;
    this.heldFrames = !signal.isStill ? 0 : to - from + (signal.scale === this.newest ? this.heldFrames : 0);
    const values = signal.reopen(from, to);
    const count = pastFramesFor(reachFrames);
    const known = wasHeld ? 0 : this.count;
    const start = ORIGIN + from;
    if (known < count) fill(values, start - count, start - known, wasHeld ? this.newest : this.past[0]);
    copy(values, start - known, this.past, 0, known);
    copy(this.past, 0, values, ORIGIN + to - count, count);
    this.count = count;
    this.newest = values[ORIGIN + to - 1];
    predict(values, ORIGIN + to, reachFrames);
    signal.open(from - reachFrames, to + reachFrames);
  }

  /** Adds to all that it remembers. */
  shift(amount: f64): void {
    this.newest += amount;
    for (let i = 0; i < this.count; i++) this.past[i] += amount;
  }
}

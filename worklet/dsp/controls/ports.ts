// Where a chunk's params come in and its sound goes out. The bridge writes and reads these arrays around each call.
import { CHUNK_FRAMES, MAX_PARAMS } from '../limits.ts';
import { Bus } from '../loops/arguments.ts';
import { widen } from '../loops/controls.ts';
import { clamp } from '../math/functions.ts';
import { scratchFloats } from '../math/scratch.ts';
import { f64, type i32 } from '../math/types.ts';
import { ORIGIN, type Signal } from './signal.ts';

/** A chunk for each param. A still one has only its first frame. */
export const PARAM_VALUES = scratchFloats(MAX_PARAMS * CHUNK_FRAMES);
export const OUTPUT = new Bus(scratchFloats(CHUNK_FRAMES), scratchFloats(CHUNK_FRAMES));

/** Sets a signal to a param, held within ±`most`. `moving` has a bit for each param that brings all of its frames. */
export function readParam(signal: Signal, param: i32, moving: i32, frames: i32, most: f64, fallback: f64): void {
  const at = param * CHUNK_FRAMES;
  const first = PARAM_VALUES[at];
  // A connected constant arrives frame by frame too.
  let last = (moving >> param) & 1 ? at + frames - 1 : at;
  while (last > at && PARAM_VALUES[last] === first) last--;
  if (last > at) widen(signal.open(0, frames), ORIGIN, ORIGIN + frames, PARAM_VALUES, at, most, fallback);
  else signal.hold(Number.isNaN(f64(first)) ? fallback : clamp(first, -most, most));
}

// An impulse train that is exactly band-limited: a series of cosines that stops below Nyquist.
import { CHUNK_FRAMES } from '../../limits.ts';
import { scratchDoubles } from '../../math/scratch.ts';
import type { i32 } from '../../math/types.ts';

/** Below 5.9 Hz at 48 kHz the train has fewer partials than would fit. It bounds the work of summing them. */
export const MAX_PARTIALS = 4096;

/** What a train is made from, for each frame. It is scratch space, so make one only at the top of a file. */
export class TrainFrames {
  /** In cycles, with an impulse at each whole number. */
  readonly phases: Float64Array = scratchDoubles(CHUNK_FRAMES);
  /** The step that leads into each frame. */
  readonly steps: Float64Array = scratchDoubles(CHUNK_FRAMES);
  /** The number of partials, and how much of the highest one is left by its fade. */
  readonly counts: Float64Array = scratchDoubles(CHUNK_FRAMES);
  readonly topWeights: Float64Array = scratchDoubles(CHUNK_FRAMES);
}

export abstract class Series {
  mostPartials: i32 = MAX_PARTIALS;

  /** Writes twice the sum of the weighted cosines: a train of unit area for each cycle, without its DC. */
  abstract write(train: TrainFrames, samples: Float64Array, from: i32, to: i32): void;

  /** Writes the odd partials alone and returns true, if the series has a form for them. */
  writeOdd(_train: TrainFrames, _samples: Float64Array, _from: i32, _to: i32): boolean {
    return false;
  }

  /** Writes the weights of the `count` partials at `frame`, with the fundamental's first. */
  abstract weigh(train: TrainFrames, frame: i32, weights: Float64Array, count: i32): void;
}

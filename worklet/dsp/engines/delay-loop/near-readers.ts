// The delay loop's usual work while its pitch moves.

import type { f64, i32 } from '../../math/types.ts';
import type { DelayLine } from './delay-line.ts';
import type { Loss } from './loss.ts';
import type { Reader } from './reader.ts';

/**
 * Runs the loop with two readers that have the same whole frames, at least one. The share of `next` starts at `share`,
 * and grows by `rise` before each frame. The output is each new frame of the line, less `differencing` times the last.
 */
export function fadeNearReaders(
  line: DelayLine,
  next: Reader,
  loss: Loss,
  share: f64,
  rise: f64,
  differencing: f64,
  samples: Float64Array,
  from: i32,
  to: i32,
): void {
  const { samples: ring, mask, sign, reader } = line;
  const { gain, pole } = loss;
  const { a1: oldA1, a2: oldA2, wholeFrames } = reader;
  const { a1: newA1, a2: newA2 } = next;
  let { y1: oldY1, y2: oldY2 } = reader;
  let { y1: newY1, y2: newY2 } = next;
  let x1 = sign * line.read(wholeFrames + 1);
  let x2 = sign * line.read(wholeFrames + 2);
  let before = line.read(1);
  let at = line.position;
  for (let i = from, newShare = share + rise; i < to; i++, newShare += rise, at = (at + 1) & mask) {
    const x0 = sign * ring[(at - wholeFrames) & mask];
    const oldY0 = oldA2 * (x0 - oldY2) + x2 + oldA1 * (x1 - oldY1);
    const newY0 = newA2 * (x0 - newY2) + x2 + newA1 * (x1 - newY1);
    const sample = gain * (oldY0 + newShare * (newY0 - oldY0)) + pole * before;
    ring[at] = sample;
    samples[i] = sample - differencing * before;
    before = sample;
    x2 = x1;
    x1 = x0;
    oldY2 = oldY1;
    oldY1 = oldY0;
    newY2 = newY1;
    newY1 = newY0;
  }
  line.position = at;
  reader.y1 = oldY1;
  reader.y2 = oldY2;
  next.y1 = newY1;
  next.y2 = newY2;
}

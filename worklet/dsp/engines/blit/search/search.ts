// The full search, for what the smooth path cannot draw: FM through zero, phase modulation, PWM faster than the wave,
// trips past Nyquist, and the running integrators. It looks at every frame, and works in float64.
import { ORIGIN } from '../../../controls/signal.ts';
import { addDoubles } from '../../../loops/waves.ts';
import type { f64, i32 } from '../../../math/types.ts';
import type { Chunk } from '../chunk.ts';
import { EdgeBuffer } from '../edge-buffer.ts';
import { PhasePath } from './phase-path.ts';
import { drawRamp } from './ramps.ts';
import { TriangleSearch } from './triangle.ts';

const path = new PhasePath();
const buffer = new EdgeBuffer();
const triangle = new TriangleSearch(path, buffer);

/** For a running integrator it draws the wave's derivative, and adds to each side's `startValues` all that went before. */
export function drawBySearch(chunk: Chunk, startValues: Float64Array): void {
  const span = chunk.span;
  const wave = chunk.timbre.wave;
  const first = ORIGIN + span.first;
  for (let i = 0; i < chunk.timbre.count; i++) {
    const slot = chunk.slots[i];
    buffer.clear(chunk);
    if (i === 0) path.load(chunk, buffer.firstEdge);
    path.follow(chunk, slot);
    if (wave.order === 2) triangle.draw(chunk);
    else for (let t = 0; t < wave.trains.length; t++) drawRamp(chunk, path, buffer, wave.trains[t]);
    const startValue = chunk.tables.isDerivative ? differentiate(first, ORIGIN + span.end) : 0;
    for (let side = 0; side < span.sides; side++) {
      const gain = span.sides > 1 ? slot.gainOf(side) : 1;
      addDoubles(chunk.out.side(side), 0, buffer.samples, first, span.frames, gain);
      startValues[side] += gain * startValue;
    }
  }
}

/** The plain wave's slope completes the impulse train. Returns the wave's value at the frame before. */
function differentiate(from: i32, to: i32): f64 {
  const samples = buffer.samples;
  const plain = buffer.plain;
  for (let i = from; i < to; i++) samples[i] += plain[i] - plain[i - 1];
  let value = plain[from - 1];
  for (let i = buffer.from; i < from; i++) value += samples[i];
  return value;
}

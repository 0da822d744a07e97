// The steady path. With constant params the wave's past and future are known, so a chunk is drawn straight into the
// output with no buffer and no state but the phase. All voices add up to one line that bends or steps at their edges,
// so a frame costs the same for any number of them, and the rest of the cost is for each edge.
import type { Bus } from '../../core/bus.ts';
import { CHUNK_FRAMES } from '../../core/engine.ts';
import { MAX_TAPS } from '../../core/kernel.ts';
import { MAX_UNISON } from '../../core/placement.ts';
import { WAVES } from '../../core/waves.ts';
import { ROWS } from './edge-tables.ts';
import type { Lanes } from './lanes.ts';
import type { Brush } from './voice.ts';

/** Two trains for each voice, each with an edge in at most every second frame. */
const MAX_EDGES = MAX_UNISON * (CHUNK_FRAMES + MAX_TAPS + 8);
const edgeTimes = new Float64Array(MAX_EDGES);
const edgeSizes = new Float64Array(MAX_EDGES);
/** What the edges add to the line at each frame: to its level, or for a triangle to its slope. Zero between calls. */
const changes = new Float64Array(CHUNK_FRAMES + 1);
const line = { level: 0.5, slope: 0.5 };

/** The kinks of a triangle that is nearly a saw are large and cancel, which the float32 output could not bear. */
export const suitsSteadyPath = ({ wave, buffer }: Brush, { step, duty }: Lanes): boolean =>
  wave !== WAVES.custom &&
  buffer.tables.use !== 'running' &&
  (wave.order < 2 || Math.abs(step.value) < 2 * duty.value * (1 - duty.value));

// One function, because V8 would otherwise compile each part again inside every caller, which costs a short render
// a tenth of its time.
export function drawSteady(
  brush: Brush,
  lanes: Lanes,
  side: number,
  output: Float32Array,
  from: number,
  frames: number,
) {
  const { order } = brush.wave;
  const count = listEdges(brush, lanes, side, frames);
  let { level, slope } = line;
  for (let edge = 0; edge < count && order > 0; edge++) {
    const frame = Math.ceil(edgeTimes[edge]) | 0;
    if (frame < 0 || frame >= frames) continue;
    const share = order === 1 ? 1 : frame - edgeTimes[edge];
    changes[frame] += edgeSizes[edge] * share;
    changes[frame + 1] += edgeSizes[edge] * (1 - share);
  }
  if (order === 2) {
    for (let i = 0; i < frames; i++) {
      slope += changes[i];
      level += slope;
      output[from + i] = level;
    }
  } else {
    for (let i = 0; i < frames; i++) {
      level += slope + changes[i];
      output[from + i] = level;
    }
  }
  const { width, rows } = brush.buffer.tables;
  const table = rows[order];
  for (let edge = 0; edge < count; edge++) {
    const frame = Math.ceil(edgeTimes[edge]) | 0;
    if (frame >= 0 && frame < frames) {
      changes[frame] = 0;
      changes[frame + 1] = 0;
    }
    const position = (frame - edgeTimes[edge]) * ROWS;
    const row = Math.min(ROWS - 1, position | 0);
    const far = edgeSizes[edge] * (position - row);
    const near = edgeSizes[edge] - far;
    const first = frame - (width >> 1);
    const skipped = Math.max(first, 0) - first;
    const end = from + Math.min(frames, first + width);
    for (let i = from + first + skipped, at = width * row + skipped; i < end; i++, at++) {
      output[i] += near * table[at] + far * table[at + width];
    }
  }
}

/** As `drawSteady`, but added to a bus, at its gain. */
export function mixSteady(brush: Brush, lanes: Lanes, side: number, bus: Bus, from: number, frames: number): void {
  const { order } = brush.wave;
  const count = listEdges(brush, lanes, side, frames);
  const { samples, changes: terms, gain, gainSlope } = bus;
  const { width, rows } = brush.buffer.tables;
  const table = rows[order];
  const to = from + frames;
  // The plain wave is `level + slope * frame`. It joins the bus at the first frame, and each edge adds to it.
  let level = 0;
  let slope = 0;
  for (let edge = -1; edge <= count; edge++) {
    let frame = edge < 0 ? from : to;
    let addedSlope = edge < 0 ? line.slope : -slope;
    let addedLevel = edge < 0 ? line.level + line.slope * (1 - from) : -level;
    if (edge >= 0 && edge < count) {
      const time = from + edgeTimes[edge];
      const size = edgeSizes[edge];
      frame = from + (Math.ceil(edgeTimes[edge]) | 0);
      const position = (frame - time) * ROWS;
      const row = Math.min(ROWS - 1, position | 0);
      const far = size * (position - row);
      const near = size - far;
      const first = frame - (width >> 1);
      const start = Math.max(first, from);
      const end = Math.min(to, first + width);
      for (let i = start, at = width * row + start - first, scale = gain + gainSlope * start; i < end; i++, at++) {
        samples[i] += scale * (near * table[at] + far * table[at + width]);
        scale += gainSlope;
      }
      if (order === 0 || frame < from || frame >= to) continue;
      addedSlope = order === 2 ? size : 0;
      addedLevel = order === 2 ? -size * time : size;
    }
    level += addedLevel;
    slope += addedSlope;
    terms[3 * frame] += addedLevel * gain;
    terms[3 * frame + 1] += addedLevel * gainSlope + addedSlope * gain;
    terms[3 * frame + 2] += addedSlope * gainSlope;
  }
}

/** Lists the edges that reach into the chunk, and sets `line` for the frame before the first. */
function listEdges(brush: Brush, lanes: Lanes, side: number, frames: number): number {
  const { order, trains } = brush.wave;
  const { lead } = brush.buffer;
  const duty = lanes.duty.value;
  const offset = lanes.phase.value - Math.floor(lanes.phase.value);
  const gain = brush.waveGain / (order === 2 ? duty * (1 - duty) : 1);
  let count = 0;
  let level = 0;
  let slope = 0;
  for (let v = 0; v < brush.voiceCount && Math.abs(lanes.step.value) < 0.5; v++) {
    const voice = brush.voices[v];
    const step = lanes.step.value * voice.ratio;
    const period = 1 / Math.abs(step);
    for (let t = 0; t < trains.length && period > 2; t++) {
      const train = trains[t];
      const weight = gain * voice.gains[side] * train.weight;
      // Take the plain wave from where the earliest edge that matters could lie, and follow it from there.
      const position = voice.phaseCycles + offset + train.offset + train.dutyShare * duty - lead * step;
      const cycles = position - Math.floor(position);
      if (order === 0) level -= brush.keepsDc ? 0 : weight * step;
      else {
        const rise = order === 1 ? -weight * step : weight * (0.5 - cycles) * step;
        const dc = brush.keepsDc ? train.dutyShare * (duty - 0.5) : 0;
        // A wave that stands still on an edge is halfway up it.
        if (order === 1 && step === 0 && cycles === 0) level -= weight / 2;
        level += weight * (order === 1 ? 0.5 + dc - cycles : 0.5 * cycles * (1 - cycles)) + rise * (lead - 1);
        slope += rise;
      }
      const size = order === 2 ? weight / period : step < 0 ? -weight : weight;
      for (let time = (step < 0 ? cycles : 1 - cycles) * period - lead; time <= frames + lead - 1; time += period) {
        edgeTimes[count] = time;
        edgeSizes[count++] = size;
        if (order === 0 || time > -1) continue;
        level += order === 1 ? size : size * (-1 - time);
        if (order === 2) slope += size;
      }
    }
  }
  line.level = level;
  line.slope = slope;
  return count;
}

/** Two resonators take turns, for the even frames and the odd. They start afresh in each chunk, so nothing drifts. */
export function drawSines(
  brush: Brush,
  lanes: Lanes,
  side: number,
  output: Float32Array,
  from: number,
  frames: number,
): void {
  const end = from + frames;
  output.fill(0, from, end);
  for (let v = 0; v < brush.voiceCount; v++) {
    const voice = brush.voices[v];
    if (Math.abs(lanes.step.value) * Math.max(1, voice.ratio) >= 0.5) continue;
    const omega = 2 * Math.PI * lanes.step.value * voice.ratio;
    const angle = 2 * Math.PI * (voice.phaseCycles + (lanes.phase.value - Math.floor(lanes.phase.value)));
    const single = 2 * Math.cos(omega);
    const double = single * single - 2;
    let even = voice.gains[side] * Math.sin(angle);
    let oddBefore = voice.gains[side] * Math.sin(angle - omega);
    let evenBefore = single * oddBefore - even;
    let odd = single * even - oddBefore;
    let i = from;
    for (; i < end - 1; i += 2) {
      output[i] += even;
      output[i + 1] += odd;
      const nextEven = double * even - evenBefore;
      const nextOdd = double * odd - oddBefore;
      evenBefore = even;
      oddBefore = odd;
      even = nextEven;
      odd = nextOdd;
    }
    if (i < end) output[i] += even;
  }
}

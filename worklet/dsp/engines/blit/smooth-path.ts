// Saw, square, triangle and the impulse trains, for as long as the phase keeps moving one way: still notes, vibrato,
// bends, glides, slow PWM and swept sync.
//
// Every voice's phase is a straight line in the travel that they share, so a whole stack of saws is one line in that
// travel, with a step at each edge. The cost is for each edge, and the vector loops do the rest.
import { ORIGIN } from '../../controls/signal.ts';
import { MAX_SPAN, NYQUIST } from '../../limits.ts';
import { Phases } from '../../loops/arguments.ts';
import { fill } from '../../loops/controls.ts';
import { addLine, addTaps, addToRest, addTriangle } from '../../loops/waves.ts';
import { fraction } from '../../math/functions.ts';
import { scratchDoubles } from '../../math/scratch.ts';
import { type f64, i32, max, min } from '../../math/types.ts';
import { ROW_GAP, ROWS } from '../edge-tables.ts';
import type { UnisonSlot } from '../unison.ts';
import type { Train } from '../waves.ts';
import type { Chunk } from './chunk.ts';
import { Crossing } from './crossing.ts';
import { VoicePhase } from './voice-phase.ts';

/** A triangle's corners get two orders of correction, which is enough while its controls move less than this. */
const TRIANGLE_STEP_RANGE = 1.0 / 256;
const TRIANGLE_DUTY_RATE = 2e-3;
/** A smaller jump in the second derivative is below -140 dB. */
const LEAST_BEND_JUMP = 5e-6;

/** One side's plain wave: a level that changes at each edge, plus a slope times one track. */
class Line {
  level: f64 = 0;
  slope: f64 = 0;
  /** What the level gains before each four frames. */
  readonly changes: Float64Array = scratchDoubles((MAX_SPAN >> 2) + 1);

  clear(frames: i32): void {
    this.level = 0;
    this.slope = 0;
    fill(this.changes, 0, (frames + 3) >> 2, 0);
  }

  addStep(wave: Float32Array, frame: i32, size: f64): void {
    this.changes[(frame + 3) >> 2] += size;
    addToRest(wave, frame, size);
  }
}

const left = new Line();
const right = new Line();
const voice = new VoicePhase();
const crossing = new Crossing();
const phases = new Phases(left.changes, left.changes);

export function suitsSmoothPath(chunk: Chunk): boolean {
  const step = chunk.drive.step;
  const duty = chunk.drive.duty;
  const wave = chunk.timbre.wave;
  const fastest = step.peak;
  const topRatio = chunk.slots[chunk.timbre.count - 1].ratio;
  if (!chunk.drive.phase.isStill || chunk.tables.isDerivative || fastest * topRatio >= NYQUIST) return false;
  if (step.isStill && duty.isStill && wave.order < 2) return true;
  const dutyRate = wave.isPaired && !dutyJumps(chunk) ? duty.steepest : 0;
  // With room to spare, so that the phase cannot turn between two frames.
  const slowest = (step.lowest > -step.highest ? step.lowest : -step.highest) - dutyRate * topRatio;
  if (slowest < fastest / 4 || (dutyRate > 0 && wave.order === 0)) return false;
  if (wave.order < 2) return true;
  // The kinks of a triangle that is nearly a saw are large and cancel, which float32 could not bear.
  const side = Math.min(duty.lowest, 1 - duty.highest);
  return (
    fastest < 2 * side * (1 - side) &&
    (step.highest - step.lowest) * topRatio < side * TRIANGLE_STEP_RANGE &&
    dutyRate <= (chunk.isSynced ? 0 : side * TRIANGLE_DUTY_RATE)
  );
}

/** Whether a square's duty makes its whole move in one frame, as when it is set. Each frame is then looked at. */
function dutyJumps(chunk: Chunk): boolean {
  const duty = chunk.drive.duty;
  if (duty.isStill || chunk.timbre.wave.order !== 1 || chunk.isSynced) return false;
  return duty.steepest > 0 && duty.steepest >= duty.highest - duty.lowest && chunk.drive.step.peak > 0;
}

export function drawSmoothPath(chunk: Chunk): void {
  const span = chunk.span;
  const wave = chunk.timbre.wave;
  const step = chunk.drive.step;
  left.clear(span.frames);
  if (span.sides > 1) right.clear(span.frames);
  for (let i = 0; i < chunk.timbre.count; i++) {
    const slot = chunk.slots[i];
    voice.follow(chunk, slot);
    for (let t = 0; t < wave.trains.length; t++) drawTrain(chunk, slot, wave.trains[t]);
    if (wave.order === 2) drawPlainTriangle(chunk, slot);
  }
  if (wave.order === 2) return;
  // An impulse train's DC is its step. Two trains' ramps cancel, and leave the duty.
  const track = wave.order === 0 ? step.values : wave.isPaired ? chunk.drive.duty.values : step.sums;
  const at = ORIGIN + span.first - (wave.order === 0 ? 1 : 0);
  addLine(chunk.out.left, span.frames, left.level, left.changes, left.slope, track, at);
  if (span.sides > 1) addLine(chunk.out.right, span.frames, right.level, right.changes, right.slope, track, at);
}

/** Draws an edge wherever a train's position passes a whole number or is restarted, and adds its ramp to the lines. */
function drawTrain(chunk: Chunk, slot: UnisonSlot, train: Train): void {
  const duty = chunk.drive.duty;
  const weight = chunk.gain * train.weight;
  const first = chunk.span.first - chunk.ringFrames;
  const last = chunk.lastEdgeFrame;
  const offset = train.offset + fraction(chunk.drive.phase.scale);
  crossing.follow(chunk.drive.step, slot.ratio, duty, train.dutyShare);
  crossing.aim(first, last);
  const start = crossing.positionAt(first);
  const end = crossing.positionAt(last);
  let restart = voice.restartsBy(first);
  // The position at which the train last fired, so that its ramp is `position - floor`.
  let floor = floorOf(start, voice.shifts[restart] + offset);
  // A wave that stands still on an edge is halfway up it, as a Fourier series is.
  addRamp(chunk, slot, train, start === end && start === floor ? floor : floor + 0.5);

  if (train.dutyShare !== 0 && dutyJumps(chunk)) {
    for (let frame = first + 1; frame <= last; frame++) {
      const position = crossing.positionAt(frame);
      if (position >= floor && position < floor + 1) continue;
      crossing.aim(frame - 1, frame);
      floor = drawEdges(chunk, slot, weight, floor, position, position >= floor);
    }
    return;
  }
  for (; restart < voice.restartCount; restart++) {
    const frame = voice.frameOf(restart);
    const time = voice.times[restart];
    const position =
      voice.phases[restart] + train.dutyShare * (duty.at(frame - 1) + time * (duty.at(frame) - duty.at(frame - 1)));
    floor = drawEdges(chunk, slot, weight, floor, position, end >= start);
    const next = floorOf(position, voice.shifts[restart + 1] + offset);
    let size = weight * (next - floor);
    if (chunk.timbre.wave.order === 2) {
      // The train's parabola, u (1 - u) / 2, jumps to another u.
      drawCorner(chunk, slot, frame, time, size, voice.slopes[restart], voice.bends[restart]);
      size *= (2 * position - floor - next - 1) / (2 * duty.at(frame) * (1 - duty.at(frame)));
    }
    drawEdge(chunk, slot, 0, frame, time, size);
    floor = next;
  }
  drawEdges(chunk, slot, weight, floor, end, end >= start);
}

/** The highest position, up to this one, that is a whole number once it is shifted. */
function floorOf(position: f64, shift: f64): f64 {
  return Math.floor(position + shift) - shift;
}

/** Adds a train's plain wave, which is zero at the position `middle`, to the lines. */
function addRamp(chunk: Chunk, slot: UnisonSlot, train: Train, middle: f64): void {
  const wave = chunk.timbre.wave;
  const weight = chunk.gain * train.weight;
  const level = wave.order === 0 ? 0 : weight * (chunk.keepsDc ? middle - train.dutyShare / 2 : middle);
  let slope = weight * voice.scale;
  if (wave.order === 0 || wave.isPaired) {
    if (chunk.keepsDc) slope = 0;
    else if (wave.order > 0) slope = weight * train.dutyShare * chunk.drive.duty.scale;
  }
  left.level += slot.left * level;
  left.slope -= slot.left * slope;
  right.level += slot.right * level;
  right.slope -= slot.right * slope;
}

/** Draws the edges on the way from `floor` to a position, and returns the floor there. */
function drawEdges(chunk: Chunk, slot: UnisonSlot, weight: f64, floor: f64, position: f64, isRising: boolean): f64 {
  const size = isRising ? weight : -weight;
  for (; isRising ? position >= floor + 1 : position < floor; floor += isRising ? 1 : -1) {
    const frame = crossing.find(isRising ? floor + 1 : floor, isRising);
    if (chunk.timbre.wave.order < 2) drawEdge(chunk, slot, 0, frame, crossing.time, size);
    else drawCorner(chunk, slot, frame, crossing.time, size, crossing.speed, crossing.bend);
  }
  return floor;
}

/** Across a corner the triangle gains `size` times the position, over d (1 - d). */
function drawCorner(chunk: Chunk, slot: UnisonSlot, frame: i32, time: f64, size: f64, speed: f64, bend: f64): void {
  const duty = chunk.drive.duty;
  const dutyRate = duty.at(frame) - duty.at(frame - 1);
  const d = duty.at(frame - 1) + time * dutyRate;
  const steepness = 1 / (d * (1 - d));
  const bendJump = size * steepness * (bend - 2 * speed * dutyRate * (1 - 2 * d) * steepness);
  if (Math.abs(bendJump) > LEAST_BEND_JUMP) drawEdge(chunk, slot, 2, frame, time, bendJump);
  drawEdge(chunk, slot, 1, frame, time, size * steepness * speed);
}

/** Band-limits an edge that falls `time` after the frame before `frame`. `table` counts from the rows' lowest order. */
function drawEdge(chunk: Chunk, slot: UnisonSlot, table: i32, frame: i32, time: f64, size: f64): void {
  const tables = chunk.tables;
  const frames = chunk.span.frames;
  const isStereo = chunk.span.sides > 1;
  // An edge right on a frame has happened by that frame.
  const after = frame - chunk.span.first - (time > 0 ? 0 : 1);
  const position = time > 0 ? (1 - time) * ROWS : 0;
  const row = min(ROWS - 1, i32(position));
  const start = after - chunk.ringFrames;
  const from = max(0, start) & ~3;
  const at = (table * (ROWS + 1) + row) * tables.rowStride + ROW_GAP + from - start;
  const to = min(frames, start + tables.width);
  if (to > from)
    addTaps(
      chunk.out,
      from,
      to,
      tables.rows,
      at,
      tables.rowStride,
      position - row,
      size * slot.left,
      isStereo ? size * slot.right : 0,
    );
  if (chunk.timbre.wave.order !== 1 || after >= frames) return;
  left.addStep(chunk.out.left, max(0, after), size * slot.left);
  if (isStereo) right.addStep(chunk.out.right, max(0, after), size * slot.right);
}

/** A triangle's corners change its slope, so its plain wave is drawn voice by voice. */
function drawPlainTriangle(chunk: Chunk, slot: UnisonSlot): void {
  const span = chunk.span;
  const duty = chunk.drive.duty;
  const wave = chunk.beginVoice();
  phases.sums = chunk.drive.step.sums;
  phases.scale = voice.scale;
  phases.offsets = duty.values;
  phases.offsetScale = duty.scale;
  for (let from = span.first, restart = voice.restartsBy(from); from < span.end; restart++) {
    const to = min(span.end, voice.frameOf(restart));
    phases.shift = voice.shifts[restart] + fraction(chunk.drive.phase.scale);
    addTriangle(wave, from - span.first, phases, ORIGIN + from, ORIGIN + to, chunk.gainOf(slot), !duty.isStill);
    from = to;
  }
  chunk.endVoice(slot);
}

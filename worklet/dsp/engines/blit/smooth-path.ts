// Saw, square, triangle and the impulse trains, for as long as the phase keeps moving one way: still notes, vibrato,
// bends, glides, slow PWM and swept sync. Portable.
//
// Every voice's phase is a straight line in the travel that they share, so a whole stack of saws is one line in that
// travel, with a step at each edge. The cost is for each edge, and the vector loops do the rest.
import { NYQUIST } from '../../core/limits.ts';
import { loops } from '../../simd/index.ts';
import { EDGE_SIZE, EDGES, WAVE_STRIDE } from '../../simd/layout.ts';
import { add, get, getInt, type int, isSet, least, set, setInt } from '../../simd/portable.ts';
import { valueAt } from '../../simd/signal.ts';
import { placeOfLevel } from '../wavetable/table-choice.ts';
import { aim, Crossing, findCrossing, positionAt } from './crossing.ts';
import { beginVoice, clearWaves, endVoice, gainOfVoice } from './panning.ts';
import { Form, formOf, Oscillator, Place, placeOfVoice, ratioOf, stepOf, Train, trainOf } from './records.ts';
import { followVoice, lastEdgeFrame, RESTART_COUNT, Restart, restartAt, restartsBy, VOICE_SCALE } from './restarts.ts';
import { CROSSING, PEN } from './scratch.ts';
import { fastestOf, isStill, Track } from './track-record.ts';

/** A triangle's corners get two orders of correction, which is enough while its controls move less than this. */
const TRIANGLE_STEP_RANGE = 1.0 / 256;
const TRIANGLE_DUTY_RATE = 2e-3;
/** A smaller jump in the second derivative is below -140 dB. */
const LEAST_BEND_JUMP = 5e-6;

/** The one record, at `PEN`. */
const enum Pen {
  /** Where the list of edges ends, and the edge in hand. */
  end,
  time,
  size,
  /** For each side, the plain wave is a level plus a slope times one track. */
  level,
  rightLevel,
  slope,
  rightSlope,
}

/** Whether a square's duty makes its whole move in one frame, as when it is set. Each frame is then looked at. */
function dutyJumps(oscillator: int): boolean {
  const duty = getInt(oscillator + Oscillator.duty);
  const range = get(duty + Track.highest) - get(duty + Track.lowest);
  const isPlain = getInt(formOf(oscillator) + Form.order) === 1 && !isSet(oscillator + Oscillator.isSynced);
  return range > 0 && get(duty + Track.steepest) >= range && isPlain && fastestOf(stepOf(oscillator)) > 0;
}

export function suitsSmoothPath(oscillator: int): boolean {
  const form = formOf(oscillator);
  const step = stepOf(oscillator);
  const duty = getInt(oscillator + Oscillator.duty);
  const order = getInt(form + Form.order);
  const fastest = fastestOf(step);
  const topRatio = ratioOf(oscillator, getInt(form + Form.voiceCount) - 1);
  if (!isStill(getInt(oscillator + Oscillator.phase)) || isSet(form + Form.isRunning) || fastest * topRatio >= NYQUIST)
    return false;
  const dutyRate = getInt(form + Form.trainCount) > 1 && !dutyJumps(oscillator) ? get(duty + Track.steepest) : 0;
  // With room to spare, so that the phase cannot turn between two frames.
  const slowest = Math.max(get(step + Track.lowest), -get(step + Track.highest)) - dutyRate * topRatio;
  if (slowest < fastest / 4 || (dutyRate > 0 && order === 0)) return false;
  if (order < 2) return true;
  // The kinks of a triangle that is nearly a saw are large and cancel, which float32 could not bear.
  const side = Math.min(get(duty + Track.lowest), 1 - get(duty + Track.highest));
  return (
    fastest < 2 * side * (1 - side) &&
    (get(step + Track.highest) - get(step + Track.lowest)) * topRatio < side * TRIANGLE_STEP_RANGE &&
    dutyRate <= (isSet(oscillator + Oscillator.isSynced) ? 0 : side * TRIANGLE_DUTY_RATE)
  );
}

export function drawSmoothPath(oscillator: int, out: int, from: int, to: int): void {
  const form = formOf(oscillator);
  const order = getInt(form + Form.order);
  const trainCount = getInt(form + Form.trainCount);
  const frames = to - from;
  setInt(PEN + Pen.end, EDGES);
  for (let i: int = Pen.level; i <= Pen.rightSlope; i++) set(PEN + i, 0);
  if (order === 2) clearWaves(form, out, frames);
  for (let index = 0; index < getInt(form + Form.voiceCount); index++) {
    followVoice(oscillator, index, from, to);
    for (let t = 0; t < trainCount; t++) listEdges(oscillator, placeOfVoice(form, index), trainOf(form, t), from, to);
    if (order === 2) drawTriangle(oscillator, index, out, from, to);
  }
  const count = (getInt(PEN + Pen.end) - EDGES) / EDGE_SIZE;
  // Two trains' ramps cancel and leave the duty. An impulse train's DC is its step.
  const step = stepOf(oscillator);
  const ramp = trainCount > 1 ? getInt(getInt(oscillator + Oscillator.duty) + Track.at) : getInt(step + Track.sums);
  const track = (order === 0 ? getInt(step + Track.at) - 1 : ramp) + from;
  for (let side = 0; order < 2 && side < getInt(form + Form.sides); side++) {
    set(0, get(PEN + Pen.level + side));
    set(1, get(PEN + Pen.slope + side));
    loops.line(out + side * WAVE_STRIDE, track, frames, EDGES, order * count, side);
  }
  const rows = placeOfLevel(getInt(form + Form.rows), 0);
  loops.addEdges(out, rows, 2 * getInt(form + Form.lead), frames, EDGES, count, getInt(form + Form.sides));
}

/** `table` counts from the lowest order that the kernel's rows hold. */
function push(place: int, table: int): void {
  const at = getInt(PEN + Pen.end);
  set(at, get(PEN + Pen.time));
  set(at + 1, get(PEN + Pen.size) * get(place + Place.left));
  set(at + 2, get(PEN + Pen.size) * get(place + Place.right));
  set(at + 3, table);
  setInt(PEN + Pen.end, at + EDGE_SIZE);
}

function offsetOf(oscillator: int): number {
  const offset = get(getInt(oscillator + Oscillator.phase) + Track.lowest);
  return offset - Math.floor(offset);
}

/** Lists each time that a train's position passes a whole number, and adds its plain ramp to the line. */
function listEdges(oscillator: int, place: int, train: int, from: int, to: int): void {
  const form = formOf(oscillator);
  const order = getInt(form + Form.order);
  const duty = getInt(oscillator + Oscillator.duty);
  const dutyShare = get(train + Train.dutyShare);
  const weight = get(form + Form.gain) * get(train + Train.weight);
  const first = from - getInt(form + Form.lead);
  const last = lastEdgeFrame(oscillator, to);
  setInt(CROSSING + Crossing.sums, getInt(stepOf(oscillator) + Track.sums));
  set(CROSSING + Crossing.scale, get(VOICE_SCALE));
  setInt(CROSSING + Crossing.duties, getInt(duty + Track.at));
  set(CROSSING + Crossing.share, dutyShare * get(duty + Track.scale));
  aim(first, last);
  const start = get(CROSSING + Crossing.start);
  const end = positionAt(last);
  const offset = get(train + Train.offset) + offsetOf(oscillator);
  const lastRestart = restartAt(getInt(RESTART_COUNT));
  let restart = restartAt(restartsBy(first));
  // The position at which the train last fired, so that its ramp is `position - floor`.
  let floor = Math.floor(start + get(restart + Restart.shift) + offset) - get(restart + Restart.shift) - offset;

  if (order < 2) {
    const keepsDc = isSet(form + Form.keepsDc);
    // A wave that stands still on an edge is halfway up it, as a Fourier series is.
    const middle = start === end && start === floor ? 0.0 : 0.5;
    const level = order === 0 ? 0 : weight * (floor + middle - (keepsDc ? dutyShare / 2 : 0));
    const isRamp = order === 0 ? !keepsDc : getInt(form + Form.trainCount) === 1;
    const slope = weight * (isRamp ? get(VOICE_SCALE) : order === 0 || keepsDc ? 0 : get(CROSSING + Crossing.share));
    for (let side = 0; side < 2; side++) {
      add(PEN + Pen.level + side, get(place + Place.left + side) * level);
      add(PEN + Pen.slope + side, -get(place + Place.left + side) * slope);
    }
  }

  let isRising = end >= start;
  // The search goes by stretches in which the position moves one way: up to each restart, or each frame.
  let reached = dutyShare !== 0 && dutyJumps(oscillator) ? first : last;
  while (true) {
    restart += Restart.size;
    const frame = getInt(restart + Restart.frame);
    let until = end;
    if (restart <= lastRestart) {
      const before = valueAt(duty, frame - 1);
      until =
        get(restart + Restart.phase) +
        dutyShare * (before + get(restart + Restart.time) * (valueAt(duty, frame) - before));
    }
    if (reached < last) {
      until = positionAt(++reached);
      isRising = until >= floor;
      if (!isRising || until >= floor + 1) aim(reached - 1, reached);
      restart = lastRestart + Restart.size;
    }
    for (; isRising ? until >= floor + 1 : until < floor; floor += isRising ? 1 : -1) {
      set(CROSSING + Crossing.level, isRising ? floor + 1 : floor);
      const crossed = findCrossing(isRising);
      set(PEN + Pen.time, get(CROSSING + Crossing.time) + (crossed - 1 - from));
      set(PEN + Pen.size, isRising ? weight : -weight);
      if (order === 2) pushCorner(place, duty, crossed);
      else push(place, 0);
    }
    if (reached < last) continue;
    if (restart > lastRestart) break;
    const next = Math.floor(until + get(restart + Restart.shift) + offset) - get(restart + Restart.shift) - offset;
    set(PEN + Pen.time, get(restart + Restart.time) + (frame - 1 - from));
    set(PEN + Pen.size, weight * (next - floor));
    if (order === 2) {
      // The train's parabola, u (1 - u) / 2, jumps to another u.
      set(CROSSING + Crossing.speed, get(restart + Restart.slope));
      set(CROSSING + Crossing.bend, get(restart + Restart.bend));
      pushCorner(place, duty, frame);
      set(
        PEN + Pen.size,
        (weight * (next - floor) * (2 * until - floor - next - 1)) /
          (2 * valueAt(duty, frame) * (1 - valueAt(duty, frame))),
      );
    }
    push(place, 0);
    floor = next;
  }
}

/** Across a corner the triangle gains the pen's size times the position, over d (1 - d). */
function pushCorner(place: int, duty: int, frame: int): void {
  const dutyRate = valueAt(duty, frame) - valueAt(duty, frame - 1);
  const d = valueAt(duty, frame - 1) + get(CROSSING + Crossing.time) * dutyRate;
  const steepness = 1 / (d * (1 - d));
  const size = get(PEN + Pen.size) * steepness;
  const speed = get(CROSSING + Crossing.speed);
  set(PEN + Pen.size, size * (get(CROSSING + Crossing.bend) - 2 * speed * dutyRate * (1 - 2 * d) * steepness));
  if (Math.abs(get(PEN + Pen.size)) > LEAST_BEND_JUMP) push(place, 2);
  set(PEN + Pen.size, size * speed);
  push(place, 1);
}

/** A triangle's corners change its slope, so its plain wave is drawn voice by voice. */
function drawTriangle(oscillator: int, index: int, out: int, from: int, to: int): void {
  const form = formOf(oscillator);
  const duty = getInt(oscillator + Oscillator.duty);
  const wave = beginVoice(form, out, to - from);
  for (let start = from, count = restartsBy(from); start < to; count++) {
    const end = count < getInt(RESTART_COUNT) ? least(to, getInt(restartAt(count + 1) + Restart.frame)) : to;
    set(0, get(restartAt(count) + Restart.shift) + offsetOf(oscillator));
    set(1, get(VOICE_SCALE));
    set(2, get(duty + Track.scale));
    set(3, gainOfVoice(form, index));
    const sums = getInt(stepOf(oscillator) + Track.sums);
    loops.addTriangle(wave + start - from, sums + start, getInt(duty + Track.at) + start, end - start);
    start = end;
  }
  endVoice(form, index, out, to - from);
}

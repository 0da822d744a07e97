// The triangle, frame by frame: the difference of two parabolas, over d (1 - d) (Stilson and Smith, section 4).
//
// A corner normally gets the jumps in its first three derivatives. Where the wave is close to a saw, or a param
// jumps, those derivatives are huge and say little about the next frame. There the interval is drawn as straight lines
// through its ends and corners instead. That filters a bounded signal exactly, so it cannot burst.
import { WAVES } from '../../../core/waves.ts';
import { Curve } from '../curve.ts';
import { buffer } from '../edge-buffer.ts';
import { FIRST, path, RESTART, SILENT } from './phase-path.ts';

/** A side steeper than this lasts under half a frame. */
const STEEP = 4;
/** The shortest line, in frames. */
const INSTANT = 1e-7;

const [RISE_TRAIN, FALL_TRAIN] = WAVES.triangle.trains;
const phaseCurve = new Curve();
const dutyCurve = new Curve();
const bottom = new Curve();
const top = new Curve();

/** The floors of the two trains: the last bottom corner and the last top corner. */
const floors = new Float64Array(2);
/** The value and three derivatives at `pen.time`, on the side that `floors` selects, and those before an edge. */
const jet = new Float64Array(4);
const jetBefore = new Float64Array(4);
const pen = { time: 0.5, target: 0.5, lastTime: 0.5, lastValue: 0.5, straight: false, audible: true };
/** The slope into the last frame, and whether it still has to be closed with a kink. */
const slope = { last: 0.5, isOpen: false };

export function drawTriangle(): void {
  const { phases, duties, events, gain, end } = path;
  const samples = buffer.plain;
  const toSample = buffer.lead - FIRST;
  let sinceBottom = 0;
  let sinceTop = 0;
  let value = 0;
  for (let t = 0; t < 2; t++) {
    const position = phases[FIRST - 1] + (0.5 - t) * duties[FIRST - 1] + path.shift;
    floors[t] = Math.floor(position) - path.shift;
  }
  slope.last = 0;
  slope.isOpen = false;
  // The first pass only finds the value of the frame before.
  for (let j = FIRST - 1; j < end; j++) {
    const duty = duties[j];
    sinceBottom = phases[j] + duty / 2 - floors[0];
    sinceTop = phases[j] - duty / 2 - floors[1];
    const inside = sinceBottom >= 0 && sinceBottom < 1 && sinceTop >= 0 && sinceTop < 1;
    const plain = j < FIRST || (inside && events[j] === 0 && !slope.isOpen);
    if (!plain) {
      pen.lastValue = value;
      drawInterval(j);
      sinceBottom = phases[j] + duty / 2 - floors[0];
      sinceTop = phases[j] - duty / 2 - floors[1];
    }
    const next = (sinceBottom * (1 - sinceBottom) - sinceTop * (1 - sinceTop)) / (duty * (1 - duty));
    if (j >= FIRST) {
      if (plain) slope.last = next - value;
      if (plain || pen.audible) samples[j + toSample] += gain * next;
    }
    value = next;
  }
}

function drawInterval(j: number): void {
  const { phases, duties } = path;
  const frame = j - FIRST;
  const startSide = Math.min(duties[j - 1], 1 - duties[j - 1]);
  const endSide = Math.min(duties[j], 1 - duties[j]);
  const side = Math.min(startSide, endSide);
  phaseCurve.fit(phases, j);
  dutyCurve.fit(duties, j);
  if (dutyCurve.roughness > 4 * side) dutyCurve.straighten(duties, j);
  bottom.combine(phaseCurve, dutyCurve, RISE_TRAIN);
  top.combine(phaseCurve, dutyCurve, FALL_TRAIN);
  const speed = Math.abs(phases[j] - phases[j - 1]) + Math.abs(duties[j] - duties[j - 1]) + phaseCurve.roughness;
  const jumps = (!phaseCurve.smooth && phaseCurve.roughness > side / 64) || Math.max(startSide, endSide) > 2 * side;
  const wasOpen = slope.isOpen;
  pen.audible = (path.events[j] & SILENT) === 0;
  pen.straight = pen.audible && (jumps || 2 * speed > STEEP * side);
  pen.lastTime = 0;
  slope.isOpen = false;
  if (wasOpen && !pen.straight) {
    pen.time = 0;
    measure();
    buffer.time = 0;
    buffer.size = path.gain * ((pen.audible ? jet[1] : 0) - slope.last);
    buffer.add(2, frame);
  }

  const restarts = (path.events[j] & RESTART) !== 0;
  bottom.from = 0;
  bottom.to = restarts ? path.restartTimes[j] : 1;
  let eventful = drawCorners(frame) || restarts;
  if (restarts) {
    pen.time = path.restartTimes[j];
    measure();
    jetBefore.set(jet);
    floors[0] = Math.floor(bottom.value + path.restartShifts[j]) - path.restartShifts[j];
    floors[1] = Math.floor(top.value + path.restartShifts[j]) - path.restartShifts[j];
    measure();
    if (pen.straight) {
      pen.target = jetBefore[0];
      drawLine(frame);
      pen.lastValue = jet[0];
    }
    drawJump(frame, 0, pen.straight ? 1 : jet.length);
    bottom.from = path.restartTimes[j];
    bottom.to = 1;
    eventful = drawCorners(frame) || eventful;
  }

  pen.time = 1;
  measure();
  pen.target = jet[0];
  if (!pen.straight) slope.last = pen.audible ? jet[1] : 0;
  else if (eventful || wasOpen) {
    drawLine(frame);
    // The slope stays open until the wave is off its steep side.
    slope.isOpen = eventful || Math.abs(slope.last) > 1;
  } else slope.last = jet[0] - pen.lastValue;
}

/** Draws the corners from `bottom.from` to `bottom.to` in order of time, and tells whether there were any. */
function drawCorners(frame: number): boolean {
  top.from = bottom.from;
  top.to = bottom.to;
  bottom.floor = floors[0];
  top.floor = floors[1];
  const bottoms = bottom.findCrossings();
  const tops = top.findCrossings();
  for (let b = 0, t = 0; b < bottoms || t < tops; ) {
    const isBottom = t === tops || (b < bottoms && bottom.crossingTimes[b] <= top.crossingTimes[t]);
    pen.time = isBottom ? bottom.crossingTimes[b] : top.crossingTimes[t];
    measure();
    jetBefore.set(jet);
    if (isBottom) floors[0] += bottom.crossingSigns[b++];
    else floors[1] += top.crossingSigns[t++];
    if (pen.straight) {
      pen.target = isBottom ? -1 : 1;
      drawLine(frame);
    } else {
      measure();
      drawJump(frame, 1, jet.length);
    }
  }
  return bottoms + tops > 0;
}

/** Fills `jet` for `pen.time`. */
function measure(): void {
  bottom.time = pen.time;
  top.time = pen.time;
  bottom.evaluate();
  top.evaluate();
  const a = bottom.value - floors[0];
  const b = top.value - floors[1];
  const duty = bottom.value - top.value;
  const dutySlope = bottom.slope - top.slope;
  const dutyBend = bottom.bend - top.bend;
  // value * scale = a (1 - a) - b (1 - b), differentiated three times.
  const scale = duty * (1 - duty);
  const scaleSlope = (1 - 2 * duty) * dutySlope;
  const scaleBend = (1 - 2 * duty) * dutyBend - 2 * dutySlope * dutySlope;
  const scaleJerk = (1 - 2 * duty) * (bottom.jerk - top.jerk) - 6 * dutySlope * dutyBend;
  const rise = (1 - 2 * a) * bottom.slope - (1 - 2 * b) * top.slope;
  const bend = (1 - 2 * a) * bottom.bend - (1 - 2 * b) * top.bend - 2 * dutySlope * (bottom.slope + top.slope);
  const jerk =
    (1 - 2 * a) * bottom.jerk - (1 - 2 * b) * top.jerk - 6 * (bottom.slope * bottom.bend - top.slope * top.bend);
  jet[0] = Math.max(-1, Math.min(1, (a * (1 - a) - b * (1 - b)) / scale));
  jet[1] = (rise - jet[0] * scaleSlope) / scale;
  jet[2] = (bend - 2 * jet[1] * scaleSlope - jet[0] * scaleBend) / scale;
  jet[3] = (jerk - 3 * jet[2] * scaleSlope - 3 * jet[1] * scaleBend - jet[0] * scaleJerk) / scale;
}

/** Band-limits the change from `jetBefore` to `jet`, in the derivatives `from` up to `to`. */
function drawJump(frame: number, from: number, to: number): void {
  buffer.time = pen.time;
  for (let i = from; pen.audible && i < to; i++) {
    buffer.size = path.gain * (jet[i] - jetBefore[i]);
    buffer.add(i + 1, frame);
  }
}

/** Draws a line to `pen.target` at `pen.time`, by the kink at its start. */
function drawLine(frame: number): void {
  const duration = pen.time - pen.lastTime;
  const rise = pen.target - pen.lastValue;
  buffer.time = pen.lastTime;
  buffer.size = path.gain * (duration < INSTANT ? rise : rise / duration - slope.last);
  buffer.add(duration < INSTANT ? 1 : 2, frame);
  if (duration >= INSTANT) slope.last = rise / duration;
  pen.lastTime = pen.time;
  pen.lastValue = pen.target;
}

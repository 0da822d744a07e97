// Saw, square and the impulse trains, frame by frame. Each train is a ramp that falls back by a whole cycle at every
// edge, so the step has the same size however the phase moves, and only its time has to be found. The impulse trains
// are the derivative of that: a train that runs backwards points down, and a sync restart fires part of an impulse.
import type { Train } from '../../../core/waves.ts';
import { Curve } from '../curve.ts';
import { buffer } from '../edge-buffer.ts';
import type { Waveform } from '../waveform.ts';
import { FIRST, path, RESTART, SILENT } from './phase-path.ts';

const phaseCurve = new Curve();
const dutyCurve = new Curve();
const curve = new Curve();
/** The train is `phases[j] + dutyShare * duties[j] - floor` past its last edge. */
const ramp = { floor: 0.5, weight: 0.5 };

export function drawRamps(waveform: Waveform): void {
  const { phases, duties, end } = path;
  const { order, trains } = waveform.wave;
  for (let t = 0; t < trains.length; t++) {
    const train = trains[t];
    const shift = path.shift + train.offset;
    ramp.floor = Math.floor(phases[FIRST - 1] + train.dutyShare * duties[FIRST - 1] + shift) - shift;
    ramp.weight = path.gain * train.weight;
    for (let j = drawPlain(waveform, train, FIRST, end, false); j < end; ) {
      const audible = drawEdges(order, train, j);
      j = drawPlain(waveform, train, audible ? j : j + 1, end, audible);
    }
    if (order === 1 && path.mayStand) drawStandstills(train);
  }
}

/**
 * Draws the plain ramp until a frame may hold an edge, and returns that frame's index. With no call in these loops, V8
 * keeps their values in registers, which makes them three times as fast.
 */
function drawPlain({ wave, keepsDc }: Waveform, train: Train, from: number, end: number, firstIsDone: boolean): number {
  const { phases, duties, events, hasEvents } = path;
  const samples = buffer.plain;
  const { floor, weight } = ramp;
  const toSample = buffer.lead - FIRST;
  const share = train.dutyShare;
  const done = firstIsDone ? from : -1;
  let j = from;
  if (wave.order === 1 && share === 0 && !hasEvents) {
    for (; j < end; j++) {
      const level = phases[j] - floor - 0.5;
      if (Math.abs(level) >= 0.5 && j !== done) break;
      samples[j + toSample] -= weight * level;
    }
    return j;
  }
  const isImpulse = wave.order === 0;
  for (; j < end; j++) {
    const position = phases[j] + share * duties[j];
    const level = position - floor - 0.5;
    if ((Math.abs(level) >= 0.5 || events[j] !== 0) && j !== done) break;
    if (!isImpulse) samples[j + toSample] -= weight * (keepsDc ? level - share * (duties[j] - 0.5) : level);
    else if (!keepsDc) samples[j + toSample] -= weight * (position - phases[j - 1] - share * duties[j - 1]);
  }
  return j;
}

/** Draws the edges in the interval that ends at index `j`, and tells whether that frame sounds. */
function drawEdges(order: number, train: Train, j: number): boolean {
  const restarts = (path.events[j] & RESTART) !== 0;
  const audible = (path.events[j] & SILENT) === 0;
  phaseCurve.fit(path.phases, j);
  if (train.dutyShare !== 0) dutyCurve.fit(path.duties, j);
  curve.combine(phaseCurve, dutyCurve, train);
  curve.floor = ramp.floor;
  curve.from = 0;
  curve.to = restarts ? path.restartTimes[j] : 1;
  for (let afterRestart = !restarts; ; afterRestart = true) {
    const count = curve.findCrossings();
    for (let i = 0; audible && i < count; i++) {
      buffer.time = curve.crossingTimes[i];
      buffer.size = ramp.weight * curve.crossingSigns[i];
      buffer.add(order, j - FIRST);
    }
    if (afterRestart) break;
    curve.time = curve.to;
    curve.evaluate();
    const shift = path.restartShifts[j] + train.offset;
    const floor = Math.floor(curve.value + shift) - shift;
    buffer.time = curve.to;
    buffer.size = ramp.weight * (floor - curve.floor);
    if (audible) buffer.add(order, j - FIRST);
    curve.floor = floor;
    curve.from = curve.to;
    curve.to = 1;
  }
  ramp.floor = curve.floor;
  return audible;
}

/** A wave that stands still on an edge is halfway up it, as a Fourier series is. So a square at 0 Hz starts at 0. */
function drawStandstills({ dutyShare, offset }: Train): void {
  const { phases, duties, shift } = path;
  let stood = false;
  for (let j = FIRST - 1; j < path.end; j++) {
    const position = phases[j] + dutyShare * duties[j];
    const stands = position === phases[j - 1] + dutyShare * duties[j - 1] && (position + shift + offset) % 1 === 0;
    if (j >= FIRST && stands) buffer.plain[j + buffer.lead - FIRST] -= ramp.weight / 2;
    if (j >= FIRST && stands !== stood) {
      buffer.time = 0;
      buffer.size = stands ? -ramp.weight / 2 : ramp.weight / 2;
      buffer.add(1, j - FIRST);
    }
    stood = stands;
  }
}

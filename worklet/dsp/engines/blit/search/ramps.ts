// Saw, square and the impulse trains, frame by frame. Each train is a ramp that falls back by a whole cycle at every
// edge, so the step has the same size however the phase moves, and only its time has to be found. The impulse trains
// are the derivative of that: a train that runs backwards points down, and a sync restart fires part of an impulse.
import { fraction } from '../../../math/functions.ts';
import type { f64, i32 } from '../../../math/types.ts';
import type { Train } from '../../waves.ts';
import type { Chunk } from '../chunk.ts';
import { Curve } from '../curve.ts';
import type { EdgeBuffer } from '../edge-buffer.ts';
import { type PhasePath, RESTART, SILENT, TURN } from './phase-path.ts';

const phaseCurve = new Curve();
const dutyCurve = new Curve();
const curve = new Curve();

export function drawRamp(chunk: Chunk, path: PhasePath, buffer: EdgeBuffer, train: Train): void {
  const phases = path.phases;
  const duties = path.duties;
  const events = path.events;
  const samples = buffer.plain;
  const share = train.dutyShare;
  const weight = path.gain * train.weight;
  const isImpulse = chunk.timbre.wave.order === 0;
  const dcShare = chunk.keepsDc ? share : 0;
  const shift = path.shift + train.offset;
  let before = phases[path.first - 1] + share * duties[path.first - 1];
  // The position at which the train last fired.
  let floor = Math.floor(before + shift) - shift;
  for (let j = path.first, end = path.end; j < end; j++) {
    const position = phases[j] + share * duties[j];
    const room = 0.5 - Math.abs(position - floor - 0.5);
    if (room <= 0 || (events[j] !== 0 && (events[j] !== TURN || room < swingAround(path, share, j))))
      floor = drawEdges(chunk, path, buffer, train, j, floor);
    if ((events[j] & SILENT) === 0) {
      if (!isImpulse) samples[j] -= weight * (position - floor - 0.5 - dcShare * (duties[j] - 0.5));
      else if (!chunk.keepsDc) samples[j] -= weight * (position - before);
    }
    before = position;
  }
  const step = chunk.drive.step;
  if (!isImpulse && !chunk.isSynced && step.lowest * step.highest <= 0) drawStandstills(chunk, path, buffer, train);
}

/** More than a train that turns in the interval before index `j` can stray from its position there. */
function swingAround(path: PhasePath, share: f64, j: i32): f64 {
  let swing = 0.0;
  for (let i = j - 2; i <= j + 2; i++)
    swing += Math.abs(path.phases[i] - path.phases[i - 1] + share * (path.duties[i] - path.duties[i - 1]));
  return swing;
}

/** Draws the edges in the interval that ends at index `j`, and returns the floor after them. */
function drawEdges(chunk: Chunk, path: PhasePath, buffer: EdgeBuffer, train: Train, j: i32, floor: f64): f64 {
  const order = chunk.timbre.wave.order;
  const weight = path.events[j] & SILENT ? 0 : path.gain * train.weight;
  phaseCurve.fit(path.phases, j);
  if (train.dutyShare !== 0) dutyCurve.fit(path.duties, j);
  curve.combine(phaseCurve, dutyCurve, train.dutyShare);
  let restarts = (path.events[j] & RESTART) !== 0;
  for (let from = 0.0, to = restarts ? path.restartTimes[j] : 1; ; from = to, to = 1, restarts = false) {
    const count = curve.findCrossings(floor, from, to);
    for (let i = 0; i < count; i++) {
      buffer.add(chunk, order, j, curve.crossingTimes[i], weight * curve.crossingSigns[i]);
      floor += curve.crossingSigns[i];
    }
    if (!restarts) break;
    const shift = path.restartShifts[j] + train.offset;
    const next = Math.floor(curve.evaluate(to) + shift) - shift;
    buffer.add(chunk, order, j, to, weight * (next - floor));
    floor = next;
  }
  return floor;
}

/** A wave that stands still on an edge is halfway up it, as a Fourier series is. So a square at 0 Hz starts at 0. */
function drawStandstills(chunk: Chunk, path: PhasePath, buffer: EdgeBuffer, train: Train): void {
  const half = (path.gain * train.weight) / 2;
  let before = path.phases[path.first - 2] + train.dutyShare * path.duties[path.first - 2];
  for (let j = path.first - 1, stood = false; j < path.end; j++) {
    const position = path.phases[j] + train.dutyShare * path.duties[j];
    const stands = position === before && fraction(position + path.shift + train.offset) === 0;
    if (j >= path.first && stands) buffer.plain[j] -= half;
    if (j >= path.first && stands !== stood) buffer.add(chunk, 1, j, 0, stands ? -half : half);
    stood = stands;
    before = position;
  }
}

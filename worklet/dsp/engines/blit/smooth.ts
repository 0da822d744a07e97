// Sine and custom waves. They have no edges of their own, so without sync they are read directly and nothing is late.
// A sync restart breaks the value and every derivative at once, and each of those jumps is band-limited in turn.
import { CHUNK_FRAMES } from '../../core/engine.ts';
import { type Cycle, reading, SINE } from '../wavetable/cycle.ts';
import { Curve } from './curve.ts';
import { FIRST, HISTORY, type Lanes } from './lanes.ts';
import { path, RESTART, SILENT } from './path.ts';
import type { Brush, Voice } from './voice.ts';

const HOLD_FRAMES = 512;
const PEAK_SHARE = 0.995;
const RELEASE = 1 / 32;

const curve = new Curve();
const jumps = new Float64Array(reading.derivatives.length);

export function drawDirect(brush: Brush, cycle: Cycle, lanes: Lanes, frames: number): void {
  const { voice, gain } = brush;
  const { samples } = brush.buffer;
  const { phases, speeds, values } = reading;
  const steps = lanes.step.values;
  const offsets = lanes.phase.values;
  const { ratio } = voice;
  let phase = voice.phaseCycles;
  for (let i = 0, j = HISTORY; i < frames; i++, j++) {
    const step = steps[j] * ratio;
    phases[i] = phase + offsets[j];
    speeds[i] = step;
    phase += step;
  }
  voice.phaseCycles = phase - Math.floor(phase);
  if (cycle !== SINE) {
    for (let i = 0, j = HISTORY; lanes.phase.moving && i < frames; i++, j++) {
      const turn = offsets[j] - offsets[j - 1];
      speeds[i] += turn - Math.round(turn);
    }
    holdSpeeds(voice, frames);
  }
  cycle.read(frames);
  const limit = 0.5 / Math.max(1, ratio);
  for (let i = 0; i < frames; i++) if (Math.abs(steps[HISTORY + i]) < limit) samples[i] += gain * values[i];
}

/**
 * Under fast FM a table that followed the speed would itself be a modulation, with no room for sidebands. So it is
 * chosen for the recent peak, unless the pitch has come to rest. A speed that lasts one frame is a jump of the phase.
 */
function holdSpeeds(voice: Voice, frames: number): void {
  const { speeds } = reading;
  let { heldSpeed, heldFrames, lastSpeed } = voice;
  for (let i = 0; i < frames; i++) {
    const given = Math.abs(speeds[i]);
    const speed = heldSpeed === 0 ? given : Math.min(given, lastSpeed);
    heldFrames = speed > heldSpeed * PEAK_SHARE ? 0 : heldFrames + 1;
    if (speed > heldSpeed) heldSpeed = speed;
    else if (heldFrames > HOLD_FRAMES || Math.abs(given - lastSpeed) < 1e-13)
      heldSpeed += RELEASE * (speed - heldSpeed);
    lastSpeed = given;
    speeds[i] = heldSpeed;
  }
  voice.heldSpeed = heldSpeed;
  voice.heldFrames = Math.min(heldFrames, HOLD_FRAMES);
  voice.lastSpeed = lastSpeed;
}

export function drawSmooth(brush: Brush, cycle: Cycle, frames: number): void {
  const { buffer, gain } = brush;
  const { phases, events } = path;
  let shift = path.shift;
  for (let i = 0; i < frames; i++) reading.speeds[i] = phases[FIRST + i] - phases[FIRST + i - 1];
  if (cycle !== SINE) holdSpeeds(brush.voice, frames);
  for (let i = 0, j = FIRST; i < frames; i++, j++) {
    if ((events[j] & (RESTART | SILENT)) === RESTART) {
      curve.fit(phases, j);
      curve.time = path.restartTimes[j];
      curve.evaluate();
      reading.phases[i] = curve.value + shift;
      cycle.differentiate(i);
      jumps.set(reading.derivatives);
      reading.phases[i] = curve.value + path.restartShifts[j];
      cycle.differentiate(i);
      for (let k = 0; k < jumps.length; k++) jumps[k] = gain * (reading.derivatives[k] - jumps[k]);
      drawRestart(brush, i);
    }
    if (events[j] & RESTART) shift = path.restartShifts[j];
    reading.phases[i] = phases[j] + shift;
  }
  cycle.read(frames);
  for (let i = 0; i < frames; i++) {
    if ((events[FIRST + i] & SILENT) === 0) buffer.samples[buffer.lead + i] += gain * reading.values[i];
  }
}

/** Turns `jumps` from derivatives by phase into derivatives by time (Faà di Bruno's formula), and draws them. */
function drawRestart({ buffer }: Brush, frame: number): void {
  // Beyond these the series no longer converges.
  const slope = Math.max(-0.4, Math.min(0.4, curve.slope));
  const bend = Math.max(-0.02, Math.min(0.02, curve.bend));
  const square = slope * slope;
  jumps[4] = jumps[4] * square * square + 6 * jumps[3] * square * bend + 3 * jumps[2] * bend * bend;
  jumps[3] = jumps[3] * square * slope + 3 * jumps[2] * slope * bend;
  jumps[2] = jumps[2] * square + jumps[1] * bend;
  jumps[1] *= slope;
  buffer.time = curve.time;
  for (let k = 0; k < jumps.length; k++) {
    buffer.size = jumps[k];
    buffer.add(k + 1, frame);
  }
}

/** Sets `steady.result` to the cycle's mean from `phaseCycles` over `spanCycles`. Whole cycles add nothing. */
export function meanOfCycle(cycle: Cycle, steady: { phaseCycles: number; spanCycles: number; result: number }): void {
  const span = steady.spanCycles === 0 ? 1e-9 : steady.spanCycles;
  const rest = span - Math.trunc(span);
  for (let i = 0; i < CHUNK_FRAMES; i++) {
    reading.phases[i] = steady.phaseCycles + (rest * (i + 0.5)) / CHUNK_FRAMES;
    reading.speeds[i] = 1 / CHUNK_FRAMES;
  }
  cycle.read(CHUNK_FRAMES);
  let sum = 0;
  for (let i = 0; i < CHUNK_FRAMES; i++) sum += reading.values[i];
  steady.result = (sum * rest) / (span * CHUNK_FRAMES);
}

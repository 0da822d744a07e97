// A sync restart in a sine or a custom wave. It breaks the value and every derivative at once, and each of those jumps
// is band-limited in turn.
import { ORIGIN } from '../../controls/signal.ts';
import { addDoubles } from '../../loops/waves.ts';
import { clamp, cosCycles, sinCycles, TURN, wrap } from '../../math/functions.ts';
import { scratchDoubles } from '../../math/scratch.ts';
import type { f64 } from '../../math/types.ts';
import type { Timbre } from '../timbre.ts';
import type { UnisonSlot } from '../unison.ts';
import { CUSTOM } from '../waves.ts';
import { TableChoice } from '../wavetable.ts';
import type { Chunk } from './chunk.ts';
import { Curve, FIT_REACH } from './curve.ts';
import { EdgeBuffer } from './edge-buffer.ts';
import type { VoicePhase } from './voice-phase.ts';

/** A value and four derivatives. */
const ORDERS = 5;
const MEAN_POINTS = 128;

const jumps = scratchDoubles(ORDERS);
const offsets = scratchDoubles(2 * FIT_REACH);
const curve = new Curve();
const buffer = new EdgeBuffer();
const meanChoice = new TableChoice();

/** Adds `gain` times the wave's value and its derivatives by phase to `jumps`. */
function addDerivatives(timbre: Timbre, choice: TableChoice, position: f64, phaseCycles: f64, gain: f64): void {
  if (timbre.wave === CUSTOM) {
    choice.addDerivatives(timbre.wavetable, position, phaseCycles, gain, jumps);
    return;
  }
  let value = gain * sinCycles(phaseCycles);
  let next = gain * TURN * cosCycles(phaseCycles);
  for (let k = 0; k < ORDERS; k++) {
    const afterNext = -TURN * TURN * value;
    jumps[k] += value;
    value = next;
    next = afterNext;
  }
}

/** Corrects a voice's plain wave. */
export function drawRestarts(chunk: Chunk, slot: UnisonSlot, voice: VoicePhase, wave: Float32Array): void {
  const phase = chunk.drive.phase;
  const gain = chunk.gainOf(slot);
  buffer.clear(chunk);
  for (let restart = voice.restartsBy(buffer.firstEdge - ORIGIN - 1); restart < voice.restartCount; restart++) {
    const frame = voice.frameOf(restart);
    const time = voice.times[restart];
    if (chunk.isSilent(slot, chunk.drive.step.at(frame - 1))) continue;
    for (let i = 0, offset = 0.0; i < 2 * FIT_REACH; i++) {
      offset += wrap(phase.at(frame - FIT_REACH + i) - offset);
      offsets[i] = offset;
    }
    curve.fit(offsets, FIT_REACH);
    const cycles = voice.phases[restart] + curve.evaluate(time);
    const position = (1 - time) * chunk.drive.position.at(frame - 1) + time * chunk.drive.position.at(frame);
    jumps.fill(0);
    addDerivatives(chunk.timbre, slot.choice, position, cycles + voice.shifts[restart], -gain);
    addDerivatives(chunk.timbre, slot.choice, position, cycles + voice.shifts[restart + 1], gain);
    // Derivatives by phase become derivatives by time (Faà di Bruno). Beyond these bounds the series diverges.
    const slope = clamp(voice.slopes[restart] + curve.slope, -0.4, 0.4);
    const bend = clamp(voice.bends[restart] + curve.bend, -0.02, 0.02);
    const square = slope * slope;
    jumps[4] = jumps[4] * square * square + 6 * jumps[3] * square * bend + 3 * jumps[2] * bend * bend;
    jumps[3] = jumps[3] * square * slope + 3 * jumps[2] * slope * bend;
    jumps[2] = jumps[2] * square + jumps[1] * bend;
    jumps[1] *= slope;
    for (let k = 0; k < ORDERS; k++) buffer.add(chunk, k + 1, ORIGIN + frame, time, jumps[k]);
  }
  addDoubles(wave, 0, buffer.samples, ORIGIN + chunk.span.first, chunk.span.frames, 1);
}

/** The cycle's mean from `phaseCycles` over `spanCycles`. Whole cycles add nothing. */
export function meanOfCycle(timbre: Timbre, position: f64, phaseCycles: f64, spanCycles: f64): f64 {
  const span = spanCycles === 0 ? 1e-9 : spanCycles;
  const stride = (span - Math.trunc(span)) / MEAN_POINTS;
  meanChoice.choose(timbre.wavetable, 1.0 / MEAN_POINTS, 0);
  jumps.fill(0);
  for (let i = 0; i < MEAN_POINTS; i++)
    addDerivatives(timbre, meanChoice, position, phaseCycles + stride * (i + 0.5), 1);
  return (jumps[0] * stride) / span;
}

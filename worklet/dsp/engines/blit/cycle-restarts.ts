// A sync restart in a sine or a custom wave. It breaks the value and every derivative at once, and each of those jumps
// is band-limited in turn.
import { REACH } from '../../core/limits.ts';
import { type SteadyWave, WAVES } from '../../core/waves.ts';
import { f32, reserveDoubles } from '../../simd/memory.ts';
import { get, getInt, set } from '../../simd/portable.ts';
import { valueAt } from '../../simd/signal.ts';
import { Choice, chooseLevel } from '../wavetable/table-choice.ts';
import { Curve } from './curve.ts';
import { isSilent } from './cycles.ts';
import { buffer } from './edge-buffer.ts';
import { gainOfVoice } from './panning.ts';
import { memberOf, Oscillator } from './records.ts';
import { RESTART_COUNT, Restart, restartAt, restartsBy, VOICE_INDEX } from './restarts.ts';
import type { Waveform } from './waveform.ts';

const TURN = 2 * Math.PI;
const MEAN_POINTS = 128;

/** A value and four derivatives, and their jumps at a restart. */
const jet = new Float64Array(5);
const jumps = new Float64Array(jet.length);
const offsets = new Float64Array(2 * REACH);
const curve = new Curve();

/** Takes a phase in `jet[0]`, and leaves the value and its derivatives by phase. */
function differentiate({ wave, levels }: Waveform, choice: number): void {
  if (wave === WAVES.custom) {
    levels.differentiate(choice, jet);
    return;
  }
  jet[1] = TURN * Math.cos(TURN * jet[0]);
  jet[0] = Math.sin(TURN * jet[0]);
  for (let k = 2; k < jet.length; k++) jet[k] = -TURN * TURN * jet[k - 2];
}

/** Corrects the plain wave of the voice last followed. */
export function drawRestarts(waveform: Waveform, oscillator: number, wave: number, from: number, to: number): void {
  const phase = getInt(oscillator + Oscillator.phase);
  const index = getInt(VOICE_INDEX);
  const first = buffer.begin(waveform.tables, from, to);
  for (let count = restartsBy(first - 1); count < getInt(RESTART_COUNT); count++) {
    const restart = restartAt(count + 1);
    const frame = getInt(restart + Restart.frame);
    if (isSilent(oscillator, index, frame - 1)) continue;
    // The phase param takes the shorter way round.
    for (let i = 0; i < offsets.length; i++) {
      const offset = valueAt(phase, frame - REACH + i);
      offsets[i] = offset - Math.round(offset - (i > 0 ? offsets[i - 1] : 0));
    }
    curve.fit(offsets, REACH);
    curve.time = get(restart + Restart.time);
    curve.evaluate();
    jet[0] = get(restart + Restart.phase) + curve.value + get(restartAt(count) + Restart.shift);
    differentiate(waveform, memberOf(oscillator, index));
    jumps.set(jet);
    jet[0] = get(restart + Restart.phase) + curve.value + get(restart + Restart.shift);
    differentiate(waveform, memberOf(oscillator, index));
    for (let k = 0; k < jumps.length; k++) jumps[k] = gainOfVoice(waveform.at, index) * (jet[k] - jumps[k]);
    // Derivatives by phase become derivatives by time (Faà di Bruno). Beyond these bounds the series diverges.
    const slope = Math.max(-0.4, Math.min(0.4, get(restart + Restart.slope) + curve.slope));
    const bend = Math.max(-0.02, Math.min(0.02, get(restart + Restart.bend) + curve.bend));
    const square = slope * slope;
    jumps[4] = jumps[4] * square * square + 6 * jumps[3] * square * bend + 3 * jumps[2] * bend * bend;
    jumps[3] = jumps[3] * square * slope + 3 * jumps[2] * slope * bend;
    jumps[2] = jumps[2] * square + jumps[1] * bend;
    jumps[1] *= slope;
    buffer.time = curve.time;
    for (let k = 0; k < jumps.length; k++) {
      buffer.size = jumps[k];
      buffer.add(k + 1, frame - first);
    }
  }
  const { samples, start } = buffer;
  for (let i = 0, floats = f32; i < to - from; i++) floats[wave + i] += samples[start + i];
}

const MEAN_CHOICE = reserveDoubles(Choice.size);

/** Sets `steady.result` to the cycle's mean from `phaseCycles` over `spanCycles`. Whole cycles add nothing. */
export function meanOfCycle(waveform: Waveform, steady: SteadyWave): void {
  const span = steady.spanCycles === 0 ? 1e-9 : steady.spanCycles;
  const rest = span - Math.trunc(span);
  let sum = 0;
  set(MEAN_CHOICE + Choice.speed, 1 / MEAN_POINTS);
  chooseLevel(waveform.levels.at, MEAN_CHOICE);
  for (let i = 0; i < MEAN_POINTS; i++) {
    jet[0] = steady.phaseCycles + (rest * (i + 0.5)) / MEAN_POINTS;
    differentiate(waveform, MEAN_CHOICE);
    sum += jet[0];
  }
  steady.result = (sum * rest) / (span * MEAN_POINTS);
}

// What the portable oscillator leaves to ordinary TypeScript.
import { REACH } from '../../core/limits.ts';
import { PAST_FRAMES, predict } from '../../core/predict.ts';
import { owners } from '../../simd/lease.ts';
import { f64 } from '../../simd/memory.ts';
import { scriptTasks } from '../../simd/portable.ts';
import { Task } from '../../simd/tasks.ts';
import { emit, findSyncDc, runFilters, settleFilters } from './channel.ts';
import { Crossing, Fit } from './crossing.ts';
import { Curve } from './curve.ts';
import { drawRestarts } from './cycle-restarts.ts';
import { formOf } from './records.ts';
import { CROSSING, POINTS } from './scratch.ts';
import { search } from './search/index.ts';
import type { Waveform } from './waveform.ts';

const curve = new Curve();
const waveformOf = (oscillator: number) => owners.get(formOf(oscillator)) as Waveform;

scriptTasks[Task.fitCurve] = (_, fit) => {
  curve.fit(f64, POINTS + REACH, fit === Fit.bandLimited);
  curve.time = f64[CROSSING + Crossing.time];
  if (fit !== Fit.evaluate) curve.solve(fit !== Fit.falling);
  curve.evaluate();
  f64[CROSSING + Crossing.time] = curve.time;
  f64[CROSSING + Crossing.value] = curve.value;
  f64[CROSSING + Crossing.speed] = curve.slope;
  f64[CROSSING + Crossing.bend] = curve.bend;
};

scriptTasks[Task.predict] = (at, frames, count) => {
  f64.fill(f64[at], at - PAST_FRAMES, at);
  predict(f64, at + frames, count);
};

scriptTasks[Task.search] = (oscillator, out, from, to) => {
  search(waveformOf(oscillator), oscillator, from, to);
  emit(waveformOf(oscillator), oscillator, out, from, to);
};
scriptTasks[Task.drawRestarts] = (oscillator, wave, from, to) =>
  drawRestarts(waveformOf(oscillator), oscillator, wave, from, to);
scriptTasks[Task.settleFilters] = (oscillator, frame) => settleFilters(waveformOf(oscillator), oscillator, frame);
scriptTasks[Task.findSyncDc] = (oscillator, side, frame) => findSyncDc(waveformOf(oscillator), oscillator, side, frame);
scriptTasks[Task.runFilters] = (oscillator, out, from, to) =>
  runFilters(waveformOf(oscillator), oscillator, out, from, to);

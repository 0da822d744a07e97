// The full search, for what the smooth path cannot draw: FM through zero, phase modulation, PWM faster than the wave,
// trips past Nyquist, and the running integrators. It looks at every frame, and works in float64.

import { CHUNK_FRAMES, REACH } from '../../../core/limits.ts';
import { ONES } from '../../../simd/layout.ts';
import { get, getInt } from '../../../simd/portable.ts';
import { buffer } from '../edge-buffer.ts';
import { gainOfVoice } from '../panning.ts';
import { Form, Place, placeOfVoice } from '../records.ts';
import { followVoice, lastEdgeFrame } from '../restarts.ts';
import type { Waveform } from '../waveform.ts';
import { path } from './phase-path.ts';
import { drawRamps } from './ramps.ts';
import { drawTriangle } from './triangle.ts';

/**
 * For each side, the wave. For a running integrator it is the wave's derivative, and after a whole chunk of those comes
 * the sum of all that went before.
 */
export const found = [new Float64Array(CHUNK_FRAMES + 1), new Float64Array(CHUNK_FRAMES + 1)];

export function search(waveform: Waveform, oscillator: number, from: number, to: number): void {
  const { at, wave, tables } = waveform;
  const sides = getInt(at + Form.sides);
  const voiceCount = getInt(at + Form.voiceCount);
  for (let side = 0; side < sides; side++) found[side].fill(0);
  for (let index = 0; index < voiceCount; index++) {
    if (index === 0) path.load(wave, oscillator, buffer.begin(tables, from, to), lastEdgeFrame(oscillator, to) + REACH);
    else if (sides > 1) buffer.begin(tables, from, to);
    followVoice(oscillator, index, from, to);
    path.follow(wave, oscillator, index);
    path.gain = gainOfVoice(at, index);
    if (wave.order === 2) drawTriangle();
    else drawRamps(waveform);
    for (let side = 0; sides > 1 && side < sides; side++)
      collect(found[side], placeOfVoice(at, index) + Place.left + side);
  }
  if (sides === 1) collect(found[0], ONES);
}

function collect(sums: Float64Array, gainAt: number): void {
  const { samples, plain, start, end } = buffer;
  const gain = get(gainAt);
  for (let i = start; i < end; i++) sums[i - start] += gain * samples[i];
  if (plain === samples) return;
  // The plain wave's slope completes the impulse train. For a saw it is the train's DC with its sign turned.
  for (let i = start; i < end; i++) sums[i - start] += gain * (plain[i] - plain[i - 1]);
  for (let i = 0; i < start; i++) sums[CHUNK_FRAMES] += gain * samples[i];
  sums[CHUNK_FRAMES] += gain * plain[start - 1];
}

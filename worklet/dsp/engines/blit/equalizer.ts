// The first-order filter that lifts the treble that a short table loses (Pekonen, Eq. 22). It has unit gain at DC.
import type { EqualizerCoefficients } from '../../core/kernel.ts';
import { f32 } from '../../simd/memory.ts';
import { get, isSet, set } from '../../simd/portable.ts';
import { Channel } from './records.ts';

export function equalize(coefficients: EqualizerCoefficients, channel: number, wave: number, frames: number): void {
  const samples = f32;
  const { pole } = coefficients;
  // The paper's zeros lie outside the unit circle. Their mirror images have the same gain, and add no delay.
  const zero = Math.abs(coefficients.zero) > 1 ? 1 / coefficients.zero : coefficients.zero;
  const gain = (1 - pole) / (1 - zero);
  const isFresh = isSet(channel + Channel.isFresh);
  let lastInput = isFresh ? samples[wave] : get(channel + Channel.equalizerInput);
  let lastOutput = isFresh ? lastInput : get(channel + Channel.equalizerOutput);
  for (let i = wave; i < wave + frames; i++) {
    lastOutput = gain * (samples[i] - zero * lastInput) + pole * lastOutput;
    lastInput = samples[i];
    samples[i] = lastOutput;
  }
  set(channel + Channel.equalizerInput, lastInput);
  set(channel + Channel.equalizerOutput, Math.abs(lastOutput) < 1e-15 ? 0 : lastOutput);
}

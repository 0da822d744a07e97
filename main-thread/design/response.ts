// A kernel's gain by frequency, as the engine plays it: the table, its linear interpolation and its equalizer.

import { sinc } from '../../worklet/common/windows.ts';
import type { Kernel } from '../../worklet/settings/kernel.ts';
import { equalizerGain } from '../../worklet/settings/kernel.ts';

/**
 * What the table's two end points add to its gain, at `omega` radians for each point. The table stops dead there, so
 * each has only the inner half of the triangle that linear interpolation gives the others.
 */
export function endGain(omega: number, size: number): number {
  const skew = Math.abs(omega) < 1e-4 ? omega / 6 : (omega - Math.sin(omega)) / (omega * omega);
  return Math.cos((omega * size) / 2) * sinc(omega / (2 * Math.PI)) ** 2 + 2 * skew * Math.sin((omega * size) / 2);
}

/** The gain of the interpolated table at a frequency in cycles for each frame. Above Nyquist it is the aliases' gain. */
export function tableGain({ taps, oversampling, samples }: Kernel, frequency: number): number {
  const size = taps * oversampling;
  const omega = (2 * Math.PI * frequency) / oversampling;
  let gain = 0;
  let area = samples[0];
  for (let i = 1; i < size; i++) {
    gain += samples[i] * Math.cos(omega * (i - size / 2));
    area += samples[i];
  }
  return Math.abs(gain * sinc(frequency / oversampling) ** 2 + samples[0] * endGain(omega, size)) / area;
}

/** The gain at a frequency in Hz, at the kernel's own sample rate. */
export const kernelGain = (kernel: Kernel, hz: number): number =>
  tableGain(kernel, hz / kernel.sampleRate) * equalizerGain(kernel.equalizer, hz / kernel.sampleRate);

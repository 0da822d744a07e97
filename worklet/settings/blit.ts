// The default engine's options, and the format of a designed kernel.

import { MAX_TAPS } from '../dsp/limits.ts';
import {
  checkChoice,
  checkGroup,
  checkInteger,
  checkNumber,
  checkSampleRate,
  describe,
  warnUnknownKeys,
} from './check.ts';
import type { Kernel } from './kernel.ts';
import { PRESET_NAMES, type PresetName, presetKernel } from './kernel-presets.ts';

const MAX_OVERSAMPLING = 1024;
const MAX_TABLE_SIZE = 16384;
export const BLIT_KEYS = ['kernel', 'integrator'];
const KERNEL_KEYS = ['format', 'version', 'taps', 'oversampling', 'sampleRate', 'samples', 'equalizer'];
const INTEGRATORS = ['table', 'leaky', 'second-order'] as const;
/** The most that a kernel's absolute area may exceed its area, and an equalizer may lift. They bound the output. */
const MAX_RINGING = 4;
const MAX_LIFT = 32;

export interface BlitOptions {
  /** A preset's name, or a result of `designKernel` or `loadKernel`. */
  kernel?: PresetName | Kernel;
  /** `'table'`, the default, is integrated beforehand. The others run a leaky integrator of first or second order. */
  integrator?: (typeof INTEGRATORS)[number];
}

export interface BlitSettings {
  /** Absent for the default kernel, which depends on the sample rate. */
  kernel?: Kernel;
  /** The same for equal kernels, so that they share their tables. */
  kernelId?: string;
  integrator: (typeof INTEGRATORS)[number];
}

export function checkTableSize(prefix: string, taps: unknown, oversampling: unknown): number {
  const size =
    checkInteger(`${prefix}taps`, taps, 2, MAX_TAPS) *
    checkInteger(`${prefix}oversampling`, oversampling, 1, MAX_OVERSAMPLING);
  return checkInteger(`${prefix}taps times oversampling`, size, 2, MAX_TABLE_SIZE);
}

/** Returns a checked copy. */
export function checkKernel(kernel: Kernel): Kernel {
  const format = checkChoice('kernel.format', checkGroup('kernel', kernel).format, ['blitloop-kernel']);
  const { taps, oversampling } = kernel;
  if (kernel.version !== 1) {
    throw new RangeError(
      `kernel.version is ${describe(kernel.version)}, and this release of blitloop reads only the number 1.`,
    );
  }
  warnUnknownKeys('a kernel', kernel, [...KERNEL_KEYS, 'equalizer.pole', 'equalizer.zero']);
  warnUnknownKeys("a kernel's equalizer", kernel.equalizer, ['pole', 'zero']);
  const size = checkTableSize('kernel.', taps, oversampling);
  checkChoice('kernel.samples.length', kernel.samples?.length, [size + 1]);
  const samples = Array.from(kernel.samples, (value, i) => checkNumber(`kernel.samples[${i}]`, value, -1e9, 1e9));
  const area = samples.reduce((sum, value) => sum + value, -samples[0]);
  const isEven = samples.every((value, i) => Math.abs(value - samples[size - i]) <= 1e-9 * area);
  if (!isEven || !(area > 1e-9) || samples.reduce((sum, value) => sum + Math.abs(value), 0) > MAX_RINGING * area) {
    throw new RangeError(`kernel.samples must be symmetric and sum to more than 1/${MAX_RINGING} of their sizes.`);
  }
  const sampleRate = checkSampleRate(kernel.sampleRate, 'kernel.sampleRate');
  const checked: Kernel = { format, version: 1, taps, oversampling, sampleRate, samples };
  if (kernel.equalizer === undefined) return checked;
  const pole = checkNumber('kernel.equalizer.pole', kernel.equalizer?.pole, -0.95, 0.95);
  const zero = checkNumber('kernel.equalizer.zero', kernel.equalizer.zero, -1e9, 1e9);
  const lift = Math.abs(((1 - pole) * (1 + zero)) / ((1 + pole) * (1 - zero)));
  checkNumber("kernel.equalizer's gain at Nyquist", lift, 0, MAX_LIFT);
  return { ...checked, equalizer: { pole, zero } };
}

export function resolveBlit(options?: BlitOptions): BlitSettings {
  const { kernel: given = 'default', integrator = 'table' } = checkGroup('blit', options, BLIT_KEYS);
  checkChoice('blit.integrator', integrator, INTEGRATORS);
  const kernel =
    typeof given === 'object' ? checkKernel(given) : presetKernel(checkChoice('blit.kernel', given, PRESET_NAMES));
  if (!kernel) return { integrator };
  // Two sums with unrelated weights tell tables apart as well as a hash would.
  const print = (rate: number) =>
    kernel.samples.reduce((sum, value, i) => sum + value * Math.sin(rate * (i + 1) ** 2), 0);
  const kernelId = [
    kernel.taps,
    kernel.oversampling,
    kernel.equalizer?.pole,
    kernel.equalizer?.zero,
    print(1),
    print(Math.E),
  ].join();
  return { kernel, kernelId, integrator };
}

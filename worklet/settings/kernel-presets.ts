// The kernels that have names. `npm run presets` makes the stored ones again.

import { blackman, sinc } from '../common/windows.ts';
import type { Kernel } from './kernel.ts';
import { STORED_KERNELS } from './stored-kernels.ts';

export type PresetName = 'default' | 'blackman-sinc' | keyof typeof STORED_KERNELS;
export const PRESET_NAMES = ['default', 'blackman-sinc', ...Object.keys(STORED_KERNELS)] as PresetName[];

const HEADER = { format: 'blitloop-kernel', version: 1, sampleRate: 44100 } as const;

/** Stilson and Smith's Fig. 2: 32 zero crossings under a Blackman window, with the corner at 0.9 of Nyquist. */
function blackmanSinc(): Kernel {
  const [taps, oversampling] = [36, 128];
  const samples = Array.from({ length: taps * oversampling + 1 }, (_, i) => {
    const zeros = 0.9 * (i / oversampling - taps / 2);
    return Math.abs(zeros) < 16 ? blackman(zeros / 16) * sinc(zeros) : 0;
  });
  return { ...HEADER, taps, oversampling, samples };
}

export function presetKernel(name: PresetName): Kernel | undefined {
  if (name === 'default') return undefined;
  if (name === 'blackman-sinc') return blackmanSinc();
  const { half, ...rest } = STORED_KERNELS[name];
  const size = rest.taps * rest.oversampling;
  return { ...HEADER, ...rest, samples: Array.from({ length: size + 1 }, (_, i) => half[Math.min(i, size - i)]) };
}

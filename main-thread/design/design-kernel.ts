import { checkKernel } from '../../worklet/settings/blit.ts';
import type { Kernel } from '../../worklet/settings/kernel.ts';
import { fitEqualizer } from './fit-equalizer.ts';
import { isSolved, type KernelOptions, resolveRequest } from './request.ts';
import { solvedDesign } from './solved-designs.ts';
import { WINDOW_DESIGNS } from './window-designs.ts';

/** Designs a table for the `blit.kernel` option. */
export async function designKernel(options: KernelOptions): Promise<Kernel> {
  const request = resolveRequest(options);
  const { method, taps, oversampling, sampleRate } = request;
  const table = isSolved(method) ? await solvedDesign(request) : WINDOW_DESIGNS[method](request);
  const scale = oversampling / table.reduce((sum, value) => sum + value, -table[0]);
  const samples = table.map((value) => value * scale + 0);
  const kernel = checkKernel({ format: 'blitloop-kernel', version: 1, taps, oversampling, sampleRate, samples });
  return request.equalize ? { ...kernel, equalizer: fitEqualizer(kernel, request.passband) } : kernel;
}

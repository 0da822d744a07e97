// blitloop/design: making kernels for the default engine, and measuring tones.

export { audibility } from '../../worklet/dsp/analysis/audibility.ts';
export { aliasLevel, partialError, type Spectrum, spectrum } from '../../worklet/dsp/analysis/spectrum.ts';
export type { Kernel } from '../../worklet/dsp/core/kernel.ts';
export { designKernel } from './design-kernel.ts';
export { loadKernel, saveKernel } from './kernel-file.ts';
export type { KernelOptions } from './request.ts';
export { kernelGain } from './response.ts';
export { findShortestKernel } from './shortest.ts';

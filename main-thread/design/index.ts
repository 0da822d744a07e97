// blitloop/design: making kernels for the default engine, and measuring tones.

export type { Kernel } from '../../worklet/settings/kernel.ts';
export { audibility } from '../../worklet/tables/analysis/audibility.ts';
export { aliasLevel, partialError, type Spectrum, spectrum } from '../../worklet/tables/analysis/spectrum.ts';
export { designKernel } from './design-kernel.ts';
export { loadKernel, saveKernel } from './kernel-file.ts';
export type { KernelOptions } from './request.ts';
export { kernelGain } from './response.ts';
export { findShortestKernel } from './shortest.ts';

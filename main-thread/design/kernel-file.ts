// Kernels as text. Every version that was ever written must stay readable here.

import { checkKernel } from '../../worklet/settings/blit.ts';
import type { Kernel } from '../../worklet/settings/kernel.ts';
import { parseSaved } from '../saved-json.ts';

export const saveKernel = (kernel: Kernel): string => `${JSON.stringify(checkKernel(kernel), null, 1)}\n`;

/** Reads what `saveKernel` wrote, from its text or from the bytes of a file. */
export const loadKernel = (saved: string | ArrayBuffer | Uint8Array): Kernel =>
  checkKernel(parseSaved('A saved kernel', saved) as Kernel);

// Kernels as text. Every version that was ever written must stay readable here.

import { describe } from '../../worklet/dsp/core/check.ts';
import type { Kernel } from '../../worklet/dsp/core/kernel.ts';
import { checkKernel } from '../../worklet/dsp/options/blit.ts';

/** The largest table, written out with generous spacing, is under half of this. */
const MAX_LENGTH = 2_000_000;

export const saveKernel = (kernel: Kernel): string => `${JSON.stringify(checkKernel(kernel), null, 1)}\n`;

/** Editors on Windows may add a byte-order mark, or save as UTF-16. */
function decode(bytes: Uint8Array): string {
  const isBigEndian = bytes[0] === 0xfe || bytes[0] === 0;
  return new TextDecoder(isBigEndian ? 'utf-16be' : bytes[0] === 0xff || bytes[1] === 0 ? 'utf-16le' : 'utf-8').decode(
    bytes,
  );
}

/** Reads what `saveKernel` wrote, from its text or from the bytes of a file. */
export function loadKernel(saved: string | ArrayBuffer | Uint8Array): Kernel {
  const source = saved instanceof ArrayBuffer ? new Uint8Array(saved) : saved;
  if (typeof source !== 'string' && !(source instanceof Uint8Array)) {
    throw new TypeError(`A saved kernel must be text or bytes, but is ${describe(saved)}.`);
  }
  if (source.length > MAX_LENGTH) {
    throw new RangeError(`A saved kernel is at most ${MAX_LENGTH} characters long, but this is ${source.length}.`);
  }
  const text = (typeof source === 'string' ? source : decode(source)).trim();
  let parsed: Kernel;
  try {
    parsed = JSON.parse(text);
  } catch (cause) {
    throw new SyntaxError(`A saved kernel must be JSON, but ${describe(text)} is not: ${(cause as Error).message}`, {
      cause,
    });
  }
  return checkKernel(parsed);
}

// A kernel, packed for a link: little-endian doubles in base64url. They are its taps, oversampling and sample rate, its
// equalizer's pole and zero (NaN without one), and the first half of its symmetric table.
import { type Kernel, loadKernel } from 'blitloop/design';
import { fromBase64, toBase64 } from './base64.ts';

export function packKernel({ taps, oversampling, sampleRate, equalizer, samples }: Kernel): string {
  const half = samples.slice(0, Math.ceil(samples.length / 2));
  const numbers = [taps, oversampling, sampleRate, equalizer?.pole ?? NaN, equalizer?.zero ?? NaN, ...half];
  const view = new DataView(new ArrayBuffer(8 * numbers.length));
  for (const [i, value] of numbers.entries()) view.setFloat64(8 * i, value, true);
  return toBase64(new Uint8Array(view.buffer));
}

/** Throws unless the text is a kernel that the library accepts. */
export function unpackKernel(text: string): Kernel {
  const bytes = fromBase64(text);
  const view = new DataView(bytes.buffer);
  const numbers = Array.from({ length: Math.ceil(bytes.length / 8) }, (_, i) => view.getFloat64(8 * i, true));
  const [taps, oversampling, sampleRate, pole, zero, ...half] = numbers;
  const samples = [...half, ...[...half].reverse().slice((taps * oversampling) % 2 ? 0 : 1)];
  const equalizer = Number.isNaN(pole) ? undefined : { pole, zero };
  const header = { format: 'blitloop-kernel', version: 1 };
  return loadKernel(JSON.stringify({ ...header, taps, oversampling, sampleRate, samples, equalizer }));
}

// A scale from a file, as a field of a link: its version, its name and its cents, with full stops between them.
import { restoreScaleFile, type ScaleFile, storeScaleFile } from '../../worklet/settings/patch/scale-file.ts';
import { fromBase64, toBase64 } from './base64.ts';

const DOUBLE_BYTES = 8;

export function packScaleFile(scale: ScaleFile): string {
  const { version, name, cents } = storeScaleFile(scale);
  const view = new DataView(new ArrayBuffer(DOUBLE_BYTES * cents.length));
  for (const [i, each] of cents.entries()) view.setFloat64(DOUBLE_BYTES * i, each, true);
  return [version, toBase64(new TextEncoder().encode(name)), toBase64(new Uint8Array(view.buffer))].join('.');
}

export function unpackScaleFile(text: string): ScaleFile {
  const [version, name, doubles] = text.split('.');
  const view = new DataView(fromBase64(doubles).buffer);
  const length = Math.ceil(view.byteLength / DOUBLE_BYTES);
  return restoreScaleFile({
    format: 'blitloop-tuning',
    version: Number(version),
    name: new TextDecoder().decode(fromBase64(name)),
    cents: Array.from({ length }, (_, i) => view.getFloat64(DOUBLE_BYTES * i, true)),
  });
}

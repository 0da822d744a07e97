// A wavetable from a file, as a field of a link: its stored form, with full stops between the parts.
import { restoreTableFile, storeTableFile, type TableFile } from '../../worklet/settings/patch/table-file.ts';
import { fromBase64, toBase64 } from './base64.ts';

/** Nothing, if it would take more characters than there is room for. */
export function packTableFile(file: TableFile, room: number): string | undefined {
  const { version, name, cycleCount, cycleLength, encoding, samples } = storeTableFile(file);
  const head = [version, toBase64(new TextEncoder().encode(name)), cycleCount, cycleLength, encoding].join('.');
  if (head.length + samples.length >= room) return undefined;
  return `${head}.${samples.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '')}`;
}

export function unpackTableFile(text: string): TableFile {
  const [version, name, cycleCount, cycleLength, encoding, samples] = text.split('.');
  return restoreTableFile({
    format: 'blitloop-wavetable',
    version: Number(version),
    name: new TextDecoder().decode(fromBase64(name)),
    cycleCount: Number(cycleCount),
    cycleLength: Number(cycleLength),
    encoding,
    samples: samples.replaceAll('-', '+').replaceAll('_', '/'),
  });
}

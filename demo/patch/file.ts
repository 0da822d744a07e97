// A patch as text, for a file or the browser's storage.
import { MAX_SAVED_LENGTH, parseSaved } from '../../main-thread/saved-json.ts';
import { restorePatch, storePatch } from '../../worklet/settings/patch/format.ts';
import type { Patch } from '../../worklet/settings/patch/parameters.ts';

export const writePatch = (patch: Patch): string => `${JSON.stringify(storePatch(patch), null, 2)}\n`;

/** The largest wavetable takes 11.2 million characters, and twice as many bytes in UTF-16. */
export const MAX_PATCH_LENGTH = 24_000_000;

/** Only a wavetable makes a patch longer than `parseSaved` allows. */
function parseLong(saved: string | ArrayBuffer, length: number): unknown {
  if (length > MAX_PATCH_LENGTH) throw new RangeError(`A saved patch is at most ${MAX_PATCH_LENGTH} bytes long.`);
  const [first, second] = typeof saved === 'string' ? [] : new Uint8Array(saved);
  const encoding = first === 0xfe || first === 0 ? 'utf-16be' : first === 0xff || second === 0 ? 'utf-16le' : 'utf-8';
  try {
    return JSON.parse(typeof saved === 'string' ? saved : new TextDecoder(encoding).decode(saved));
  } catch (cause) {
    throw new SyntaxError(`A saved patch must be JSON, but this is not: ${(cause as Error).message}`, { cause });
  }
}

/** A host may hand the plugin an empty state, but a file must say what it is. */
export function readPatch(saved: string | ArrayBuffer): Patch {
  const length = typeof saved === 'string' ? saved.length : saved.byteLength;
  const stored = length > MAX_SAVED_LENGTH ? parseLong(saved, length) : parseSaved('A saved patch', saved);
  if (!('format' in Object(stored))) throw new TypeError('This is not a blitloop patch: it has no "format" field.');
  return restorePatch(stored);
}

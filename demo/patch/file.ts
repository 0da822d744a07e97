// A patch as text, for a file or the browser's storage.
import { parseSaved } from '../../main-thread/saved-json.ts';
import { restorePatch, storePatch } from '../../worklet/settings/patch/format.ts';
import type { Patch } from '../../worklet/settings/patch/parameters.ts';

export const writePatch = (patch: Patch): string => `${JSON.stringify(storePatch(patch), null, 2)}\n`;

/** The largest wavetable takes 11.2 million characters, and twice as many bytes in UTF-16. */
export const MAX_PATCH_LENGTH = 24_000_000;

/** A host may hand the plugin an empty state, but a file must say what it is. */
export function readPatch(saved: string | ArrayBuffer): Patch {
  const stored = parseSaved('A saved patch', saved, MAX_PATCH_LENGTH);
  if (!('format' in Object(stored))) throw new TypeError('This is not a blitloop patch: it has no "format" field.');
  return restorePatch(stored);
}

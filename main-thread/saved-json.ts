// Reads JSON as people bring it back. Editors on Windows may add a byte-order mark, or save as UTF-16.
import { describe } from '../worklet/settings/check.ts';

/** The largest kernel, written out with generous spacing, is under half of this. */
export const MAX_SAVED_LENGTH = 2_000_000;

function decode(bytes: Uint8Array): string {
  const isBigEndian = bytes[0] === 0xfe || bytes[0] === 0;
  const encoding = isBigEndian ? 'utf-16be' : bytes[0] === 0xff || bytes[1] === 0 ? 'utf-16le' : 'utf-8';
  return new TextDecoder(encoding).decode(bytes);
}

/** `name` says what it should be, such as "A saved kernel". */
export function parseSaved(name: string, saved: string | ArrayBuffer | Uint8Array, limit = MAX_SAVED_LENGTH): unknown {
  const source = saved instanceof ArrayBuffer ? new Uint8Array(saved) : saved;
  if (typeof source !== 'string' && !(source instanceof Uint8Array)) {
    throw new TypeError(`${name} must be text or bytes, but is ${describe(saved)}.`);
  }
  if (source.length > limit) {
    throw new RangeError(`${name} is at most ${limit} characters long, but this is ${source.length}.`);
  }
  const text = (typeof source === 'string' ? source : decode(source)).trim();
  try {
    return JSON.parse(text);
  } catch (cause) {
    throw new SyntaxError(`${name} must be JSON, but ${describe(text)} is not: ${(cause as Error).message}`, { cause });
  }
}

import { describe } from '../check.ts';

/** `what` is the subject of the error, such as "This patch". */
export function checkVersion(what: string, version: unknown, readable: number): void {
  if (version === readable) return;
  const which = typeof version === 'number' && version > readable ? 'is from a newer release' : 'is damaged';
  throw new RangeError(`${what} ${which}: its version is ${describe(version)}, and this release reads ${readable}.`);
}

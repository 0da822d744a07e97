import { describe } from '../check.ts';

/** `what` is the subject of the error, such as "This patch". */
export function checkVersion(what: string, version: unknown, readable: number): void {
  // A tool that reformats the file may put quotes round a number.
  const number = typeof version === 'string' && /^\d+$/.test(version) ? Number(version) : version;
  if (number === readable) return;
  const which = typeof number === 'number' && number > readable ? 'is from a newer release' : 'is damaged';
  throw new RangeError(`${what} ${which}: its version is ${describe(version)}, and this release reads ${readable}.`);
}

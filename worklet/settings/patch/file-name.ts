// The name of a file that a patch holds.
import { describe } from '../check.ts';

export const MAX_NAME_LENGTH = 255;

export function checkFileName(field: string, name: unknown): string {
  if (typeof name === 'string' && name.length <= MAX_NAME_LENGTH) return name;
  throw new TypeError(`${field} must be text of up to ${MAX_NAME_LENGTH} characters, but is ${describe(name)}.`);
}

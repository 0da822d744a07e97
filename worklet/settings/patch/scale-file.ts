// A scale from someone's file, as a patch holds it and as it is stored. Its root key is a parameter.
import { checkChoice, checkGroup, warnUnknownKeys } from '../check.ts';
import { resolveTuning } from '../tuning.ts';
import { checkFileName } from './file-name.ts';
import { checkVersion } from './version.ts';

const FORMAT = 'blitloop-tuning';
const VERSION = 1;

/** It is never changed, so its identity tells one from another. */
export interface ScaleFile {
  readonly name: string;
  /** The degrees above the root. The last is the period. */
  readonly cents: readonly number[];
}

export interface StoredScaleFile {
  format: typeof FORMAT;
  version: typeof VERSION;
  name: string;
  cents: number[];
}

export const storeScaleFile = ({ name, cents }: ScaleFile): StoredScaleFile => ({
  format: FORMAT,
  version: VERSION,
  name,
  cents: [...cents],
});

export function restoreScaleFile(stored: unknown): ScaleFile {
  const given = checkGroup<StoredScaleFile>("A patch's tuning", stored as StoredScaleFile);
  checkChoice('tuning.format', given.format, [FORMAT]);
  checkVersion("This patch's tuning", given.version, VERSION);
  const name = checkFileName('tuning.name', given.name ?? 'scale.scl');
  const { cents } = resolveTuning({ cents: given.cents as number[] });
  warnUnknownKeys("a patch's tuning", given, ['format', 'version', 'name', 'cents']);
  return { name, cents: Array.from(cents) };
}

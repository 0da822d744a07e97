// A patch as it is stored: the plugin's state, and the demo's files.

import { checkKernel } from '../blit.ts';
import { checkChoice, checkGroup, checkInteger, checkNumber, warnUnknownKeys } from '../check.ts';
import type { Kernel } from '../kernel.ts';
import type { Control } from './control.ts';
import { DEFAULT_PATCH, PARAMETER_IDS, PARAMETERS, type Patch } from './parameters.ts';
import { restoreScaleFile, type StoredScaleFile, storeScaleFile } from './scale-file.ts';
import { restoreTableFile, type StoredTableFile, storeTableFile } from './table-file.ts';
import { checkVersion } from './version.ts';

const FORMAT = 'blitloop-patch';
const VERSION = 1;

export interface StoredPatch {
  format: typeof FORMAT;
  version: typeof VERSION;
  /** By id: a number, or the name of a choice. */
  parameters: Record<string, number | string>;
  /** A designed kernel, in its own format. */
  kernel?: Kernel;
  /** A wavetable from a file, in its own format. */
  wavetable?: StoredTableFile;
  /** A scale from a file, in its own format. */
  tuning?: StoredScaleFile;
}

export const storePatch = ({ table, file, scale, ...parameters }: Patch): StoredPatch => ({
  format: FORMAT,
  version: VERSION,
  parameters,
  ...(table && { kernel: checkKernel(table) }),
  ...(file && { wavetable: storeTableFile(file) }),
  ...(scale && { tuning: storeScaleFile(scale) }),
});

export function checkValue(name: string, control: Control, value: unknown): number | string {
  // A tool that reformats the file may make a number of a choice such as "24".
  if ('choices' in control)
    return checkChoice(name, typeof value === 'number' ? String(value) : value, control.choices);
  return (control.isWhole ? checkInteger : checkNumber)(name, value, control.min, control.max);
}

/** What is missing takes its default, and what is unknown draws a warning. Anything else that is wrong throws. */
export function restorePatch(stored: unknown): Patch {
  const given = checkGroup<StoredPatch>('A patch', stored as StoredPatch);
  const { format = FORMAT, version = VERSION, kernel, wavetable, tuning } = given;
  checkChoice("A patch's format", format, [FORMAT]);
  checkVersion('This patch', version, VERSION);
  if (given.parameters === null) throw new TypeError("A patch's parameters must be an object, but is null.");
  const parameters = checkGroup("A patch's parameters", given.parameters);
  const values = PARAMETER_IDS.map((id) => [
    id,
    parameters[id] === undefined ? DEFAULT_PATCH[id] : checkValue(`The patch's ${id}`, PARAMETERS[id], parameters[id]),
  ]);
  const table = kernel === undefined ? undefined : checkKernel(kernel);
  const file = wavetable === undefined ? undefined : restoreTableFile(wavetable);
  const scale = tuning === undefined ? undefined : restoreScaleFile(tuning);
  warnUnknownKeys('a patch', given, ['format', 'version', 'parameters', 'kernel', 'wavetable', 'tuning']);
  warnUnknownKeys("a patch's parameters", parameters, PARAMETER_IDS);
  return { ...Object.fromEntries(values), ...(table && { table }), ...(file && { file }), ...(scale && { scale }) };
}

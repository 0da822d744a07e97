// A patch as the fragment of a link. Every version that was ever written must stay readable here.
import type { Patch } from '../../worklet/settings/patch/parameters.ts';
import { playsFile } from '../../worklet/settings/patch/wavetable.ts';
import { packKernel, unpackKernel } from './kernel-text.ts';
import { readingsOf } from './link-repair.ts';
import { migrate } from './link-v1.ts';
import { packParameters, unpackParameters } from './link-v2.ts';
import { packScaleFile, unpackScaleFile } from './scale-text.ts';
import { packTableFile, unpackTableFile } from './wavetable-text.ts';

const VERSION = 2;
/** Room for the largest kernel, which takes 87,500 characters, and the largest scale, which takes 45,000. */
const MAX_LENGTH = 140_000;
/** With room for the page's address, and for what a mail program adds. */
const MAX_LENGTH_WITH_FILE = 90_000;

/** FNV-1a. A link that was cut short or mistyped could otherwise open as another patch. */
function checksum(fields: URLSearchParams): string {
  let hash = 0x811c9dc5;
  for (const char of fields.toString()) hash = Math.imul(hash ^ char.charCodeAt(0), 0x01000193);
  return (hash >>> 0).toString(16).padStart(8, '0');
}

export const seal = (fields: URLSearchParams) => `${fields}&check=${checksum(fields)}`;

function fieldsOf(patch: Patch): URLSearchParams {
  const fields = new URLSearchParams({ v: String(VERSION), p: packParameters(patch) });
  if (patch.table && patch.kernel === 'designed') fields.set('table', packKernel(patch.table));
  if (patch.scale) fields.set('scale', packScaleFile(patch.scale));
  const wave = patch.file && playsFile(patch) && packTableFile(patch.file, MAX_LENGTH_WITH_FILE - `${fields}`.length);
  if (wave) fields.set('wave', wave);
  return fields;
}

export const writeLink = (patch: Patch): string => seal(fieldsOf(patch));

/** Whether the patch plays a file that its link goes without. */
export const linkLacksFile = (patch: Patch): boolean => playsFile(patch) && !fieldsOf(patch).has('wave');

const damaged = (why: string, cause?: unknown) => new Error(`This link is damaged: ${why}.`, { cause });

/** Takes the checksum off, and tells whether it was right. */
function unseal(fields: URLSearchParams): boolean {
  const check = fields.get('check')?.toLowerCase();
  fields.delete('check');
  return check === checksum(fields);
}

/** A field that a link may go without. */
function readField<Value>(text: string | null, what: string, unpack: (text: string) => Value): Value | undefined {
  try {
    return text === null ? undefined : unpack(text);
  } catch (cause) {
    throw damaged(`its ${what} cannot be read`, cause);
  }
}

/** Takes a fragment or a whole link. Returns the whole patch, or throws an error that says what is wrong. */
export function readLink(link: string): Patch {
  if (link.length > MAX_LENGTH) throw damaged(`it is longer than ${MAX_LENGTH} characters`);
  const readings = [new URLSearchParams(link), ...readingsOf(link)];
  const fields = readings.find(unseal);
  const version = (fields ?? readings[1]).get('v') ?? '';
  if (/^\d{1,6}$/.test(version) && Number(version) > VERSION) {
    throw new Error(`This link is of version ${version}, which is newer than this page can read.`);
  }
  if (version !== '1' && version !== '2') throw damaged('it has no version');
  if (!fields) throw damaged('part of it is missing or changed');
  if (new Set(fields.keys()).size !== fields.size) throw damaged('it names a field twice');
  const table = readField(fields.get('table'), 'kernel', unpackKernel);
  const file = readField(fields.get('wave'), 'wavetable', unpackTableFile);
  const scale = readField(fields.get('scale'), 'scale', unpackScaleFile);
  for (const name of ['v', 'table']) fields.delete(name);
  try {
    return version === '1'
      ? migrate(fields, table)
      : {
          ...unpackParameters(fields.get('p') ?? ''),
          ...(table && { table }),
          ...(file && { file }),
          ...(scale && { scale }),
        };
  } catch (cause) {
    throw damaged((cause as Error).message, cause);
  }
}

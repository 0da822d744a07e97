// The fields of a version-1 link, as today's patch with the same sound. Most of its ids are still those of the table.

import { offers } from '../../main-thread/panel/rules.ts';
import { type Control, group } from '../../worklet/settings/patch/control.ts';
import { checkValue } from '../../worklet/settings/patch/format.ts';
import { DEFAULT_PATCH, PARAMETERS, type Patch } from '../../worklet/settings/patch/parameters.ts';
import { synthOptions } from '../patch/options.ts';

const { dial, menu } = group('');
const CONTROLS: Record<string, Control> = {
  ...PARAMETERS,
  cross: menu('', '', ['off', 'sync', 'fm', 'pm']),
  modRatio: dial('', '', [2, 0.25, 8]),
  modIndex: dial('', '', [1.5, 0, 10]),
};
/** Its defaults that are not today's. */
const DEFAULTS = { cross: 'off', syncRatio: 2.5, modRatio: 2, modIndex: 1.5, output: 0 };

function readField(name: string, text: string): number | string {
  if (!Object.hasOwn(CONTROLS, name)) throw new RangeError(`there is no control "${name.slice(0, 40)}"`);
  try {
    return checkValue(name, CONTROLS[name], 'choices' in CONTROLS[name] ? text : Number(text.trim() || Number.NaN));
  } catch (cause) {
    throw new RangeError(`${name} cannot be "${text.slice(0, 40)}"`, { cause });
  }
}

/** Its modulator was a node of its own, which the carrier heard this late at 48 kHz. */
function lagFrames(patch: Patch): number {
  if (patch.engine !== 'blit' || patch.type === 'sine' || patch.type === 'custom') return 0;
  const taps: Partial<Record<Patch['kernel'], number>> = {
    default: patch.type.endsWith('impulse') ? 44 : 32,
    'blackman-sinc': 36,
    designed: patch.table?.taps,
  };
  return Math.ceil((taps[patch.kernel] ?? 4) / 2) + 7;
}

export function migrate(fields: URLSearchParams, table: Patch['table']): Patch {
  const given = Object.fromEntries(Array.from(fields, ([name, text]) => [name, readField(name, text)]));
  const { cross, modRatio, modIndex, ...old } = { ...DEFAULT_PATCH, ...DEFAULTS, ...given, ...(table && { table }) };
  const semitones = 12 * Math.log2(modRatio);
  const patch: Patch = {
    ...old,
    // A ratio of exactly 1 now stands for no sync.
    syncRatio: cross === 'sync' ? Math.max(1.000001, old.syncRatio) : 1,
    type2: cross === 'fm' || cross === 'pm' ? 'sine' : 'off',
    level2: 0,
    semitones2: Math.round(semitones),
    detune2: 100 * (semitones - Math.round(semitones)),
    fmIndex: modIndex,
    // A sine that moves the frequency adds the index times 1 - cos to the phase.
    ...(cross === 'fm' && { phase: (old.phase + modIndex / (2 * Math.PI)) % 1, phase2: 0.75 }),
  };
  const { oscillator } = synthOptions(patch);
  const clash =
    ('type' in oscillator ? oscillator.type : 'custom') !== patch.type
      ? 'type'
      : !offers(patch, 'kernel', patch.kernel) && 'kernel';
  if (clash) throw new RangeError(`${clash} cannot be "${patch[clash]}" in this patch`);
  return patch.type2 === 'off' ? patch : { ...patch, fmDelay: lagFrames(patch) / 48 };
}

// What each engine can do. The option checks, the contract tests and the docs follow this table.
import { PARAM_NAMES, type ParamName } from './params.ts';
import { WAVE_TYPES, type WaveType } from './waves.ts';

export const OPTION_GROUPS = ['blit', 'loop', 'waveguide', 'dsf'] as const;

interface Abilities {
  types: readonly WaveType[];
  params: readonly ParamName[];
  groups: readonly (typeof OPTION_GROUPS)[number][];
  defaultLeakHz: number;
}

const types = WAVE_TYPES.filter((type) => type !== 'custom');
const params = PARAM_NAMES.filter((name) => name !== 'hardSyncFrequency' && name !== 'position');

export const ENGINES = {
  blit: { types: WAVE_TYPES, params: PARAM_NAMES, groups: ['blit'], defaultLeakHz: 0 },
  'delay-loop': { types, params, groups: ['loop', 'waveguide'], defaultLeakHz: 1 },
  waveguide: {
    types: ['sine'],
    params: ['frequency', 'detune', 'phase'],
    groups: ['waveguide'],
    defaultLeakHz: 0,
  },
  sincm: { types, params, groups: [], defaultLeakHz: 1 },
  dsf: { types, params, groups: ['dsf'], defaultLeakHz: 1 },
  additive: { types, params, groups: [], defaultLeakHz: 1 },
} satisfies Record<string, Abilities>;

export type EngineName = keyof typeof ENGINES;
export const ENGINE_NAMES = Object.keys(ENGINES) as EngineName[];

/** Throws unless the engine has this ability, and names the engines that do. `what` is the request in the user's words. */
export function checkAbility(
  engine: EngineName,
  kind: 'types' | 'params' | 'groups',
  item: string,
  what: string,
): void {
  const able = ENGINE_NAMES.filter((name) => (ENGINES[name][kind] as readonly string[]).includes(item));
  if (able.includes(engine)) return;
  const message = `The engine "${engine}" does not support ${what}. Use the engine "${able.join('" or "')}".`;
  throw new DOMException(message, 'NotSupportedError');
}

export const checkType = (engine: EngineName, type: WaveType): void =>
  checkAbility(engine, 'types', type, `the type "${type}"`);

// The options that shape an engine, and their checked, complete form. Checking happens before the audio thread.

import { MAX_UNISON } from '../dsp/limits.ts';
import { BLIT_KEYS, type BlitOptions, type BlitSettings, resolveBlit } from './blit.ts';
import { checkChoice, checkGroup, checkInteger, checkNumber } from './check.ts';
import { checkAbility, checkType, ENGINE_NAMES, ENGINES, type EngineName, OPTION_GROUPS } from './engine-table.ts';
import {
  OTHER_GROUP_KEYS,
  type OtherEngineOptions,
  type OtherEngineSettings,
  resolveOtherEngines,
} from './other-engines.ts';
import type { Unison } from './unison.ts';
import { WAVE_TYPES, type WaveType } from './waves.ts';

const MAX_SPREAD_CENTS = 2400;
const AMPLITUDES = ['native', 'peak', 'power'] as const;
const OVERSAMPLES = ['none', '2x', '4x'] as const;
const GROUP_KEYS = { unison: ['count', 'spread', 'width'], blit: BLIT_KEYS, ...OTHER_GROUP_KEYS };

/** The keys of `EngineOptions`, and then those of its groups as paths, such as `unison.count`. */
export const engineKeys = (): string[] => [
  'type',
  'engine',
  'amplitude',
  'oversample',
  ...Object.keys(GROUP_KEYS),
  ...Object.entries(GROUP_KEYS).flatMap(([group, keys]) => keys.map((key) => `${group}.${key}`)),
];

export type UnisonOptions = Partial<Omit<Unison, 'isEven'>>;

export interface EngineOptions extends OtherEngineOptions {
  type?: WaveType;
  /** Default `'blit'`. */
  engine?: EngineName;
  /**
   * `'native'` is as loud as `OscillatorNode` and has no DC. `'peak'` is the geometric wave from -1 to 1, DC kept.
   * `'power'` has an RMS of 0.5 at any type, duty and pitch.
   */
  amplitude?: (typeof AMPLITUDES)[number];
  /** Runs the engine at a multiple of the rate, for FM whose sidebands pass Nyquist. Default `'none'`. */
  oversample?: (typeof OVERSAMPLES)[number];
  unison?: UnisonOptions;
  blit?: BlitOptions;
}

export interface Settings extends OtherEngineSettings {
  type: WaveType;
  engine: EngineName;
  amplitude: (typeof AMPLITUDES)[number];
  oversample: (typeof OVERSAMPLES)[number];
  unison: Unison;
  blit: BlitSettings;
}

export function resolveUnison(options?: Partial<Unison>, base: Unison = { count: 1, spread: 20, width: 0 }): Unison {
  const {
    count = base.count,
    spread = base.spread,
    width = base.width,
  } = checkGroup('unison', options, GROUP_KEYS.unison);
  return {
    count: checkInteger('unison.count', count, 1, MAX_UNISON),
    spread: checkNumber('unison.spread', spread, 0, MAX_SPREAD_CENTS),
    width: checkNumber('unison.width', width, 0, 1),
  };
}

export function resolveSettings(options?: EngineOptions): Settings {
  const given = checkGroup('options', options);
  const { type = 'sine', engine = 'blit', amplitude = 'native', oversample = 'none' } = given;
  checkType(checkChoice('engine', engine, ENGINE_NAMES), checkChoice('type', type, WAVE_TYPES));
  for (const group of OPTION_GROUPS) if (given[group]) checkAbility(engine, 'groups', group, `the ${group} options`);
  return {
    type,
    engine,
    amplitude: checkChoice('amplitude', amplitude, AMPLITUDES),
    oversample: checkChoice('oversample', oversample, OVERSAMPLES),
    unison: resolveUnison(given.unison),
    blit: resolveBlit(given.blit),
    ...resolveOtherEngines(given),
  };
}

/** With the leak that Pekonen et al. use: c = 0.9992 at 44.1 kHz. */
export const RUNNING_LEAK_HZ = 5.6;

export const defaultLeakHz = ({ engine, blit }: Settings): number =>
  blit.integrator === 'table' ? ENGINES[engine].defaultLeakHz : RUNNING_LEAK_HZ;

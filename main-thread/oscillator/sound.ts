import { checkChoice, checkGroup, checkNumber, describe, warnUnknownKeys } from '../../worklet/settings/check.ts';
import { WAVE_KEYS } from '../../worklet/settings/custom-wave.ts';
import { checkAbility, checkType, OPTION_GROUPS } from '../../worklet/settings/engine-table.ts';
import {
  defaultLeakHz,
  type EngineOptions,
  engineKeys,
  resolveSettings,
  resolveUnison,
  type Settings,
} from '../../worklet/settings/oscillator.ts';
import { PARAM_NAMES, PARAMS, type ParamName } from '../../worklet/settings/params.ts';
import { WAVE_TYPES } from '../../worklet/settings/waves.ts';
import { type CheckedWave, type CustomWave, checkWave } from '../context/waves/store.ts';

/** What an oscillator sounds like, alone or as a synth's voice. */
export interface SoundOptions extends EngineOptions {
  /** A native `PeriodicWave`, or the arguments for one. It makes the type `'custom'`. */
  periodicWave?: CustomWave;
  /** Cents. */
  detune?: number;
  /** The share of a cycle that a square is high or a triangle rises, 0 to 1. */
  duty?: number;
  /** The integrator's corner in Hz. */
  leak?: number;
  /** Cycles added to the running phase. */
  phase?: number;
  /** From 0, the first of a custom wave's cycles, to 1, the last. */
  position?: number;
}

export interface AnalogOscillatorOptions extends SoundOptions, AudioNodeOptions {
  /** Hz. */
  frequency?: number;
  /** Hz. The phase restarts at this rate; 0 is off. */
  hardSyncFrequency?: number;
  /** Gives the node an input whose rising zero crossings restart the phase. */
  syncInput?: boolean;
}

export interface Sound {
  settings: Settings;
  wave: CheckedWave | undefined;
  /** Fixed when the node is made. */
  isStereo: boolean;
  /** The params that the options set. */
  values: Partial<Record<ParamName, number>>;
}

/** These are fixed when a node is made. */
export const FIXED_KEYS = ['engine', 'amplitude', 'oversample', ...OPTION_GROUPS] as const;
export const SOUND_KEYS = [
  ...FIXED_KEYS,
  'type',
  'periodicWave',
  'unison',
  'detune',
  'duty',
  'leak',
  'phase',
  'position',
];
const NODE_KEYS = [
  ...PARAM_NAMES,
  'periodicWave',
  'syncInput',
  'channelCount',
  'channelCountMode',
  'channelInterpretation',
  ...engineKeys(),
  ...WAVE_KEYS.map((key) => `periodicWave.${key}`),
];

/** Converts as the browser does for `OscillatorNode`: '440' is a number, and NaN is an error. */
export function toFinite(name: string, value: unknown, round = (x: number) => x): number {
  const number = typeof value === 'symbol' || typeof value === 'bigint' ? Number.NaN : Number(value);
  if (Number.isFinite(round(number))) return number;
  throw new TypeError(`${name} must be a finite number, but is ${describe(value)}.`);
}

function resolveValues(given: AnalogOscillatorOptions, { engine }: Settings, sampleRate: number): Sound['values'] {
  const values: Sound['values'] = {};
  for (const name of PARAM_NAMES) {
    const value = given[name];
    if (value === undefined) continue;
    // The specification clamps its own two params instead of refusing them.
    const isNative = name === 'frequency' || name === 'detune';
    values[name] = isNative
      ? toFinite(name, value, Math.fround)
      : checkNumber(name, value, ...PARAMS[name].range(sampleRate / 2));
    if (value !== PARAMS[name].defaultValue) checkAbility(engine, 'params', name, `${name}: ${value}`);
  }
  return values;
}

function resolveWave({ type, periodicWave }: SoundOptions): CheckedWave | undefined {
  if (type !== undefined) checkChoice('type', type, WAVE_TYPES);
  if (periodicWave !== undefined) return checkWave(periodicWave);
  if (type !== 'custom') return undefined;
  throw new DOMException(
    "The type 'custom' comes with a wave. Give periodicWave, or call setPeriodicWave.",
    'InvalidStateError',
  );
}

export function resolveSound(options: AnalogOscillatorOptions | undefined, sampleRate: number): Sound {
  const given = checkGroup('options', options);
  warnUnknownKeys("an oscillator's options", given, NODE_KEYS);
  const wave = resolveWave(given);
  const settings = resolveSettings(wave ? { ...given, type: 'custom' } : given);
  if (given.syncInput) checkAbility(settings.engine, 'params', 'hardSyncFrequency', 'syncInput');
  const values = { leak: defaultLeakHz(settings), ...resolveValues(given, settings, sampleRate) };
  return { settings, wave, isStereo: settings.unison.width > 0, values };
}

/** Throws if the changes ask for what is fixed once a node is made. */
export function checkFixed({ settings, isStereo }: Sound, changes: Omit<EngineOptions, 'type'>): void {
  const refuse = (message: string) => new DOMException(message, 'NotSupportedError');
  for (const key of FIXED_KEYS) {
    if (changes[key] === undefined) continue;
    const asked = resolveSettings({ engine: settings.engine, [key]: changes[key] })[key];
    if (JSON.stringify(asked) !== JSON.stringify(settings[key]))
      throw refuse(`${key} cannot change. Make a new node with it.`);
  }
  const { width } = resolveUnison(changes.unison, settings.unison);
  if (width > 0 && !isStereo)
    throw refuse(`unison.width cannot become ${width} on a mono node. Make the node with a width above 0.`);
}

/** Lays changes over a sound. The result's `values` are only those that changed. */
export function changeSound(sound: Sound, changes: AnalogOscillatorOptions, sampleRate: number): Sound {
  const { settings, isStereo } = sound;
  checkFixed(sound, changes);
  const keepsWave = changes.type === undefined && changes.periodicWave === undefined;
  const wave = keepsWave ? sound.wave : resolveWave(changes);
  const type = wave ? 'custom' : (changes.type ?? settings.type);
  checkType(settings.engine, type);
  const unison = resolveUnison(changes.unison, settings.unison);
  return {
    settings: { ...settings, type, unison },
    wave,
    isStereo,
    values: resolveValues(changes, settings, sampleRate),
  };
}

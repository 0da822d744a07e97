// Tone's names for waves, such as 'fatsquare4': a kind of source, a wave, and a count of partials.
import { checkInteger, checkNumber, describe } from '../../worklet/settings/check.ts';
import { MAX_COEFFICIENTS } from '../../worklet/settings/custom-wave.ts';
import { WAVE_TYPES, type WaveType } from '../../worklet/settings/waves.ts';
import { type CheckedWave, type CustomWave, checkWave } from '../context/waves/check-wave.ts';
import type { SoundOptions } from '../oscillator/sound.ts';

/** The level of partial k, as in the Web Audio specification. Tone's 'sine4' is four equal partials. */
const SERIES = {
  sine: () => 1,
  sawtooth: (k: number) => (k % 2 ? 2 : -2) / (k * Math.PI),
  square: (k: number) => (k % 2 ? 4 : 0) / (k * Math.PI),
  triangle: (k: number) => (k % 2 ? (k % 4 === 1 ? 8 : -8) : 0) / (k * Math.PI) ** 2,
};

export type PlainType = WaveType | `${keyof typeof SERIES}${number}`;
export type ToneWaveType = `${'' | 'fat' | 'fm' | 'am'}${PlainType}` | 'pulse' | 'pwm';
export type SourceType = 'oscillator' | 'fat' | 'fm' | 'am' | 'pulse' | 'pwm';

export interface Wave {
  type: ToneWaveType;
  /** The levels of the partials. Giving them without a type makes the wave `'custom'`. */
  partials: number[];
  /** Cuts the type's series off after this many partials. 0 is all of them. */
  partialCount: number;
  /** As on our nodes. It makes the wave `'custom'`, and keeps the kind of source, such as `'fat'`. */
  periodicWave?: CustomWave;
}

/** A voice keeps the wave as it was given, for `get`. This has what it held then, so that no `set` reads it again. */
const snapshots = new WeakMap<CustomWave, CheckedWave>();

function keepWave(given: CustomWave): CustomWave {
  const checked = checkWave(given);
  const kept = checked === given ? given : { ...given };
  snapshots.set(kept, checked);
  return kept;
}

export function parseType(type: ToneWaveType, name = 'type'): { source: SourceType; base: WaveType; count: number } {
  if (type === 'pulse' || type === 'pwm') return { source: type, base: 'square', count: 0 };
  const [, source = 'oscillator', base, count] = /^(fat|fm|am)?([a-z-]+)(\d*)$/.exec(String(type)) ?? [];
  if (count ? Object.hasOwn(SERIES, base) : WAVE_TYPES.includes(base as WaveType))
    return { source: source as SourceType, base: base as WaveType, count: Number(count) };
  const waves = WAVE_TYPES.map(describe).join(', ');
  const forms = 'It may follow "fat", "fm" or "am", and the first four may have a count of partials, as in "fatsine4"';
  throw new TypeError(`${name} must be "pulse", "pwm" or one of ${waves}, but is ${describe(type)}. ${forms}.`);
}

export const prefixOf = (source: SourceType): string => (['fat', 'fm', 'am'].includes(source) ? source : '');

const seriesOf = (base: WaveType, length: number) =>
  Array.from({ length }, (_, i) => SERIES[base as keyof typeof SERIES](i + 1));

/** A `periodicWave` outranks a named type, and that outranks partials. */
export function changeWave(before: Wave, changes: Partial<Wave>): Wave {
  const { type = before.type, partials: given = [], partialCount: asked } = changes;
  if (!Array.isArray(given)) throw new TypeError(`partials must be an array of numbers, but is ${describe(given)}.`);
  if (asked !== undefined) checkInteger('partialCount', asked, 0, MAX_COEFFICIENTS - 1);
  const { source, base, count } = parseType(type);
  const prefix = prefixOf(source);
  const keepsWave = base === 'custom' && given.length === 0;
  const kept = keepsWave ? before.periodicWave : undefined;
  // What `get` gave may come back with another type or with partials, which are then the change.
  const isOld = changes.periodicWave === before.periodicWave && !keepsWave;
  const periodicWave = changes.periodicWave === undefined || isOld ? kept : keepWave(changes.periodicWave);
  if (periodicWave) return { type: `${prefix}custom` as ToneWaveType, partials: [], partialCount: 0, periodicWave };
  if (source === 'pulse' || source === 'pwm') return { type, partials: [], partialCount: 0 };
  if (base === 'custom' || (changes.type === undefined && given.length > 0)) {
    const levels = given.length > 0 ? given : before.partials;
    // A count that came with other partials, as from `get`, is theirs.
    const length = (given.length > 0 && asked === before.partialCount ? 0 : asked) || levels.length;
    const partials = Array.from({ length }, (_, i) => checkNumber(`partials[${i}]`, levels[i] ?? 0));
    return { type: `${prefix}custom` as ToneWaveType, partials, partialCount: length };
  }
  const wanted = changes.type === undefined ? (asked ?? count) : count || (given.length > 0 ? 0 : (asked ?? 0));
  const partialCount =
    base in SERIES ? checkInteger(`The count in ${describe(type)}`, wanted, 0, MAX_COEFFICIENTS - 1) : 0;
  return {
    type: `${prefix}${base}${partialCount || ''}` as ToneWaveType,
    partials: seriesOf(base, partialCount),
    partialCount,
  };
}

/** The wave as an option for our nodes. */
export function waveOptions({ type, partials, periodicWave }: Wave): Pick<SoundOptions, 'type' | 'periodicWave'> {
  if (periodicWave) return { periodicWave: snapshots.get(periodicWave) ?? periodicWave };
  const { base, count } = parseType(type);
  return base === 'custom' || count > 0
    ? { periodicWave: { imag: [0, ...(partials.length ? partials : [0])] } }
    : { type: base };
}

/** The wave's first value at a phase in degrees, against its highest at 32 points, as Tone's LFO needs it. */
export function initialValueOf({ type, partials }: Wave, degrees: number): number {
  const { base, count } = parseType(type);
  const levels = base in SERIES && count === 0 ? seriesOf(base, base === 'sine' ? 1 : 2047) : partials;
  const at = (cycles: number) =>
    levels.reduce((sum, level, i) => sum + level * Math.sin(2 * Math.PI * (i + 1) * cycles), 0);
  const highest = Math.max(...Array.from({ length: 32 }, (_, i) => at(i / 32)));
  return Math.max(-1, Math.min(1, -at(degrees / 360) / highest)) || 0;
}

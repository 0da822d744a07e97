// The options for the rest of a synth's voice: its sub, its noise, its LFOs and its routes.
import { checkBoolean, checkChoice, checkGroup, checkInteger, checkNumber, describe } from './check.ts';
import { LFO_TYPES, ROUTE_SOURCES, ROUTE_TARGETS, type Route } from './routes.ts';

export const MAX_LEVEL = 4;
const MAX_AMOUNT = 128;

export interface SubSettings {
  type: 'square' | 'sine';
  /** Below the note. */
  octaves: 1 | 2;
  level: number;
}

export interface NoiseSettings {
  color: 'white' | 'pink';
  level: number;
}

export interface LfoSettings {
  type: (typeof LFO_TYPES)[number];
  /** Hz, up to 1,000. */
  frequency: number;
  /** A cycle's length at the synth's `tempo`, 0.02 to 1,024, in place of `frequency`. `null` or a new `frequency` ends that. */
  beats?: number | null;
  /** Where its cycle starts, 0 to 1. */
  phase?: number;
  /** Seconds from the note's start until it comes in. */
  delay: number;
  /** Whether each note starts it anew. Otherwise it runs freely, and all voices have the same. */
  retrigger: boolean;
}

const SUB: SubSettings = { type: 'square', octaves: 1, level: 1 };
const NOISE: NoiseSettings = { color: 'white', level: 1 };
const LFO: LfoSettings = { type: 'sine', frequency: 5, beats: null, phase: 0, delay: 0, retrigger: false };

export function resolveSub(options: Partial<SubSettings>, base = SUB): SubSettings {
  const given = checkGroup('sub', options, Object.keys(base));
  return {
    type: checkChoice('sub.type', given.type ?? base.type, ['square', 'sine']),
    octaves: checkChoice('sub.octaves', given.octaves ?? base.octaves, [1, 2]),
    level: checkNumber('sub.level', given.level ?? base.level, 0, MAX_LEVEL),
  };
}

export function resolveNoise(options: Partial<NoiseSettings>, base = NOISE): NoiseSettings {
  const given = checkGroup('noise', options, Object.keys(base));
  return {
    color: checkChoice('noise.color', given.color ?? base.color, ['white', 'pink']),
    level: checkNumber('noise.level', given.level ?? base.level, 0, MAX_LEVEL),
  };
}

function checkList<Item>(name: string, list: readonly Item[] | null, most: number): Item[] {
  if (list === null) return [];
  if (!Array.isArray(list)) throw new TypeError(`${name} must be an array, but is ${describe(list)}.`);
  checkInteger(`${name}.length`, list.length, 0, most);
  return Array.from(list);
}

/** Each is laid over the one in its place. */
export function resolveLfos(options: readonly Partial<LfoSettings>[] | null, bases: LfoSettings[]): LfoSettings[] {
  return checkList('lfos', options, 2).map((lfo, i) => {
    const name = `lfos[${i}]`;
    const base = bases[i] ?? LFO;
    const given = checkGroup(name, lfo, Object.keys(base));
    const type = (given.type as string) === 'saw' ? 'sawtooth' : (given.type ?? base.type);
    const { beats = given.frequency === undefined ? base.beats : null } = given;
    return {
      type: checkChoice(`${name}.type`, type, LFO_TYPES),
      frequency: checkNumber(`${name}.frequency`, given.frequency ?? base.frequency, 0, 1000),
      beats: beats === null ? null : checkNumber(`${name}.beats`, beats, 0.02, 1024),
      phase: checkNumber(`${name}.phase`, given.phase ?? base.phase, 0, 1),
      delay: checkNumber(`${name}.delay`, given.delay ?? base.delay, 0, 1000),
      retrigger: checkBoolean(`${name}.retrigger`, given.retrigger ?? base.retrigger),
    };
  });
}

export function resolveRoutes(options: readonly Route[] | null): Route[] {
  return checkList('modulation', options, 16).map((route, i) => {
    const name = `modulation[${i}]`;
    const { from, to, amount, via } = checkGroup(name, route, ['from', 'to', 'amount', 'via']);
    return {
      from: checkChoice(`${name}.from`, from, ROUTE_SOURCES),
      to: checkChoice(`${name}.to`, to, ROUTE_TARGETS),
      amount: checkNumber(`${name}.amount`, amount, -MAX_AMOUNT, MAX_AMOUNT),
      via: via === undefined ? via : checkChoice(`${name}.via`, via, ROUTE_SOURCES),
    };
  });
}

// The synth's own options and params, and their checked form.
import { checkBoolean, checkChoice, checkGroup, checkInteger, checkNumber } from '../core/check.ts';

const MAX_POLYPHONY = 256;
const MAX_SECONDS = 1000;
const FILTER_TYPES = ['lowpass', 'bandpass', 'highpass'] as const;

/** Times are in seconds. The attack is a line; decay and release are exponential, and end exactly on time. */
export interface EnvelopeSettings {
  attack: number;
  decay: number;
  /** 0 to 1. */
  sustain: number;
  release: number;
}

export type EnvelopeOptions = Partial<EnvelopeSettings>;

export type FilterType = (typeof FILTER_TYPES)[number];

export interface FilterSettings {
  type: FilterType;
  /** Resonance, 0.1 to 100. A low-pass or high-pass has this gain at its cutoff. */
  Q: number;
  /** How far its envelope raises the cutoff, -10 to 10. */
  octaves: number;
  /** Octaves of cutoff for each octave above middle C, -2 to 2. */
  keyTracking: number;
  envelope: EnvelopeSettings;
}

export interface MonoSettings {
  /** Whether overlapping notes share one envelope. */
  legato: boolean;
  /** Seconds to slide from one note to the next. */
  glide: number;
}

export interface FilterOptions extends Partial<Omit<FilterSettings, 'envelope'>> {
  /** The first value of `cutoff`, in Hz. */
  frequency?: number;
  envelope?: EnvelopeOptions;
}

export interface PlayOptions {
  /** 1 to 256. Default 32. */
  maxPolyphony?: number;
  envelope?: EnvelopeOptions;
  /** `null` removes it. */
  filter?: FilterOptions | null;
  /** One voice, with last-note priority. */
  mono?: boolean | Partial<MonoSettings>;
}

export interface PlaySettings {
  maxPolyphony: number;
  envelope: EnvelopeSettings;
  filter?: FilterSettings;
  mono?: MonoSettings;
}

const ENVELOPE: EnvelopeSettings = { attack: 0.005, decay: 0.1, sustain: 1, release: 0.1 };
const FILTER: FilterSettings = { type: 'lowpass', Q: Math.SQRT1_2, octaves: 0, keyTracking: 0, envelope: ENVELOPE };
const MONO: MonoSettings = { legato: true, glide: 0 };

function resolveEnvelope(name: string, options: EnvelopeOptions | undefined, base: EnvelopeSettings) {
  const given = checkGroup(name, options, Object.keys(base));
  const part = (key: keyof EnvelopeSettings, most = MAX_SECONDS) =>
    checkNumber(`${name}.${key}`, given[key] ?? base[key], 0, most);
  return { attack: part('attack'), decay: part('decay'), sustain: part('sustain', 1), release: part('release') };
}

export function resolveFilter(options: FilterOptions, base = FILTER): FilterSettings {
  const given = checkGroup('filter', options, [...Object.keys(base), 'frequency']);
  return {
    type: checkChoice('filter.type', given.type ?? base.type, FILTER_TYPES),
    Q: checkNumber('filter.Q', given.Q ?? base.Q, 0.1, 100),
    octaves: checkNumber('filter.octaves', given.octaves ?? base.octaves, -10, 10),
    keyTracking: checkNumber('filter.keyTracking', given.keyTracking ?? base.keyTracking, -2, 2),
    envelope: resolveEnvelope('filter.envelope', given.envelope, base.envelope),
  };
}

function resolveMono(options: true | Partial<MonoSettings>, base = MONO): MonoSettings {
  const { legato = base.legato, glide = base.glide } =
    options === true ? base : checkGroup('mono', options, Object.keys(base));
  return { legato: checkBoolean('mono.legato', legato), glide: checkNumber('mono.glide', glide, 0, MAX_SECONDS) };
}

/** What is left out stays as it is in `base`. */
export function resolvePlay(
  options: PlayOptions,
  base: PlaySettings = { maxPolyphony: 32, envelope: ENVELOPE },
): PlaySettings {
  const { maxPolyphony = base.maxPolyphony, filter, mono } = options;
  return {
    maxPolyphony: checkInteger('maxPolyphony', maxPolyphony, 1, MAX_POLYPHONY),
    envelope: resolveEnvelope('envelope', options.envelope, base.envelope),
    filter: filter === undefined ? base.filter : filter === null ? undefined : resolveFilter(filter, base.filter),
    mono: mono === undefined ? base.mono : mono === false ? undefined : resolveMono(mono, base.mono),
  };
}

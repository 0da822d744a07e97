// The synth's own options and params, and their checked form.
import { MAX_POOL_VOICES } from '../dsp/limits.ts';
import { checkBoolean, checkChoice, checkGroup, checkInteger, checkNumber } from './check.ts';
import type { Settings } from './oscillator.ts';
import type { Route } from './routes.ts';
import { resolveTuning, type Tuning } from './tuning.ts';
import {
  type LfoSettings,
  type NoiseSettings,
  resolveLfos,
  resolveNoise,
  resolveRoutes,
  resolveSub,
  type SubSettings,
} from './voice.ts';
import type { Wavetable } from './wavetable.ts';

/** Bounds an oscillator's notes times its unison count and its oversampling. */
export const MAX_DELAY_LOOPS = MAX_POOL_VOICES;
const MAX_POLYPHONY = 256;
const MAX_SECONDS = 1000;
const MAX_FM_INDEX = 100;
const FILTER_TYPES = ['lowpass', 'bandpass', 'highpass', 'notch', 'ladder'] as const;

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
  /** Decibels for each octave. */
  slope: 12 | 24 | 48;
  /** Resonance, 0.1 to 100. A low-pass or high-pass has this gain at its cutoff. */
  Q: number;
  /** The ladder has these two in place of `slope` and `Q`. Above a resonance of 1, up to 1.2, it sings by itself. */
  resonance?: number;
  /** Decibels into its saturator, 0 to 24. */
  drive?: number;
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
  /** `null` removes either of these. */
  sub?: Partial<SubSettings> | null;
  noise?: Partial<NoiseSettings> | null;
  /** Radians by which `oscillator2` moves the first oscillator's phase, 0 to 100. */
  fmIndex?: number;
  /** Seconds by which each note's FM lags, 0 to 0.01. The timbre then varies with the key. */
  fmDelay?: number;
  /** Up to two. */
  lfos?: readonly Partial<LfoSettings>[] | null;
  /** Up to 16 routes, which take the place of all earlier ones. */
  modulation?: readonly Route[] | null;
  /** Whether MIDI is read as MPE. */
  mpe?: boolean;
  /** Beats a minute, 1 to 1,000, for the LFOs that have `beats`. Default 120. */
  tempo?: number;
  /** `null` goes back to equal temperament. */
  tuning?: Partial<Tuning> | null;
}

export interface PlaySettings {
  maxPolyphony: number;
  envelope: EnvelopeSettings;
  filter?: FilterSettings;
  mono?: MonoSettings;
  sub?: SubSettings;
  noise?: NoiseSettings;
  fmIndex: number;
  fmDelay: number;
  lfos: LfoSettings[];
  modulation: Route[];
  mpe: boolean;
  tempo?: number;
  /** The bridge copies it when it is another object, so never change one in place. */
  tuning?: Tuning;
}

export const PLAY_KEYS = [
  'maxPolyphony',
  'envelope',
  'filter',
  'mono',
  'sub',
  'noise',
  'fmIndex',
  'fmDelay',
  'lfos',
  'modulation',
  'mpe',
  'tempo',
  'tuning',
];

/** One of a voice's two oscillators. The first takes its duty, leak, sync and pitch from the synth's params. */
export interface PartSettings extends Settings {
  /** The same for parts that the same engines can play. */
  build: string;
  /** A custom wave's name in the store, and its table once the audio thread has found it. */
  waveId?: string;
  wavetable?: Wavetable;
  level: number;
  phase: number;
  semitones: number;
  detune: number;
  duty: number;
  leak: number;
  hardSyncRatio: number;
  position?: number;
  randomPhase?: boolean;
}

/** With `curves`, for the attack, the decay and the release, the envelope is Tone's. */
export interface ShapeSettings extends EnvelopeSettings {
  curves?: ('linear' | 'exponential' | number[])[];
}

/** Tone's filter is a chain of equal `sections`, with a `gain` in dB, whose envelope has an `exponent`. */
export interface ChainSettings extends Omit<FilterSettings, 'type'> {
  type: FilterType | 'allpass' | 'peaking' | 'lowshelf' | 'highshelf';
  envelope: ShapeSettings;
  sections?: number;
  gain?: number;
  exponent?: number;
}

/** What the second oscillator moves in the first. For `'frequency'`, `fmIndex` is the swing over the pitch. */
export type Coupling = 'phase' | 'frequency' | 'amplitude';

/** All that the audio thread knows of a patch. The last three are for the Tone classes and the plugin. */
export interface SynthSettings extends Omit<PlaySettings, 'filter'> {
  oscillator: PartSettings;
  oscillator2?: PartSettings;
  envelope: ShapeSettings;
  filter?: ChainSettings;
  coupling?: Coupling;
  isPaired?: boolean;
  bendRange?: number;
}

const ENVELOPE: EnvelopeSettings = { attack: 0.005, decay: 0.1, sustain: 1, release: 0.1 };
const FILTER: FilterSettings = {
  type: 'lowpass',
  slope: 12,
  Q: Math.SQRT1_2,
  octaves: 0,
  keyTracking: 0,
  envelope: ENVELOPE,
};
const MONO: MonoSettings = { legato: true, glide: 0 };

function resolveEnvelope(name: string, options: EnvelopeOptions | undefined, base: EnvelopeSettings) {
  const given = checkGroup(name, options, Object.keys(base));
  const part = (key: keyof EnvelopeSettings, most = MAX_SECONDS) =>
    checkNumber(`${name}.${key}`, given[key] ?? base[key], 0, most);
  return { attack: part('attack'), decay: part('decay'), sustain: part('sustain', 1), release: part('release') };
}

export function resolveFilter(options: FilterOptions, base = FILTER): FilterSettings {
  const given = checkGroup('filter', options, [...Object.keys(FILTER), 'frequency', 'resonance', 'drive']);
  const { resonance = base.resonance, drive = base.drive } = given;
  return {
    ...(resonance !== undefined && { resonance: checkNumber('filter.resonance', resonance, 0, 1.2) }),
    ...(drive !== undefined && { drive: checkNumber('filter.drive', drive, 0, 24) }),
    type: checkChoice('filter.type', given.type ?? base.type, FILTER_TYPES),
    slope: checkChoice('filter.slope', given.slope ?? base.slope, [12, 24, 48]),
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

const PLAY: PlaySettings = {
  maxPolyphony: 32,
  envelope: ENVELOPE,
  fmIndex: 0,
  fmDelay: 0,
  lfos: [],
  modulation: [],
  mpe: false,
};

/** A part that is left out stays as it was, and one that is `null` goes. */
export const resolvePart = <Options, Part>(
  given: Options | null | undefined,
  base: Part | undefined,
  resolve: (given: Options, base?: Part) => Part,
): Part | undefined => (given === undefined ? base : given === null ? undefined : resolve(given, base));

/** What is left out stays as it is in `base`. */
export function resolvePlay(options: PlayOptions, base = PLAY): PlaySettings {
  const { maxPolyphony = base.maxPolyphony, fmIndex = base.fmIndex, mpe = base.mpe, mono, lfos, modulation } = options;
  return {
    maxPolyphony: checkInteger('maxPolyphony', maxPolyphony, 1, MAX_POLYPHONY),
    envelope: resolveEnvelope('envelope', options.envelope, base.envelope),
    filter: resolvePart(options.filter, base.filter, resolveFilter),
    mono: mono === undefined ? base.mono : mono === false ? undefined : resolveMono(mono, base.mono),
    sub: resolvePart(options.sub, base.sub, resolveSub),
    noise: resolvePart(options.noise, base.noise, resolveNoise),
    fmIndex: checkNumber('fmIndex', fmIndex, 0, MAX_FM_INDEX),
    fmDelay: checkNumber('fmDelay', options.fmDelay ?? base.fmDelay, 0, 0.01),
    lfos: lfos === undefined ? base.lfos : resolveLfos(lfos, base.lfos),
    modulation: modulation === undefined ? base.modulation : resolveRoutes(modulation),
    mpe: checkBoolean('mpe', mpe),
    tempo: checkNumber('tempo', options.tempo ?? base.tempo ?? 120, 1, 1000),
    tuning: resolvePart(options.tuning, base.tuning, resolveTuning),
  };
}

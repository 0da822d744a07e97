// Random programs for an oscillator and for a synth. Each is plain data, and depends only on its seed.
import { createRandom } from '../common/random.ts';
import { FORMS } from '../settings/choices.ts';
import { ENGINE_NAMES, ENGINES } from '../settings/engine-table.ts';
import { LFO_TYPES, ROUTE_SOURCES, ROUTE_TARGETS } from '../settings/routes.ts';
import { createWavetable } from '../tables/wavetable.ts';
import { midi, off, on, type PartOptions, type Patch } from './perform.ts';

export const PROGRAM_FRAMES = 6144;

/** From `frame` on, a param swings by `depth` round `centre`, once in `periodFrames`. */
export interface Stretch {
  frame: number;
  centre: number;
  depth: number;
  periodFrames: number;
}

export const held = (centre: number, frame = 0): Stretch => ({ frame, centre, depth: 0, periodFrames: 1 });

interface Timing {
  rate: number;
  block: number;
  outputs: number;
  params: Record<string, Stretch[]>;
}

export interface OscillatorProgram extends Timing {
  options: PartOptions;
  /** Each sets the wave and the unison, or starts the oscillator again. */
  changes: { frame: number; part?: PartOptions }[];
}

export interface SynthProgram extends Timing {
  patch: Patch;
  events: number[][];
  changes: { frame: number; patch: Patch }[];
}

const WAVETABLES = [
  [0, 1, 0.5],
  [0, 0.2, -1, 0, 0.4, 0.3, 0, 0.1],
].map((imag) => createWavetable({ imag }));
WAVETABLES.push(
  createWavetable({
    cycles: [
      [0, 1, 0, -1, 0, 0],
      [1, 1, 1, -1, -1, -1],
      [0, 1, 2, 3, 4, 5],
    ],
  }),
);

const ROUTE_DEPTHS = { cutoff: 3, pitch: 7, pitch2: 7, fmIndex: 3, hardSyncRatio: 2 };

export class Dice {
  private readonly random: () => number;

  constructor(seed: number) {
    this.random = createRandom(seed);
  }

  between = (low: number, high: number): number => low + (high - low) * this.random();
  /** As likely in each octave. */
  spread = (low: number, high: number): number => low * (high / low) ** this.random();
  whole = (low: number, high: number): number => Math.floor(this.between(low, high + 1));
  chance = (share: number): boolean => this.random() < share;
  pick = <Item>(items: readonly Item[]): Item => items[this.whole(0, items.length - 1)];
  several = <Item>(least: number, most: number, make: (index: number) => Item): Item[] =>
    Array.from({ length: this.whole(least, most) }, (_, index) => make(index));
  /** In order. */
  frames = (most: number): number[] =>
    this.several(0, most, () => this.whole(1, PROGRAM_FRAMES - 1000)).sort((a, b) => a - b);
}

function engineGroups(dice: Dice, engine: string) {
  if (engine === 'dsf') return { dsf: { rolloff: dice.pick([1, 0.9, 0.5]) } };
  if (engine === 'waveguide') return { waveguide: { form: dice.pick(FORMS), decay: dice.pick([Infinity, 0.1]) } };
  if (engine === 'blit') {
    const integrator = dice.pick(['table', 'table', 'table', 'leaky', 'second-order']);
    return { blit: { integrator, kernel: dice.chance(0.15) ? 'blackman-sinc' : 'default' } };
  }
  if (engine !== 'delay-loop') return {};
  const loss = dice.chance(0.3) ? { decay: 0.5, trebleDecay: 0.05, excitation: dice.pick(['impulse', 'noise']) } : {};
  return { loop: { order: dice.pick([1, 2]), legato: dice.pick([0, 0, 0.02]), restore: dice.chance(0.7), ...loss } };
}

function randomTimbre(dice: Dice, engine: string) {
  const type = dice.chance(0.2) ? 'sine' : dice.pick(ENGINES[engine].types);
  const count = dice.pick([1, 1, 1, 2, 3, 5]);
  const unison = { count, spread: dice.between(0, 60), width: dice.pick([0, 0, 0.7]) };
  return { type, unison, wavetable: type === 'custom' ? dice.pick(WAVETABLES) : undefined };
}

function randomPart(dice: Dice): PartOptions {
  const engine = dice.chance(0.4) ? 'blit' : dice.pick(ENGINE_NAMES);
  return {
    engine,
    amplitude: dice.pick(['native', 'native', 'peak', 'power']),
    oversample: dice.pick(['none', 'none', 'none', 'none', '2x', '4x']),
    ...engineGroups(dice, engine),
    ...randomTimbre(dice, engine),
  };
}

/** Holds, jumps, slow sweeps and audio-rate ones, all within a range. Some stretches rest at the default. */
function randomParam(dice: Dice, rest: number, low: number, high: number): Stretch[] {
  const isUsed = dice.chance(0.5);
  return [0, ...(isUsed ? dice.frames(2) : [])].map((frame) => {
    if (!isUsed || dice.chance(0.3)) return held(rest, frame);
    const centre = dice.between(low, high);
    const depth = dice.chance(0.5) ? dice.spread(0.01, 1) * Math.min(centre - low, high - centre) : 0;
    return { frame, centre, depth, periodFrames: dice.spread(60, 20000) };
  });
}

const randomTiming = (dice: Dice) => ({
  rate: dice.pick([44100, 48000]),
  block: dice.pick([128, 128, 128, 48, 256]),
  outputs: dice.pick([1, 2]),
});

export function oscillatorProgram(seed: number): OscillatorProgram {
  const dice = new Dice(seed);
  const options = randomPart(dice);
  const hertz = dice.spread(40, 4000);
  const params = {
    frequency: randomParam(dice, hertz, dice.chance(0.2) ? -hertz : hertz / 2, 2 * hertz),
    detune: randomParam(dice, 0, -700, 700),
    duty: randomParam(dice, 0.5, 0, 1),
    leak: randomParam(dice, 0, 0, 40),
    phase: randomParam(dice, 0, -1, 1),
    position: randomParam(dice, 0, 0, 1),
    hardSyncFrequency: randomParam(dice, 0, hertz / 4, hertz),
  };
  const syncInput = [{ frame: 0, centre: 0, depth: 1, periodFrames: dice.spread(40, 900) }];
  const isPlugged = options.engine === 'blit' && dice.chance(0.15);
  const able = Object.entries(params).filter(([name]) => ENGINES[options.engine].params.includes(name));
  return {
    ...randomTiming(dice),
    options,
    params: { ...Object.fromEntries(able), ...(isPlugged ? { syncInput } : {}) },
    changes: dice
      .frames(2)
      .map((frame) => ({ frame, part: dice.chance(0.8) ? randomTimbre(dice, options.engine) : undefined })),
  };
}

const randomEnvelope = (dice: Dice) => ({
  attack: dice.pick([0, 0.002, 0.02]),
  decay: dice.spread(0.005, 0.2),
  sustain: dice.between(0.2, 1),
  release: dice.pick([0, 0.01, 0.1]),
});

const randomFilter = (dice: Dice) => ({
  type: dice.pick(['lowpass', 'lowpass', 'bandpass', 'highpass', 'notch', 'ladder']),
  resonance: 0.7,
  drive: 9,
  slope: dice.pick([12, 24, 48]),
  Q: dice.spread(0.3, 10),
  octaves: dice.pick([0, dice.between(-2, 4)]),
  keyTracking: dice.pick([0, 1]),
  envelope: randomEnvelope(dice),
});

function randomSecondPart(dice: Dice): PartOptions {
  const part = dice.chance(0.3) ? { engine: 'blit' } : randomPart(dice);
  const hardSyncRatio = part.engine === 'blit' && dice.chance(0.25) ? dice.between(1, 4) : 0;
  const semitones = dice.pick([0, 12, -12, 7, dice.between(-12, 30)]);
  return { ...part, hardSyncRatio, semitones, level: dice.pick([0, 0.5, 1]), duty: dice.pick([0.5, 0.2]) };
}

function randomModulation(dice: Dice): Patch {
  const lfos = dice.several(2, 2, () => ({
    type: dice.pick(LFO_TYPES),
    frequency: dice.spread(2, 200),
    delay: dice.pick([0, 0, 0.02]),
    retrigger: dice.chance(0.5),
  }));
  const modulation = dice.several(0, 3, () => {
    const to = dice.pick(ROUTE_TARGETS);
    const from = dice.chance(0.4) ? 'lfo1' : dice.pick(ROUTE_SOURCES);
    const via = dice.chance(0.2) ? dice.pick(ROUTE_SOURCES) : undefined;
    return { from, via, to, amount: dice.between(-1, 1) * (ROUTE_DEPTHS[to] ?? 0.4) };
  });
  return { lfos, modulation };
}

/** Each makes one group of a patch's options. */
const PATCH_GROUPS: ((dice: Dice) => Patch)[] = [
  (dice) => ({ oscillator: { ...randomPart(dice), phase: dice.pick([0, dice.between(0, 1)]) } }),
  (dice) => ({ oscillator2: dice.chance(0.6) ? randomSecondPart(dice) : null }),
  (dice) => ({ fmIndex: dice.chance(0.5) ? dice.spread(0.2, 5) : 0, fmDelay: dice.pick([0, 0, 0.001]) }),
  (dice) => ({ filter: dice.chance(0.5) ? randomFilter(dice) : null }),
  (dice) => ({
    sub: dice.chance(0.2) ? { type: dice.pick(['sine', 'square']), octaves: dice.pick([1, 2]) } : null,
    noise: dice.chance(0.2) ? { color: dice.pick(['white', 'pink']), level: 0.2 } : null,
  }),
  (dice) => ({
    envelope: randomEnvelope(dice),
    maxPolyphony: dice.whole(1, 5),
    mono: dice.chance(0.2) && { legato: dice.chance(0.5), glide: dice.pick([0, 0.03]) },
  }),
  randomModulation,
];

function randomEvents(dice: Dice): number[][] {
  const notes = dice.several(1, 5, (index) => {
    const [start, key] = [dice.between(0, index ? PROGRAM_FRAMES / 2 : 200), dice.whole(36, 96)];
    return [on(start, key, dice.between(0.3, 1)), off(start + dice.between(1000, PROGRAM_FRAMES), key)];
  });
  const bends = dice.frames(1).map((frame) => midi(frame, 0xe0, 0, dice.whole(0, 127)));
  const wheels = dice.frames(1).map((frame) => midi(frame, 0xb0, 1, dice.whole(0, 127)));
  return [...notes.flat(), ...bends, ...wheels];
}

export function synthProgram(seed: number): SynthProgram {
  const dice = new Dice(seed);
  const patch: Patch = Object.assign({}, ...PATCH_GROUPS.map((group) => group(dice)));
  let latest = patch;
  const changes = dice.frames(3).map((frame) => {
    latest = { ...latest, ...dice.pick(PATCH_GROUPS)(dice), ...dice.pick(PATCH_GROUPS)(dice) };
    return { frame, patch: latest };
  });
  const params = {
    detune: randomParam(dice, 0, -700, 700),
    duty: randomParam(dice, 0.5, 0, 1),
    leak: randomParam(dice, 0, 0, 40),
    cutoff: randomParam(dice, 1000, 100, 8000),
    hardSyncRatio: randomParam(dice, 0, 1, 5),
  };
  return { ...randomTiming(dice), patch, changes, params, events: randomEvents(dice) };
}

// Wavetables and recordings made by formula, as the samples of a file.
import { createRandom } from '../common/random.ts';

type Wave = (phase: number) => number;
/** Makes cycle `n` of a table, which lies at `position` from 0 to 1. */
type Table = (position: number, n: number, random: () => number) => Wave;

const sine = (phase: number) => Math.sin(2 * Math.PI * phase);
const saw = (phase: number) => 2 * (phase % 1) - 1;
const pulse = (phase: number, duty = 0.5) => (phase % 1 < duty ? 1 : -1);
const triangle = (phase: number) => 1 - 2 * Math.abs(saw(phase + 0.25));
const SHAPES: Wave[] = [sine, triangle, saw, pulse, (p) => saw(p + 0.5), (p) => pulse(p, 0.25), (p) => sine(p) ** 3];

/** The sum of `count` partials, each given as a level and a phase. */
function partials(count: number, partial: (k: number) => number[]): Wave {
  const terms = Array.from({ length: count }, (_, i) => partial(i + 1));
  return (p) => terms.reduce((sum, [level, phase], i) => sum + level * sine((i + 1) * p + phase), 0) / 2;
}

export const TABLES: Record<string, Table> = {
  'sine to saw': (t) => (p) => (1 - t) * sine(p) + t * saw(p + 0.5),
  'saw to square': (t) => (p) => (t - 1) * saw(p) + t * pulse(p),
  'opening filter': (t) => partials(16, (k) => [Math.exp(-k / (1 + 20 * t)) / k, 0]),
  'moving formant': (t) => partials(16, (k) => [Math.exp(-((k - 2 - 10 * t) ** 2) / 8) / 3, 0]),
  'pulse width': (t) => (p) => pulse(p, 0.5 + 0.45 * t),
  'hard sync': (t) => (p) => saw(p * (1 + 2.5 * t)),
  FM: (t) => (p) => sine(p + t * sine(2 * p)),
  wavefolder: (t) => (p) => sine((0.25 + 1.5 * t) * sine(p)),
  'fading sine': (t) => (p) => (1 - 0.9 * t) * sine(p),
  'rising harmonic': (_, n) => (p) => sine((1 + (n % 32)) * p),
  'basic shapes': (_, n) => SHAPES[n % SHAPES.length],
  'unrelated phases': (_, __, random) => partials(12, (k) => [random() / k, random()]),
  'unrelated and bright': (_, __, random) => partials(100, (k) => [random() / k, random()]),
  'shuffled shapes': (_, __, random) => SHAPES[Math.floor(random() * SHAPES.length)],
  'unrelated levels': (_, __, random) => partials(12, (k) => [(2 * random() - 1) / k, 0]),
  'unrelated raw saws': (_, __, random) => {
    const ratio = 1 + 6 * random();
    return (p) => saw(p * ratio);
  },
  'identical saws': () => saw,
  'identical sines': () => sine,
  'identical squares': () => pulse,
  'even partials, morphing': (t) => partials(12, (k) => [k % 2 ? 0 : Math.exp(-k / (2 + 20 * t)), 0]),
  'even partials, unrelated': (_, __, random) => partials(12, (k) => [k % 2 ? 0 : random() / k, random()]),
  'even partials, raw': (t) => (p) => (t - 1) * saw(2 * p) + t * pulse(2 * p),
};

export const SINGLE_CYCLES: Record<string, Wave> = {
  ...Object.fromEntries(SHAPES.map((wave, i) => [`shape ${i}`, wave])),
  'narrow pulse': (p) => pulse(p, 0.03),
  'synced saw': (p) => saw(3.3 * p),
  organ: (p) => (sine(p) + sine(2 * p) + sine(4 * p) + sine(8 * p)) / 4,
  'strong octave': (p) => 0.1 * sine(p) + 0.8 * sine(2 * p),
  ...Object.fromEntries([2, 7, 16, 33, 64].map((k) => [`harmonic ${k}`, (p) => sine(k * p)])),
};

/** As a 16-bit file would hold it. */
export const sampled = (length: number, wave: (i: number) => number) =>
  Float32Array.from({ length }, (_, i) => Math.round(0.8 * 32768 * wave(i)) / 32768);

export function makeTable(table: Table, count: number, length: number, seed = 1): Float32Array {
  const random = createRandom(seed);
  const waves = Array.from({ length: count }, (_, n) => table(n / Math.max(1, count - 1), n, random));
  return sampled(count * length, (i) => waves[Math.floor(i / length)]((i % length) / length));
}

/** Each takes a pitch in cycles a sample. */
export const RECORDINGS: Record<string, (pitch: number, random: () => number) => (i: number) => number> = {
  sine: (pitch) => (i) => sine(pitch * i),
  saw: (pitch) => (i) => saw(pitch * i),
  'plucked note': (pitch, random) => (i) =>
    Math.exp(-i / 20000) * (0.6 * sine(pitch * i) + 0.3 * sine(2.002 * pitch * i)) + 0.002 * random(),
  vibrato: (pitch) => (i) => triangle(pitch * (i + 20 * sine(i / 8000))),
  'white noise': (_, random) => () => 2 * random() - 1,
  rumble: (_, random) => {
    let level = 0;
    return () => {
      level = 0.99 * level + 0.05 * (random() - 0.5);
      return level;
    };
  },
};

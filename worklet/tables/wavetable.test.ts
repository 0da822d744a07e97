import { expect, test } from 'vitest';
import { createRandom } from '../common/random.ts';
import { MAX_COEFFICIENTS } from '../settings/custom-wave.ts';
import { minus, peak, pianoKeys, RATE, rms, sine } from '../testing/measure.ts';
import { aliasOf, render, spectrumOf } from '../testing/render.ts';
import { aliasLevel, partialError } from './analysis/spectrum.ts';
import { createWavetable } from './wavetable.ts';

const series = (length, term) => Float32Array.from({ length }, (_, k) => (k === 0 ? 0 : term(k)));
const tables = {
  sawtooth: createWavetable({ imag: series(MAX_COEFFICIENTS, (k) => (-1) ** (k + 1) / k) }),
  impulse: createWavetable({ real: series(8192, () => 1) }),
};

test.each(Object.keys(tables))('a %s from coefficients is clean and has all its partials to 20 kHz', (type) => {
  for (const frequency of pianoKeys(3)) {
    const tone = spectrumOf({ wavetable: tables[type], frequency });
    expect(aliasLevel(tone, frequency)).toBeLessThan(-105);
    expect(partialError(tone, frequency, { type })).toBeLessThan(0.01);
  }
});

test('coefficients mean what the specification says, and phase applies', () => {
  const wavetable = createWavetable({ real: [9, 0, 0.5], imag: [9, 2, 0], disableNormalization: true });
  const x = render({ wavetable, frequency: 100, phase: 0.25 }, { length: 480 });
  const angle = (i) => 2 * Math.PI * (i / 480 + 0.25);
  expect(peak(x.map((value, i) => value - 2 * Math.sin(angle(i)) - 0.5 * Math.cos(2 * angle(i))))).toBeLessThan(1e-5);
  const normalized = createWavetable({ real: [9, 0, 0.5], imag: [9, 2, 0] });
  expect(peak(render({ wavetable: normalized, frequency: 10 }))).toBeCloseTo(1, 4);
});

test('a random wave is clean, however steeply its partials fall', () => {
  const random = createRandom(1);
  for (const slope of [0, 0.5, 1, 2, 4]) {
    const terms = () => series(2048, (k) => (2 * random() - 1) / k ** slope);
    const wavetable = createWavetable({ real: terms(), imag: terms() });
    for (const frequency of pianoKeys(17)) {
      expect(aliasOf({ wavetable, frequency }, frequency)).toBeLessThan(slope < 2 ? -105 : -125);
    }
  }
});

test('partials that browsers drop play at the lowest pitches, within full scale', () => {
  for (const low of [0, 1e-9, 1]) {
    const wavetable = createWavetable({ imag: series(6001, (k) => (k === 1 ? low : k === 6000 ? 1 : 0)) });
    expect(peak(render({ wavetable, frequency: 1 }, { length: RATE }))).toBeCloseTo(1, 1);
    expect(peak(render({ wavetable, frequency: 100 }, { length: 480 }))).toBeCloseTo(low ? 1 : 0, 4);
  }
});

test('a partial fades out as the pitch carries it to Nyquist', () => {
  const wavetable = createWavetable({ imag: series(11, (k) => (k === 10 ? 1 : 0)) });
  const x = render({ wavetable, frequency: (t) => 1900 + 600 * t }, { length: RATE });
  const levels = Array.from({ length: 100 }, (_, i) => rms(x.subarray(480 * i, 480 * (i + 1))));
  expect(levels[0]).toBeCloseTo(Math.SQRT1_2, 2);
  expect(levels[99]).toBe(0);
  expect(peak(minus(levels.slice(1), levels))).toBeLessThan(0.04);
});

test('hard sync is band-limited on a custom wave', () => {
  const wavetable = createWavetable({ imag: [0, 1, 0.5, 0.3] });
  expect(aliasOf({ wavetable, frequency: 700, hardSyncFrequency: 220.5 }, 220.5)).toBeLessThan(-85);
});

test('all-zero coefficients give silence', () => {
  expect(peak(render({ wavetable: createWavetable({ real: [0, 0] }) }, { length: 256 }))).toBe(0);
});

test.each([
  [{ real: [0] }, /2 to 16384 coefficients, but holds 1/],
  [{ real: new Float32Array(16385) }, /but holds 16385/],
  [{ real: [0, 1], imag: [0, 1, 2] }, /same length, but hold 2 and 3/],
  [{ imag: [0, Number.NaN] }, /imag\[1\] must be a number .* but is NaN/],
  [{ imag: 'abc' }, /imag must be an array of numbers, but is "abc"/],
])('bad coefficients are refused by name (%#)', (wave, message) => {
  expect(() => createWavetable(wave)).toThrow(message);
});

test('a bright wave stays clean under FM and phase modulation', () => {
  const base = 311.127;
  const wavetable = tables.sawtooth;
  expect(aliasOf({ wavetable, frequency: sine(base, 1500, 2 * base) }, base)).toBeLessThan(-100);
  expect(aliasOf({ wavetable, frequency: 2 * base, phase: sine(base, 0.1) }, base)).toBeLessThan(-100);
});

test('the treble is back soon after a jump down, and a jump of the phase does not drop it', () => {
  const wavetable = createWavetable({ imag: series(33, (k) => (k === 32 ? 1 : 0)) });
  const x = render({ wavetable, frequency: (_, frame) => (frame < 1000 ? 2000 : 55) }, { length: 1500 });
  expect(peak(x.subarray(1100, 1150))).toBeGreaterThan(0.95);
  const play = (phase) => render({ wavetable, frequency: 55, phase }, { length: 400 });
  expect(
    peak(
      minus(
        play((_, frame) => (frame < 200 ? 0 : 1 / 32)),
        play(0),
      ),
    ),
  ).toBeLessThan(1e-4);
});

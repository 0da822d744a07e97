import { describe, expect, test } from 'vitest';
import { aliasLevel, amplitudeAt, partialError } from '../../../tables/analysis/spectrum.ts';
import {
  fourierTerms,
  IDEAL,
  idealTerms,
  mean,
  minus,
  peak,
  pianoKeys,
  RATE,
  rms,
  sine,
} from '../../../testing/measure.ts';
import { bandLevel, decibels, render, spectrumOf } from '../../../testing/render.ts';

const WAVES = [
  ['impulse', 0.5],
  ['bipolar-impulse', 0.5],
  ['bipolar-impulse', 0.2],
  ['sawtooth', 0.5],
  ['square', 0.5],
  ['square', 0.25],
  ['triangle', 0.5],
  ['triangle', 0.1],
];

describe.each(['sincm', 'dsf', 'additive'])('%s', (engine) => {
  test.each(WAVES)('a steady %s of duty %f has no alias, and all its partials', (type, duty) => {
    for (const frequency of pianoKeys(12, 48)) {
      const tone = spectrumOf({ engine, type, duty, frequency, leak: 1 });
      expect(aliasLevel(tone, frequency)).toBeLessThan(-140);
      expect(partialError(tone, frequency, { type, duty })).toBeLessThan(type === 'triangle' ? 0.8 : 0.4);
    }
  });

  test.each(['sawtooth', 'square', 'triangle'])(
    'a %s has no thump at the start, at any duty, leak or phase',
    (type) => {
      for (const [frequency, duty, leak] of [
        [30, 0.5, 1],
        [3000, 0.2, 1],
        [200, 0, 50],
        [200, 0.99, 0],
      ]) {
        const x = render({ engine, type, frequency, duty, leak, phase: 0.37 }, { length: 9600 });
        expect(peak(minus(x.subarray(-4800), x))).toBeLessThan(1e-5);
      }
      const x = render({ engine, type, frequency: 200, duty: 0.2, amplitude: 'peak' }, { length: 240 });
      expect(
        peak(
          minus(
            fourierTerms(x, 1, 8),
            idealTerms((phase) => IDEAL[type](phase, 0.2), 1, 8),
          ),
        ),
      ).toBeLessThan(0.01);
    },
  );

  test.each(['sawtooth', 'square', 'triangle'])('a %s stays in place under vibrato, a glide and PWM', (type) => {
    for (const patch of [
      { frequency: 1000, detune: sine(6, 100) },
      { frequency: (t) => 4000 / 32 ** t },
      { frequency: 220, duty: sine(3, 0.45, 0.5) },
    ]) {
      const [x, reference] = [{ engine, leak: 1 }, {}].map((which) =>
        render({ type, ...patch, ...which }, { length: RATE }),
      );
      expect(Math.abs(decibels(rms(x) / rms(reference)))).toBeLessThan(0.2);
      expect(peak(x)).toBeLessThan(peak(reference) + 0.3);
      expect(Math.abs(mean(x))).toBeLessThan(0.01);
    }
  });

  test('an even whole period puts no partial on Nyquist, and the singular points are exact', () => {
    const x = render({ engine, type: 'impulse', frequency: 3000 }, { length: 64 });
    expect(Math.abs(mean(x.map((value, i) => (i % 2 ? -value : value))))).toBeLessThan(1e-7);
    expect(x[16]).toBeCloseTo(14 / 16, 1);
  });
});

test('the closed forms equal the sum that they stand for', () => {
  // The 19th partial lies a whole spacing below Nyquist, where it has not begun to fade.
  const frequency = 1200;
  const partial = (k, i, duty) =>
    Math.cos((2 * Math.PI * k * frequency * i) / RATE) - Math.cos(2 * Math.PI * k * ((frequency * i) / RATE - duty));
  for (const [engine, rolloff] of [
    ['sincm', 1],
    ['dsf', 1],
    ['dsf', 0.8],
    ['dsf', 0],
  ]) {
    for (const duty of [0.5, 0.125]) {
      const x = render(
        { engine, type: 'bipolar-impulse', frequency, duty, dsf: engine === 'dsf' ? { rolloff } : undefined },
        { length: 500 },
      );
      const sum = (_, i) =>
        Array.from({ length: 19 }, (_, k) => rolloff ** k * partial(k + 1, i, duty)).reduce((a, b) => a + b);
      expect(peak(x.map((value, i) => value - ((2 * frequency) / RATE) * sum(0, i)))).toBeLessThan(1e-6);
    }
  }
});

test("the rolloff darkens a saw and keeps its fundamental, and 'power' makes up the rest", () => {
  const patch = { engine: 'dsf', type: 'sawtooth', frequency: 220, dsf: { rolloff: 0.7 } };
  const tone = spectrumOf(patch);
  expect(amplitudeAt(tone, 220)).toBeCloseTo(0.54, 2);
  expect(amplitudeAt(tone, 1100) / amplitudeAt(tone, 220)).toBeCloseTo(0.7 ** 4 / 5, 3);
  expect(rms(render({ ...patch, amplitude: 'power' }))).toBeCloseTo(0.5, 2);
});

test.each(['sincm', 'dsf', 'additive'])('in %s the top partial passes Nyquist without a click', (engine) => {
  for (const frequency of [880, 2000, 4000]) {
    for (const patch of [{ type: 'sawtooth' }, { type: 'square' }, { type: 'square', duty: 0.3 }]) {
      const x = render({ engine, frequency, leak: 1, detune: sine(6, 25), ...patch });
      expect(decibels(bandLevel(x, 20, 0.57 * frequency) / bandLevel(x, 20, 20000))).toBeLessThan(-100);
    }
  }
});

test.each(['sincm', 'dsf'])("'power' allows for the fading top partial of %s", (engine) => {
  for (const frequency of [7900, 11500])
    expect(rms(render({ engine, type: 'impulse', frequency, amplitude: 'power' }))).toBeCloseTo(0.5, 2);
});

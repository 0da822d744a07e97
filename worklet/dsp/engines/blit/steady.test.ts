import { describe, expect, test } from 'vitest';
import { aliasLevel, amplitudeAt, partialError } from '../../../tables/analysis/spectrum.ts';
import { fourierTerms, IDEAL, idealTerms, mean, minus, peak, pianoKeys, RATE, rms } from '../../../testing/measure.ts';
import { aliasOf, decibels, render, spectrumOf } from '../../../testing/render.ts';

const WAVES = [
  ['sawtooth', 0.5],
  ['square', 0.5],
  ['square', 0.125],
  ['triangle', 0.5],
  ['triangle', 0.2],
];

describe.each([
  [48000, 20000],
  [44100, 18000],
])('at %i Hz', (rate, topHz) => {
  test.each(WAVES)('a %s of duty %f is clean and keeps its treble on all 88 keys', (type, duty) => {
    for (const frequency of pianoKeys()) {
      const tone = spectrumOf({ type, duty, frequency }, { rate });
      expect(aliasLevel(tone, frequency)).toBeLessThan(duty === 0.125 ? -115 : -120);
      // A low triangle's top partials lie under the noise of float32.
      if (type !== 'triangle' || frequency > 130) {
        expect(partialError(tone, frequency, { type, duty, topHz })).toBeLessThan(0.5);
      }
    }
  });
});

test.each([8000, 11025, 22050, 32000, 88200, 96000, 192000])('every wave is clean at %i Hz', (rate) => {
  for (const [type, duty] of WAVES) {
    for (const frequency of [220.5, 1046.5, 2793.8]) {
      expect(aliasOf({ type, duty, frequency }, frequency, { rate })).toBeLessThan(-115);
    }
  }
});

test.each(['impulse', 'bipolar-impulse'])('the %s train is flat and clean', (type) => {
  for (const frequency of pianoKeys(3)) {
    const tone = spectrumOf({ type, frequency });
    expect(aliasLevel(tone, frequency)).toBeLessThan(-120);
    expect(partialError(tone, frequency, { type })).toBeLessThan(0.5);
    expect(amplitudeAt(tone, frequency) / (frequency / RATE)).toBeCloseTo(type === 'impulse' ? 2 : 4, 3);
  }
});

test.each([...WAVES, ['triangle', 0], ['triangle', 1], ['sine', 0.5]])(
  'the first cycle of a %s of duty %f has the ideal partials, in level and in phase',
  (type, duty) => {
    for (const frames of [1600, 120]) {
      const heard = render({ type, duty, frequency: RATE / frames, amplitude: 'peak' }, { length: frames });
      const ideal = idealTerms((phase) => IDEAL[type](phase, duty), 1, 20);
      expect(peak(minus(fourierTerms(heard, 1, 20), ideal))).toBeLessThan(1e-4);
    }
  },
);

test('a triangle is still clean where it becomes a saw', () => {
  for (const duty of [0, 1e-4, 0.01, 1]) {
    expect(aliasOf({ type: 'triangle', duty, frequency: 2093 }, 2093)).toBeLessThan(-120);
  }
});

test('a pulse of no width is silent', () => {
  for (const duty of [0, 1]) expect(peak(render({ type: 'square', duty }, { length: 4800 }))).toBeLessThan(1e-7);
});

test('edges that fall exactly on frames and on block boundaries are drawn once', () => {
  for (const type of ['sawtooth', 'square', 'triangle', 'impulse']) {
    for (const frequency of [375, -375, 750, 1000, 187.5]) {
      const x = render({ type, frequency }, { length: 9600 });
      expect(peak(minus(x.subarray(768), x))).toBeLessThan(1e-6);
    }
  }
});

test("'peak' keeps the DC and the geometric levels, even far below hearing", () => {
  const x = render({ type: 'square', duty: 0.25, frequency: 1, amplitude: 'peak' }, { length: RATE });
  expect(mean(x)).toBeCloseTo(-0.5, 4);
  expect([x[RATE / 8], x[RATE / 2]]).toEqual([1, -1]);
});

test.each([8000, 48000, 192000])('leak has its corner where asked, and starts settled, at %i Hz', (rate) => {
  for (const type of ['sawtooth', 'square', 'triangle']) {
    const level = (leak) => amplitudeAt(spectrumOf({ type, frequency: 200, leak }, { rate }), 200);
    expect(decibels(level(200) / level(0))).toBeCloseTo(-3.01, 1);
    const x = render({ type, duty: 0.3, frequency: 50, leak: 10 }, { rate, length: rate });
    expect(rms(minus(x.subarray(0, rate / 50), x.subarray(-rate / 50)))).toBeLessThan(0.01);
  }
});

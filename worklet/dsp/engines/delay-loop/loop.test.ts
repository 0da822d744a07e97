import { describe, expect, test } from 'vitest';
import { createEngine } from '../../../bridge/index.ts';
import { TUNINGS } from '../../../settings/choices.ts';
import { amplitudeAt, spectrum, strongestPeak } from '../../../tables/analysis/spectrum.ts';
import {
  cents,
  fourierTerms,
  IDEAL,
  idealTerms,
  keyHz,
  largestStep,
  mean,
  minus,
  peak,
  pianoKeys,
  RATE,
  rms,
  sine,
} from '../../../testing/measure.ts';
import { bandLevel, decibels, render, spectrumOf } from '../../../testing/render.ts';
import { Reader } from './reader.ts';

const loop = (type, options = {}, patch = {}) => ({ engine: 'delay-loop', type, leak: 1, loop: options, ...patch });
const fundamental = (tone, hz) => strongestPeak(tone, hz * 0.96, hz * 1.04);
const centsOff = (patch, options?) =>
  Math.abs(cents(fundamental(spectrumOf(patch, options), patch.frequency).hz, patch.frequency));
const seconds = (count) => ({ length: count * RATE });

describe.each([1, 2])('order %i', (order) => {
  test.each(['sawtooth', 'square'])('a %s is in tune on all 88 keys, and above them', (type) => {
    for (const frequency of [...pianoKeys(), 6000, 8100, 11111, 15000, 19000, 23000]) {
      expect(centsOff(loop(type, { order }, { frequency }))).toBeLessThan(0.1);
    }
    for (const rate of [11025, 44100, 96000]) {
      for (const frequency of pianoKeys(7, 45))
        expect(centsOff(loop(type, { order }, { frequency }), { rate })).toBeLessThan(0.1);
    }
  });

  test('the loop rings only at its modes, and loses nothing in a minute', () => {
    const frequency = keyHz(104);
    const x = render(loop('impulse', { order }, { frequency }), seconds(60));
    expect(Math.abs(decibels(rms(x.subarray(-RATE)) / rms(x.subarray(0, RATE))))).toBeLessThan(0.01);
    const { amplitudes } = spectrum(x, RATE);
    const strongest = Math.max(...amplitudes);
    for (let mode = 0; mode <= RATE / 2 / frequency; mode++) {
      const at = amplitudes.indexOf(Math.max(...amplitudes));
      amplitudes.fill(0, Math.max(0, at - 9), at + 10);
    }
    expect(decibels(Math.max(...amplitudes) / strongest)).toBeLessThan(-130);
  });

  test.each([110, 440, 880, 1760])('restored, 5 to 15 kHz survives ten seconds of vibrato at %i Hz', (frequency) => {
    const band = (x) =>
      bandLevel(x, (Math.ceil(5000 / frequency) - 0.5) * frequency, (Math.floor(15000 / frequency) - 0.5) * frequency);
    const moving = render(loop('sawtooth', { order }, { frequency, detune: sine(6, 50) }), seconds(10));
    expect(Math.abs(decibels(band(moving) / band(render(loop('sawtooth', { order }, { frequency })))))).toBeLessThan(
      1.5,
    );
  });

  test('a glide three octaves down keeps its level, and its treble only if restored', () => {
    const frequency = (t) => 1760 / 8 ** Math.min(1, t / 0.5);
    const fresh = render(loop('sawtooth', { order }, { frequency: 220 }));
    const glided = (restore) => render(loop('sawtooth', { order, restore }, { frequency }), seconds(2));
    const treble = (x) => decibels(bandLevel(x, 5000, 15000) / bandLevel(fresh, 5000, 15000));
    expect(Math.abs(treble(glided(true)))).toBeLessThan(0.5);
    expect(treble(glided(false))).toBeLessThan(-20);
    expect(Math.abs(decibels(rms(glided(false).subarray(RATE)) / rms(fresh)))).toBeLessThan(1);
  });
});

test('the second order is the less inharmonic, and the default', () => {
  const stretch = (options) =>
    rms(
      pianoKeys(2, 72).map((frequency) =>
        cents(fundamental(spectrumOf(loop('impulse', options, { frequency })), 3 * frequency).hz, 3 * frequency),
      ),
    );
  expect(stretch({ order: 2 })).toBeLessThan(stretch({ order: 1 }) / 1.5);
  expect(stretch({})).toBe(stretch({ order: 2 }));
});

test('the division-free coefficients are as close to the plain ones as the papers say', () => {
  const coefficient = (order, tuning, delayFrames) => {
    const reader = new Reader();
    reader.tune({ order, tuning: TUNINGS.indexOf(tuning) }, false, delayFrames, 0, null);
    return reader;
  };
  let worstSeries = 0;
  for (let delay = 100.62; delay < 101.62; delay += 0.01) {
    for (const order of [1, 2]) {
      const [plain, product] = [coefficient(order, 'plain', delay), coefficient(order, 'product', delay)];
      expect(Math.abs(product.a1 - plain.a1)).toBeLessThanOrEqual(5e-4 * Math.abs(plain.a1));
      expect(Math.abs(product.a2 - plain.a2)).toBeLessThanOrEqual(5e-4 * Math.abs(plain.a2));
    }
    const { a1 } = coefficient(1, 'series', delay);
    worstSeries = Math.max(worstSeries, Math.abs((1 - a1) / (1 + a1) - (delay - 100)));
  }
  expect(worstSeries).toBeCloseTo(0.024, 2);
});

test('the plain formula is flat or sharp on the top keys, where the exact one is not', () => {
  const worst = (tuning) =>
    Math.max(...pianoKeys(1, 100).map((frequency) => centsOff(loop('sawtooth', { order: 1, tuning }, { frequency }))));
  expect(worst('plain')).toBeGreaterThan(1);
  expect(worst('exact')).toBeLessThan(0.01);
});

test('unrestored, a fast crossfade loses less to vibrato than a slow one', () => {
  const loss = (crossfade) => {
    const x = render(
      loop('impulse', { order: 1, restore: false, crossfade }, { frequency: 880, detune: sine(6, 50) }),
      seconds(10),
    );
    return decibels(rms(x.subarray(0, RATE / 10)) / rms(x.subarray(-RATE / 2)));
  };
  expect(loss(16)).toBeGreaterThan(1);
  expect(loss(256)).toBeGreaterThan(loss(16) + 3);
});

test.each([true, false])('glides and legato do not click, with restore %s', (restore) => {
  // A loop filled with a sine shows any click as a step larger than the sine's own.
  const excitation = Array.from({ length: 512 }, (_, i) => Math.sin((2 * Math.PI * i) / 512));
  const play = (frequency, options) =>
    render(loop('impulse', { excitation, restore, ...options }, { frequency }), seconds(1));
  const slope = (2 * Math.PI * 330) / RATE;
  expect(largestStep(play((t) => 220 + 110 * Math.min(1, 4 * t), {}))).toBeLessThan(1.1 * slope);
  const legato = play((t) => (t < 0.25 ? 220 : 262), { legato: 0.02 });
  expect(largestStep(legato)).toBeLessThan(1.1 * slope);
  expect(Math.abs(cents(fundamental(spectrum(legato, RATE), 262).hz, 262))).toBeLessThan(0.1);
  const held = play(220, {});
  const departure = (from, to) => peak(minus(legato, held).subarray(RATE / 4 + from, RATE / 4 + to));
  expect(departure(0, 48)).toBeLessThan(0.1);
  expect(departure(480, 1500)).toBeGreaterThan(0.5);
});

test.each(['sawtooth', 'square', 'triangle'])('a %s keeps its level and gains no DC under vibrato', (type) => {
  for (const [frequency, duty, restore] of [
    [55, 0.5, true],
    [440, 0.3, true],
    [2000, 0.5, true],
    [440, 0.5, false],
  ]) {
    const x = render(loop(type, { restore }, { frequency, duty, detune: sine(6, 50) }), seconds(1));
    const reference = render({ type, frequency, duty }, seconds(1));
    expect(Math.abs(decibels(rms(x) / rms(reference)))).toBeLessThan(0.6);
    expect(Math.abs(mean(x))).toBeLessThan(0.03);
  }
});

test.each(['square', 'triangle'])('the duty of a %s is right from the first cycle, and modulates', (type) => {
  for (const duty of [0.1, 0.3, 0.8]) {
    const x = render(loop(type, {}, { frequency: 200, duty, amplitude: 'peak' }), { length: 240 });
    expect(
      peak(
        minus(
          fourierTerms(x, 1, 8),
          idealTerms((phase) => IDEAL[type](phase, duty), 1, 8),
        ),
      ),
    ).toBeLessThan(0.02);
  }
  const patch = { frequency: 220, duty: sine(2, 0.55, 0.5) };
  const [x, reference] = [render(loop(type, {}, patch), seconds(1)), render({ type, ...patch }, seconds(1))];
  for (let at = 0; at < RATE; at += 2400)
    expect(rms(x.subarray(at, at + 2400))).toBeCloseTo(rms(reference.subarray(at, at + 2400)), 1);
  expect(peak(x)).toBeLessThan(2.1);
});

test('a shape goes around the loop as it was given, and noise is as loud as the impulse', () => {
  const excitation = Array.from({ length: 1000 }, (_, i) => 0.5 * Math.sin((6 * Math.PI * i) / 1000));
  const shaped = spectrumOf(loop('impulse', { excitation }, { frequency: 220 }));
  expect(amplitudeAt(shaped, 660)).toBeCloseTo(0.5, 2);
  expect(amplitudeAt(shaped, 220)).toBeLessThan(0.005);
  const [noise, impulse] = ['noise', 'impulse'].map((excitation) =>
    render(loop('impulse', { excitation }, { frequency: 110 }), { length: 4800 }),
  );
  expect(Math.abs(decibels(rms(noise) / rms(impulse)))).toBeLessThan(1.5);
  expect(peak(noise)).toBeLessThan(peak(impulse) / 3);
});

test.each([true, false])(
  'it plays at 8 Hz, is silent below, and recovers from anything, with restore %s',
  (restore) => {
    const play = (frequency) => render(loop('sawtooth', { restore }, { frequency, leak: 0 }), seconds(1));
    expect(rms(play(8))).toBeCloseTo(0.49, 1);
    expect(peak(play(7.9))).toBe(0);
    for (const storm of [() => 0, () => -300, () => 1e6, sine(700, 5000, 440), sine(90, 400, 440)]) {
      const x = play((t) => (t > 0.1 && t < 0.3 ? storm(t) : 440));
      expect(peak(x)).toBeLessThan(2.1);
      expect(Math.abs(decibels(rms(x.subarray(0.4 * RATE)) / rms(x.subarray(0, 0.1 * RATE))))).toBeLessThan(0.2);
    }
  },
);

test('the bipolar loop of length one is the waveguide oscillator (Nam, section 5)', () => {
  const frequency = 11000;
  const omega = (2 * Math.PI * frequency) / RATE;
  const reader = new Reader();
  reader.tune({ order: 1, tuning: TUNINGS.indexOf('exact') }, true, RATE / frequency / 2, 0, null);
  expect(reader.a1).toBeCloseTo(-Math.cos(omega), 12);
  const x = render(loop('bipolar-impulse', { order: 1 }, { frequency }), { length: 4800 });
  const waveguide = render({ engine: 'waveguide', frequency, phase: 0.25 }, { length: 4800 });
  expect(peak(x.map((value, i) => value - ((4 * frequency) / RATE) * waveguide[i]))).toBeLessThan(1e-6);
});

test('bad options are named, and so is an engine that can do what this one cannot', () => {
  const making =
    ({ leak: _, ...options }) =>
    () =>
      createEngine(RATE, options);
  expect(making(loop('sawtooth', { order: 3 }))).toThrow(/loop.order must be one of 1, 2, but is 3/);
  expect(making(loop('sawtooth', { order: 2, tuning: 'series' }))).toThrow(/"series", loop.order must be one of 1/);
  expect(making(loop('sawtooth', { legato: 20 }))).toThrow(/from 0.015 to 0.03, but is 20/);
  expect(making(loop('sawtooth', { excitation: [0, 2] }))).toThrow(/loop.excitation\[1\]/);
  expect(making({ engine: 'waveguide', type: 'square' })).toThrow(
    /"waveguide" does not support the type "square". Use the engine "blit"/,
  );
  expect(making({ loop: { order: 1 } })).toThrow(expect.objectContaining({ name: 'NotSupportedError' }));
});

test.each(['sawtooth', 'triangle'])('a %s has no rumble under vibrato', (type) => {
  for (const frequency of [220, 880, 2637]) {
    const x = render(loop(type, {}, { frequency, detune: sine(6, 25) }));
    expect(decibels(bandLevel(x, 20, 0.6 * frequency) / bandLevel(x, 20, 20000))).toBeLessThan(-65);
  }
});

test.each([true, false])(
  'a triangle jumps without a burst or a click, and arrives at its level, with restore %s',
  (restore) => {
    for (const [from, to] of [
      [220, 330],
      [220, 247],
      [110, 880],
      [880, 110],
      [55, 110],
    ]) {
      for (const legato of [0, 0.02]) {
        const x = render(
          loop('triangle', { restore, legato }, { frequency: (t) => (t < 0.1 ? from : to) }),
          seconds(0.5),
        );
        expect(peak(x)).toBeLessThan(1.3);
        expect(largestStep(x)).toBeLessThan(legato ? (8 * Math.max(from, to)) / RATE : 0.3);
        expect(rms(x.subarray(-9600))).toBeCloseTo(0.577, 1);
      }
    }
  },
);

test('a dispersed square is not clipped, and a shape cannot be levelled by power', () => {
  const x = render(loop('square', {}, { frequency: 932.33, duty: 0.3 }), seconds(8));
  expect(peak(x)).toBeLessThan(3.2);
  expect(() =>
    createEngine(RATE, loop('impulse', { excitation: [1, -1] }, { amplitude: 'power', leak: undefined })),
  ).toThrow(/amplitude must be/);
});

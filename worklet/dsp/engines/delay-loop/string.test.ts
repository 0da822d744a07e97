// The loop as a player meets it: decaying, and with its pitch and duty moving.
import { expect, test } from 'vitest';
import { createEngine } from '../../../bridge/index.ts';
import { amplitudeAt, spectrum, strongestPeak } from '../../../tables/analysis/spectrum.ts';
import { cents, keyHz, minus, peak, RATE, rms, sine } from '../../../testing/measure.ts';
import { bandLevel, decibels, render } from '../../../testing/render.ts';

const TYPES = ['impulse', 'bipolar-impulse', 'sawtooth', 'square', 'triangle', 'sine'];
const STRING = { decay: 0.4, trebleDecay: 0.1 };
const play = (type, loop, patch, seconds, options = {}) =>
  render({ engine: 'delay-loop', type, leak: 1, loop, ...patch }, { length: Math.round(seconds * RATE), ...options });
const part = (x, from, to) => x.subarray(Math.round(from * RATE), Math.round(to * RATE));
const gapDb = (a, b) => Math.abs(decibels(rms(a) / rms(b)));

/** Seconds to 1/e, from two stretches of `size` frames that lie `gap` seconds apart. */
function decayAt(x, hz, size, gap) {
  const level = (from) => amplitudeAt(spectrum(x.subarray(from, from + size), RATE), hz);
  return gap / Math.log(level(960) / level(960 + gap * RATE));
}

test.each(TYPES)('a %s string meets its decay, and stays in tune', (type) => {
  for (const frequency of [40, 58, 76, 94].map(keyHz)) {
    for (const order of [1, 2]) {
      const x = play(type, { ...STRING, order }, { frequency }, 1.1);
      expect(decayAt(x, frequency, 16384, 0.6) / 0.4).toBeCloseTo(1, 1);
      const slow = spectrum(play(type, { decay: 2, trebleDecay: 0.5, order }, { frequency }, 1.4), RATE);
      expect(Math.abs(cents(strongestPeak(slow, 0.97 * frequency, 1.03 * frequency).hz, frequency))).toBeLessThan(0.2);
    }
  }
});

test('the treble has its own decay, also where the fundamental has none', () => {
  for (const frequency of [250, 1000]) {
    for (const decay of [0.4, Infinity]) {
      const x = play('impulse', { decay, trebleDecay: 0.1 }, { frequency }, 0.3);
      expect(decayAt(x, 5000, 2048, 0.15) / 0.1).toBeCloseTo(1, 1);
    }
  }
});

test.each(TYPES)('a %s string ends in exact silence, and a start plucks it anew', (type) => {
  const patch = { frequency: 220, duty: 0.3, amplitude: 'peak', unison: { count: 3 } };
  const x = play(type, { decay: 0.02 }, patch, 2, { at: { 48000: (engine) => engine.start() } });
  expect(peak(part(x, 0.3, 0.7))).toBeLessThan(1e-3);
  expect(peak(part(x, 0.7, 1))).toBe(0);
  expect(peak(x)).toBeGreaterThan(0.1);
  expect(peak(minus(part(x, 1, 2), x))).toBeLessThan(1e-6);
});

test.each(['impulse', 'noise'])('nothing that a player does plucks a string of %s again', (excitation) => {
  const after = (from, to) => (t) => (t < 0.8 ? from : to);
  const moves = [
    [{ detune: sine(5, 30) }],
    [{ detune: (t) => -300 * t }],
    [{ detune: after(0, 500) }],
    [{ detune: after(0, 500) }, { legato: 0.02 }],
    [{ duty: after(0.5, 0.45) }],
    [{ frequency: (t) => (t > 0.7 && t < 0.8 ? 0 : 330) }],
  ];
  const level = (patch, loop = {}) =>
    part(play('square', { ...STRING, excitation, ...loop }, { frequency: 330, ...patch }, 1.4), 1, 1.4);
  for (const move of moves) expect(gapDb(level(...move), level({}))).toBeLessThan(1);
});

test('the hardest strings stay bounded and die', () => {
  for (const frequency of [8, 30, 9000, 15000, 23900]) {
    for (const loop of [{ decay: 0.001 }, { decay: 0.05, trebleDecay: 0.001 }, { trebleDecay: 0.001 }]) {
      for (const type of ['sawtooth', 'square', 'triangle']) {
        const x = play(type, loop, { frequency }, 1);
        expect(peak(x)).toBeLessThan(2.1);
        if (loop.decay) expect(peak(part(x, 0.9, 1))).toBe(0);
      }
    }
  }
});

test.each([70, 82, 94])(
  'a hundredth of a cent, or a ten-thousandth of duty, leaves the wave of key %i alone',
  (key) => {
    const frequency = keyHz(key);
    const change = (type, patch) => {
      const still = part(play(type, {}, { frequency }, 2.05), 2, 2.05);
      return [minus(part(play(type, {}, { frequency, ...patch }, 2.05), 2, 2.05), still), still];
    };
    const [detuned, still] = change('sawtooth', { detune: (t) => (t < 2 ? 0 : 0.01) });
    expect(decibels(rms(detuned) / rms(still))).toBeLessThan(-40);
    expect(peak(part(change('square', { duty: (t) => (t < 2 ? 0.5 : 0.5001) })[0], 0, 0.01))).toBeLessThan(0.05);
  },
);

test('a duty that jumps far from a half is there within 10 ms', () => {
  const x = play('square', {}, { frequency: 200, duty: (t) => (t < 0.1 ? 0.5 : 0.2) }, 0.13);
  expect(gapDb(part(x, 0.11, 0.13), play('square', {}, { frequency: 200, duty: 0.2 }, 0.02))).toBeLessThan(0.1);
});

test('a loop of noise or of a ramp stays clean under vibrato', () => {
  for (const excitation of ['noise', Array.from({ length: 256 }, (_, i) => i / 127.5 - 1)]) {
    for (const frequency of [64, 67, 69, 76, 82, 94].map(keyHz)) {
      const x = play('impulse', { excitation }, { frequency, detune: sine(5, 10) }, 1.5);
      const { amplitudes, binHz } = spectrum(x, RATE);
      const isStray = (hz) => hz > 20 && hz < 6000 && Math.abs(hz / frequency - Math.round(hz / frequency)) > 0.2;
      const stray = amplitudes.map((value, k) => (isStray(k * binHz) ? value : 0));
      expect(decibels(rms(stray) / rms(amplitudes))).toBeLessThan(-80);
    }
  }
});

test.each([45, 69])('legato from key %i leaves no hole', (from) => {
  for (let to = from - 12; to <= from + 12; to++) {
    const x = play('square', { legato: 0.02 }, { frequency: (t) => keyHz(t < 0.1 ? from : to) }, 0.2);
    const span = Math.round(RATE / keyHz(Math.min(from, to)));
    const levels = Array.from({ length: 200 }, (_, i) => rms(x.subarray(4320 + 16 * i, 4320 + 16 * i + span)));
    expect(decibels(rms(part(x, 0, 0.1)) / Math.min(...levels))).toBeLessThan(6);
  }
});

test('bad decay times are named', () => {
  const making = (loop) => () => createEngine(RATE, { engine: 'delay-loop', loop });
  expect(making({ decay: 0 })).toThrow(/loop.decay .* but is 0/);
  expect(making({ decay: 1, trebleDecay: 2 })).toThrow(/at most loop.decay.* but is 2/);
});

test.each([{ restore: false }, { restore: true }, { decay: 1000 }])(
  'a minute of vibrato breeds nothing, with %o',
  (loop) => {
    const excitation = Array.from({ length: 512 }, (_, i) => Math.sin((2 * Math.PI * i) / 512));
    for (const [frequency, depth] of [
      [330, 25],
      [880, 50],
      [2500, 100],
    ]) {
      const x = play('impulse', { excitation, ...loop }, { frequency, detune: sine(6, depth) }, 60);
      expect(decibels(bandLevel(x, 2 * frequency, RATE / 2) / bandLevel(x, 20, RATE / 2))).toBeLessThan(-40);
      // Unrestored, the fades take a little even from a sine.
      const change = decibels(rms(part(x, 59, 60)) / rms(part(x, 0, 1)));
      expect(change).toBeLessThan(0.1);
      expect(change).toBeGreaterThan(-2);
    }
  },
);

test('a string with only a treble decay keeps its level when it must begin again at another pitch', () => {
  const patch = { frequency: (t) => (t < 0.5 ? 2000 : 200) };
  const changes = [(engine) => engine.setWave('square'), (engine) => engine.setUnison({ count: 3 })];
  for (const change of changes) {
    const x = play('sawtooth', { trebleDecay: 0.02 }, patch, 0.8, { at: { 28800: change } });
    expect(gapDb(part(x, 0.61, 0.66), part(x, 0.55, 0.6))).toBeLessThan(8);
  }
});

test('a string loses nothing to a glide, and gains no treble from the jump after it', () => {
  const rising = play('sawtooth', { decay: 5, crossfade: 1024 }, { frequency: (t) => 440 * 8 ** Math.min(1, t) }, 1.5);
  expect(
    gapDb(part(rising, 1.4, 1.5), part(play('sawtooth', { decay: 5 }, { frequency: 3520 }, 1.5), 1.4, 1.5)),
  ).toBeLessThan(1);
  for (const loop of [{ decay: 5 }, { decay: 1.5, trebleDecay: 0.15 }]) {
    const x = play('sawtooth', loop, { frequency: (t) => (t < 1.2 ? 880 / 4 ** Math.min(1, t) : 233) }, 1.4);
    const treble = minus(x.subarray(1), x);
    expect(decibels(rms(part(treble, 1.25, 1.35)) / rms(part(treble, 1.1, 1.2)))).toBeLessThan(1.5);
  }
});

// The parts of a voice: its oscillators, noise, FM, filter, LFOs and routes.
import { describe, expect, test } from 'vitest';
import { ENGINE_NAMES } from '../../settings/engine-table.ts';
import { aliasLevel, amplitudeAt, spectrum, strongestPeak } from '../../tables/analysis/spectrum.ts';
import { IDEAL, keyHz, LENGTH, largestStep, mean, minus, peak, RATE, rms } from '../../testing/measure.ts';
import { DIRECT, GATE, levelsAt, midi, off, on, play, playSides } from '../../testing/perform.ts';
import { decibels } from '../../testing/render.ts';
import { PRESSURE, TIMBRE } from './notes/events.ts';

const SINE = { type: 'sine' };
const SILENT = { level: 0 };
const held = (key, options) => play([on(0, key)], { length: LENGTH, ...options });
const route = (from, to, amount, via?) => ({ from, to, amount, via });

describe('the layers', () => {
  test.each(ENGINE_NAMES)('a second oscillator on %s adds to the first what it plays alone', (engine) => {
    const wave = { engine, type: engine === 'waveguide' ? 'sine' : 'square', unison: { count: 2 } };
    const both = play([on(0, 57)], { oscillator2: { ...wave, semitones: 12, level: 0.5 } });
    const second = play([on(0, 69, 0.5)], { oscillator: wave });
    expect(peak(minus(minus(both, play([on(0, 57)])), second))).toBeLessThan(1e-4);
  });

  test('the second oscillator has its own duty, phase, sync and kernel', () => {
    const wave = { type: 'square', phase: 0.3, blit: { kernel: 'blackman-sinc' } };
    const second = play([on(0, 60)], { oscillator: SILENT, oscillator2: { ...wave, duty: 0.2, hardSyncRatio: 2.3 } });
    const first = play([on(0, 60)], { oscillator: wave, params: { duty: 0.2, hardSyncRatio: 2.3 } });
    expect(peak(minus(second, first))).toBeLessThan(1e-3);
  });

  test('the sub is a square or a sine below the note, and the detune param moves every layer', () => {
    for (const [type, octaves] of [
      ['square', 1],
      ['sine', 2],
    ]) {
      const sub = play([on(0, 69)], { oscillator: SILENT, sub: { type, octaves }, params: { detune: 1200 } });
      expect(peak(minus(sub, play([on(0, 81 - 12 * octaves)], { oscillator: { type } })))).toBeLessThan(1e-5);
    }
  });

  test.each([
    ['white', 0],
    ['pink', -3.01],
  ])('%s noise falls by %d dB an octave', (color, slope) => {
    const x = held(60, { oscillator: SILENT, noise: { color }, length: 4 * LENGTH });
    const spectra = [1, 2, 3, 4].map((part) => spectrum(x.subarray(0, part * LENGTH), RATE));
    const band = (hz) =>
      rms(spectra.map(({ amplitudes, binHz }) => rms(amplitudes.subarray(hz / binHz, (2 * hz) / binHz))));
    for (let octave = 1; octave < 8; octave++)
      expect(Math.abs(decibels(band(75 * 2 ** octave) / band(75)) - slope * octave)).toBeLessThan(1.2);
    expect(rms(x)).toBeCloseTo(Math.sqrt(1 / 3), 1);
  });

  test('noise is the same in every render, and unrelated between notes of one pitch', () => {
    const noise = (events) => play(events, { oscillator: SILENT, noise: {} });
    const one = noise([on(0, 60)]);
    expect(noise([on(0, 60)])).toEqual(one);
    const other = minus(noise([on(0, 60), on(0, 60)]), one);
    expect(Math.abs(mean(one.map((value, i) => value * other[i])))).toBeLessThan(0.02);
  });
});

describe('FM', () => {
  const fm = (type, modulator, semitones, fmIndex) => ({
    oscillator: { type },
    oscillator2: { type: modulator, semitones, level: 0 },
    fmIndex,
  });

  test.each([45, 69, 81])("on key %i is the modulator's present value, added to the phase", (key) => {
    const x = play([on(0, key)], fm('sine', 'sine', 12, 2));
    const ideal = x.map((_, i) => {
      const angle = (2 * Math.PI * keyHz(key) * i) / RATE;
      return Math.sin(angle + 2 * Math.sin(2 * angle));
    });
    expect(peak(minus(x, ideal).subarray(100))).toBeLessThan(2e-3);
  });

  test.each([45, 81])('on key %i lags by fmDelay', (key) => {
    const x = play([on(0, key)], { ...fm('sine', 'sine', 12, 2), fmDelay: 0.001 });
    const angle = (frame) => (2 * Math.PI * keyHz(key) * frame) / RATE;
    const ideal = x.map((_, i) => Math.sin(angle(i) + 2 * Math.sin(2 * angle(i - RATE / 1000))));
    expect(peak(minus(x, ideal).subarray(100))).toBeLessThan(2e-3);
  });

  test.each([
    ['sine', 'triangle'],
    ['sawtooth', 'sine'],
  ])('of a %s by a %s has one timbre, however the pitch is reached', (type, modulator) => {
    const partials = (events) => {
      const tone = spectrum(play(events, { ...fm(type, modulator, 0, 2), mono: true, length: LENGTH }), RATE);
      return [1, 2, 3, 4, 5, 6].map((k) => amplitudeAt(tone, k * keyHz(72)));
    };
    expect(peak(minus(partials([on(0, 60), on(1000, 72)]), partials([on(0, 72)])))).toBeLessThan(1e-3);
  });

  test('keeps that timing on waves with edges', () => {
    const x = play([on(0, 57)], fm('triangle', 'triangle', 0, 3));
    const cycles = (i) => (keyHz(57) * i) / RATE;
    const ideal = x.map((_, i) => IDEAL.triangle(cycles(i) + (3 / (2 * Math.PI)) * IDEAL.triangle(cycles(i))));
    expect(rms(minus(x, ideal).subarray(100))).toBeLessThan(2e-3);
  });

  test.each([
    ['sine', 'sine', 36, 2, 84],
    ['sine', 'sine', 12, 10, 96],
    ['sine', 'sawtooth', 0, 2, 84],
    ['sine', 'square', 12, 3, 72],
    ['triangle', 'sine', 24, 3, 84],
    ['sawtooth', 'sine', 12, 2, 84],
    ['square', 'triangle', 12, 1, 84],
  ])('of a %s by a %s %i semitones up, at index %d on key %i, is clean', (type, modulator, semitones, index, key) => {
    expect(aliasLevel(spectrum(held(key, fm(type, modulator, semitones, index)), RATE), keyHz(key))).toBeLessThan(-110);
  });

  test.each(ENGINE_NAMES)('works with %s on either side', (engine) => {
    const patch = { oscillator: { engine }, oscillator2: { engine, semitones: -48, level: 0 }, fmIndex: 1 };
    // The Bessel function J1 of 1.
    expect(amplitudeAt(spectrum(held(93, { ...patch, length: 20000 }), RATE), 1870)).toBeCloseTo(0.44, 2);
  });
});

describe('the filter', () => {
  const gainDb = (filter, cutoff) =>
    decibels(Math.SQRT2 * rms(play([on(0, 69)], { oscillator: SINE, filter, params: { cutoff } }).subarray(4800)));

  test.each([12, 24, 48])('at a slope of %i is flat, falls that fast, and has the gain Q at its cutoff', (slope) => {
    for (const [type, ratio] of [
      ['lowpass', 0.5],
      ['highpass', 2],
    ]) {
      expect(gainDb({ type, slope }, 440 * ratio)).toBeCloseTo(-10 * Math.log10(1 + 2 ** (slope / 3)), 0);
      expect(gainDb({ type, slope }, 440 / ratio ** 3)).toBeCloseTo(0, 1);
      expect(gainDb({ type, slope, Q: 2 }, 440)).toBeCloseTo(6.02, 1);
    }
    expect(gainDb({ type: 'bandpass', slope, Q: 2 }, 440)).toBeCloseTo(0, 1);
    expect(gainDb({ type: 'notch', slope }, 440)).toBeLessThan(-60);
    expect(gainDb({ type: 'notch', slope }, 20)).toBeCloseTo(0, 0);
  });

  test('adds no alias, and is stable at its extremes', () => {
    const steep = held(96, { filter: { slope: 48, Q: 8 }, params: { cutoff: 9000 } });
    expect(aliasLevel(spectrum(steep, RATE), keyHz(96))).toBeLessThan(-115);
    for (const type of ['lowpass', 'highpass', 'bandpass', 'notch']) {
      const lfos = [{ type: 'sample-and-hold', frequency: 300 }];
      const patch = { filter: { type, slope: 48, Q: 100 }, lfos, modulation: [route('lfo1', 'cutoff', 12)] };
      expect(peak(play([on(0, 45)], { ...patch, length: RATE }))).toBeLessThan(200);
    }
  });
});

describe('modulation', () => {
  /** The source itself, as what it adds to the gain. */
  const trace = (from, events, options) =>
    play(events, { ...DIRECT, modulation: [route(from, 'gain', 0.5)], ...options }).map((value) => 2 * value - 2);

  test.each(['sine', 'triangle', 'sawtooth', 'square'])('a restarted %s LFO has its shape', (type) => {
    const x = trace('lfo1', [on(1000, 60)], { lfos: [{ type, frequency: 10, retrigger: true }] });
    for (const cycles of [0.1, 0.3, 0.4, 0.6, 0.85, 1.15])
      expect(x[1000 + 4800 * cycles]).toBeCloseTo(IDEAL[type](cycles), 3);
    expect(largestStep(x.subarray(1001))).toBeLessThan(0.012);
  });

  test('a free LFO runs through silence, and a delayed one waits', () => {
    const free = trace('lfo2', [on(3000, 60)], { lfos: [{}, { frequency: 10 }] });
    expect(peak(free.map((value, i) => value - IDEAL.sine(i / 4800)).subarray(3000))).toBeLessThan(1e-4);
    const delayed = trace('lfo1', [on(0, 60)], { lfos: [{ frequency: 10, delay: 0.1, retrigger: true }] });
    expect(peak(delayed.subarray(0, 4700))).toBeLessThan(1e-6);
    expect(delayed[6000]).toBeCloseTo(1, 3);
  });

  test('sample and hold holds a new value in each cycle, and `random` one for each note', () => {
    const x = trace('lfo1', [on(0, 60)], { lfos: [{ type: 'sample-and-hold', frequency: 100 }], length: RATE });
    const at = (offset) => Array.from({ length: 100 }, (_, i) => x[480 * i + offset]);
    expect(peak(minus(at(100), at(300)))).toBeLessThan(1e-6);
    const notes = Array.from({ length: 100 }, (_, i) => [on(90 * i, 60), off(90 * i + 50, 60)]).flat();
    const random = trace('random', notes);
    for (const values of [at(100), Array.from({ length: 100 }, (_, i) => random[90 * i + 20])]) {
      expect(Math.abs(mean(values))).toBeLessThan(0.2);
      expect(Math.abs(rms(values) - Math.sqrt(1 / 3))).toBeLessThan(0.1);
    }
  });

  test('each other source has its range', () => {
    const filter = { Q: 0.5, envelope: { ...GATE, attack: 0.1 } };
    const touched = [on(0, 72, 1, 1), [100, PRESSURE, 72, 0.25, 1], [100, TIMBRE, 72, 0.75, 1], midi(0, 0xb0, 1, 127)];
    const sources = { key: 1, velocity: 1, pressure: 0.25, timbre: 0.75, wheel: 1, envelope: 1, filterEnvelope: 0.5 };
    for (const [from, value] of Object.entries(sources))
      expect(trace(from, touched, { filter, params: { duty: 1, cutoff: 20000 } })[2400], from).toBeCloseTo(value, 2);
  });

  test('the key follows a glide evenly', () => {
    const x = trace('key', [on(0, 60), on(128, 72)], { mono: { glide: 0.1 } });
    expect(peak(x.subarray(128, 4860).map((value, i) => value - i / 4800))).toBeLessThan(1e-5);
  });

  test('each target is moved as its option would move it', () => {
    const base = { oscillator: { type: 'square' }, oscillator2: { type: 'square' }, noise: { level: 0 }, filter: {} };
    for (const [to, amount, same] of [
      ['pitch', 12, { params: { detune: 1200 } }],
      ['pitch2', 7, { oscillator2: { type: 'square', semitones: 7 } }],
      ['cutoff', 2, { params: { cutoff: 4000 } }],
      ['fmIndex', 2, { fmIndex: 2 }],
      ['hardSyncRatio', 2.5, { params: { hardSyncRatio: 2.5 } }],
      ['duty', 0.25, { params: { duty: 0.75 } }],
      ['duty2', 0.25, { oscillator2: { type: 'square', duty: 0.75 } }],
      ['level', -0.5, { oscillator: { type: 'square', level: 0.5 } }],
      ['level2', -3, { oscillator2: null }],
      ['noise', 0.5, { noise: { level: 0.5 } }],
    ]) {
      const routed = play([on(0, 72)], { ...base, modulation: [route('velocity', to, amount, 'key')] });
      expect(peak(minus(routed, play([on(0, 72)], { ...base, ...same }))), to).toBeLessThan(1e-4);
    }
  });

  test('pan keeps the power, and the centre is as loud as mono', () => {
    const sides = (key) => playSides([on(0, key)], { ...DIRECT, outputs: 2, modulation: [route('key', 'pan', 0.5)] });
    const levels = [36, 60, 72, 96].map((key) => sides(key).flatMap((side) => levelsAt(side, [500])));
    const root = Number(Math.SQRT2.toFixed(3));
    expect(levels).toEqual([
      [root, 0],
      [1, 1],
      [0.541, 1.307],
      [0, root],
    ]);
  });

  test.each(['pitch', 'gain', 'cutoff', 'level', 'fmIndex'])('an LFO to %s leaves no trace of the block rate', (to) => {
    const patch = { oscillator: SINE, oscillator2: { level: 0 }, filter: {}, lfos: [{ frequency: 6 }] };
    const tone = spectrum(held(81, { ...patch, modulation: [route('lfo1', to, 0.5)] }), RATE);
    for (const hz of [880 - 375, 880 + 375])
      expect(decibels(strongestPeak(tone, hz - 40, hz + 40).amplitude)).toBeLessThan(-100);
  });
});

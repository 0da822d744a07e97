import { describe, expect, test } from 'vitest';
import { createEngine, createWavetable } from '../../bridge/index.ts';
import { amplitudeAt } from '../../tables/analysis/spectrum.ts';
import { largestStep, minus, peak, RATE, rms, sine } from '../../testing/measure.ts';
import { aliasOf, decibels, render, renderChannels, spectrumOf } from '../../testing/render.ts';

const oversample = '4x';
const HZ = 1046.5;
const saw = createWavetable({ imag: Array.from({ length: 512 }, (_, k) => (k ? 1 / k : 0)) });
const DEEP = [
  { frequency: sine(7 * HZ, 14 * HZ, HZ) },
  { frequency: sine(14 * HZ, 14 * HZ, HZ) },
  { frequency: HZ, phase: sine(HZ, 20 / (2 * Math.PI)) },
];

test.each(['sine', 'triangle', 'sawtooth', 'square'])('deep FM of a %s is clean', (type) => {
  for (const patch of DEEP) expect(aliasOf({ type, oversample, ...patch }, HZ)).toBeLessThan(-110);
});

test('so is that of a custom wave, of the waveguide, and a high synced sine', () => {
  expect(aliasOf({ wavetable: saw, oversample, ...DEEP[0] }, HZ)).toBeLessThan(-110);
  expect(aliasOf({ engine: 'waveguide', oversample, ...DEEP[0] }, HZ)).toBeLessThan(-110);
  expect(aliasOf({ oversample, frequency: 15279, hardSyncFrequency: 2093 }, 2093)).toBeLessThan(-110);
  expect(aliasOf(DEEP[0], HZ)).toBeGreaterThan(-45);
});

describe.each(['2x', '4x'])('at %s', (oversample) => {
  test('a steady wave is on time, in both channels and from between two frames', () => {
    const options = { length: 2000, channels: 2, at: { 0: (engine) => engine.start(0.9) } };
    for (const type of ['sine', 'triangle']) {
      const patch = { type, frequency: 440, unison: { count: 3, width: 1 } };
      const plain = renderChannels(patch, options);
      for (const [c, x] of renderChannels({ ...patch, oversample }, options).entries())
        expect(peak(minus(x, plain[c]).subarray(64))).toBeLessThan(type === 'sine' ? 1e-5 : 1e-3);
    }
  });

  test.each(['blit', 'waveguide'])('a change on %s is heard after the stated latency', (engine) => {
    const late = createEngine(RATE, { engine, oversample }).latencyFrames;
    expect(late).toBe(engine === 'blit' ? 0 : 49);
    const frequency = sine(300, 400);
    const x = render({ engine, oversample, frequency }, { length: 2000 });
    expect(peak(minus(x.subarray(200 + late), render({ frequency }).subarray(200)))).toBeLessThan(1e-4);
    const phase = sine(300, 0.2);
    const y = render({ oversample, frequency: 0, phase }, { length: 2000 });
    expect(peak(minus(y.subarray(200), render({ frequency: 0, phase }).subarray(200)))).toBeLessThan(1e-4);
  });

  test('a jump in a control does not ring', () => {
    const jump = (from, to) => (_, frame) => (frame < 1000 ? from : to);
    const steady = render({ oversample, frequency: 0, phase: 0.1 }, { length: 1200 });
    const x = render({ oversample, frequency: jump(0, 5000), phase: 0.1 }, { length: 1200 });
    // The decimator looks 22 frames ahead.
    expect(peak(minus(x, steady).subarray(0, 977))).toBe(0);
    const low = render({ oversample, frequency: 50, detune: jump(4800, 0) }, { length: 2000 });
    expect(largestStep(low.subarray(1026))).toBeLessThan((2 * Math.PI * 50 * 1.5) / RATE);
    for (const patch of [{ phase: jump(0, 0.4) }, { duty: jump(0.1, 0.9) }, { hardSyncFrequency: jump(0, 300) }]) {
      const play = (options) => render({ type: 'square', frequency: 440, ...patch, ...options }, { length: 2000 });
      expect(peak(play({ oversample }))).toBeLessThan(1.1 * peak(play()));
    }
  });

  test('a pitch above Nyquist comes to rest and moves on without a click', () => {
    const detune = (t) => 2400 + 1200 * Math.min(t, 0.1) + 100 * Math.max(0, t - 0.2);
    expect(peak(render({ oversample, frequency: 7040, detune }, { length: 14400 }).subarray(200))).toBeLessThan(1e-5);
  });

  test('a phase that wraps round is a steady tone', () => {
    const tone = spectrumOf({ oversample, frequency: 0, phase: (t) => (1000 * t) % 1 });
    expect(amplitudeAt(tone, 1000)).toBeCloseTo(1, 3);
    expect(aliasOf({ oversample, frequency: 0, phase: (t) => (1000 * t) % 1 }, 1000)).toBeLessThan(-110);
  });

  test("'power' has its level, and a sync input its pitch", () => {
    for (const type of ['impulse', 'sawtooth'])
      expect(Math.abs(decibels(rms(render({ type, oversample, amplitude: 'power' })) / 0.5))).toBeLessThan(0.3);
    const synced = { type: 'sawtooth', oversample, frequency: 2791, syncInput: sine(HZ, 1) };
    expect(aliasOf(synced, HZ)).toBeLessThan(-110);
  });
});

test('a wrong factor is named', () => {
  expect(() => createEngine(RATE, { oversample: 4 })).toThrow(/oversample must be one of "none", "2x", "4x", but is 4/);
});

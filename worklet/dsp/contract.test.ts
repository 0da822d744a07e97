// What every engine must do, for every wave that it offers.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { createEngine } from '../bridge/index.ts';
import { createRandom } from '../common/random.ts';
import { ENGINES } from '../settings/engine-table.ts';
import { amplitudeAt, spectrum, strongestPeak } from '../tables/analysis/spectrum.ts';
import { effort } from '../testing/effort.ts';
import { cents, fourierTerms, IDEAL, idealTerms, mean, minus, peak, RATE, rms, sine } from '../testing/measure.ts';
import { decibels, render, spectrumOf } from '../testing/render.ts';

const NATIVE_FUNDAMENTAL = { sine: 1, sawtooth: 0.5402, square: 1.0799, triangle: 0.8107 };
const CASES = Object.entries(ENGINES).flatMap(([engine, { types }]) =>
  types.filter((type) => type !== 'custom').map((type) => [engine, type, 'none']),
);
CASES.push(['blit', 'sine', '4x'], ['blit', 'square', '2x'], ['blit', 'impulse', '4x']);
CASES.push(['delay-loop', 'sawtooth', '2x'], ['waveguide', 'sine', '4x'], ['sincm', 'triangle', '2x']);

/** Signals that a param should survive: nonsense, noise, jumps and fast sweeps. */
const hostile = (scale) =>
  fc.oneof(
    fc.constantFrom(Number.NaN, Infinity, -Infinity, 0, 1e30, -1e30, 1e-30, scale, -scale).map((value) => () => value),
    fc.tuple(fc.nat(), fc.constantFrom(1, 2, 7, 100), fc.constantFrom(1e-3, 0.05, 1, 3)).map(([seed, hold, size]) => {
      const values = Array.from({ length: 4096 }, createRandom(seed));
      return (_, frame) => (2 * values[Math.floor(frame / hold)] - 1) * scale * size;
    }),
    fc
      .tuple(fc.integer({ min: 1, max: 24000 }), fc.constantFrom(0.01, 0.3, 1, 2))
      .map(([hz, size]) => sine(hz, scale * size)),
  );

describe.each(CASES)('%s %s, oversampled %s', (engine, type, oversample) => {
  const wave = { engine, type, oversample, leak: ENGINES[engine].defaultLeakHz };
  const fundamental = (patch, hz, options?) =>
    strongestPeak(spectrumOf({ ...wave, ...patch }, options), hz * 0.97, hz * 1.03);

  test('is in tune at any sample rate, and follows detune', () => {
    for (const rate of [8000, 44100, 192000]) {
      expect(Math.abs(cents(fundamental({ frequency: 523 }, 523, { rate }).hz, 523))).toBeLessThan(0.1);
    }
    expect(Math.abs(cents(fundamental({ frequency: 440, detune: 1200 }, 880).hz, 880))).toBeLessThan(0.1);
  });

  test('has the native level', () => {
    for (const frequency of [55, 440, 3520]) {
      const expected = NATIVE_FUNDAMENTAL[type] ?? ((type === 'impulse' ? 2 : 4) * frequency) / RATE;
      expect(Math.abs(decibels(fundamental({ frequency }, frequency).amplitude / expected))).toBeLessThan(0.1);
    }
  });

  test('has no DC, from the first cycle', () => {
    const x = render({ ...wave, frequency: 50, duty: 0.2 }, { length: 9600 });
    for (const from of [0, 960, 8640]) expect(Math.abs(mean(x.subarray(from, from + 960)))).toBeLessThan(0.003);
  });

  test.runIf(type in IDEAL)('starts at zero and rises, and runs backwards at a negative frequency', () => {
    for (const direction of [1, -1]) {
      const x = render({ ...wave, frequency: 200 * direction, amplitude: 'peak' }, { length: 240 });
      const ideal = idealTerms((phase) => IDEAL[type](direction * phase), 1, 8);
      expect(peak(minus(fourierTerms(x, 1, 8), ideal))).toBeLessThan(0.04);
    }
  });

  test('gives the same samples at any block size', () => {
    const steady = { ...wave, frequency: 1234.5, duty: 0.3, leak: 30 };
    const glide = (t) => 300 + 20000 * Math.max(0, Math.min(0.02, t - 0.02));
    // The default engine rings ahead of the glide's corners, which a block that ends just before one cannot foresee.
    const gliding = { ...steady, frequency: glide, duty: (t) => glide(t) / 1000 };
    for (const [patch, bound] of [
      [steady, 2e-6],
      [gliding, engine === 'blit' ? 2e-3 : 2e-6],
    ]) {
      const reference = render(patch, { length: 4000 });
      for (const block of [1, 7, 100, 1000]) {
        expect(peak(minus(render(patch, { length: 4000, block }), reference))).toBeLessThan(bound);
      }
    }
  });

  test('is exactly silent at and above Nyquist', () => {
    for (const patch of [{ frequency: RATE / 2 }, { frequency: -RATE / 2 }, { frequency: 440, detune: 153600 }]) {
      expect(peak(render({ ...wave, ...patch }, { length: 512 }))).toBe(0);
    }
    const trip = render({ ...wave, detune: (t) => (t > 0.01 ? 153600 : 0) }, { length: 2000 });
    expect(peak(trip.subarray(600))).toBe(0);
  });

  test('starts again as it first did', () => {
    const x = render({ ...wave, frequency: 333 }, { length: 2560, at: { 1280: (playing) => playing.start() } });
    expect(peak(minus(x.subarray(1280), x))).toBeLessThan(1e-6);
  });

  test('has no DC soon after its leak is taken away', () => {
    const x = render({ ...wave, frequency: 100, leak: (t) => (t < 0.1013 ? 200 : 0) }, { length: 14400 });
    expect(Math.abs(mean(x.subarray(9600)))).toBeLessThan(0.003);
  });

  test('is right at once after a jump from 0.01 to 440 Hz', () => {
    const x = render({ ...wave, frequency: (t) => (t < 0.05 ? 0.01 : 440) }, { length: 9600 });
    const fresh = render({ ...wave, frequency: 440 }, { length: 9600 });
    expect(peak(x)).toBeLessThan(2.2);
    expect(Math.abs(decibels(rms(x.subarray(4800)) / rms(fresh.subarray(4800))))).toBeLessThan(0.5);
  });

  test('has the phase that is the sum of its frequency, but for the latency that it states', () => {
    const glide = (t) => 200 * 8 ** Math.min(1, t / 0.1);
    const jumps = [880, 50, -1200].map((hz) => (t) => (t < 0.1 ? 220 : hz));
    for (const frequency of [...jumps, glide, (t) => (t < 0.1 ? 400 + 900 * Math.sin(2000 * t) : 600)]) {
      for (const rate of [44100, 96000]) {
        const [hz, from, length] = [frequency(1), 0.2 * rate, 0.3 * rate];
        const { latencyFrames } = createEngine(rate, { engine, type, oversample });
        expect(latencyFrames > 0).toBe(engine !== 'blit' && oversample !== 'none');
        let phase = 0;
        for (let i = 0; i < from; i++) phase += Math.fround(frequency(Math.max(0, i - latencyFrames) / rate)) / rate;
        const angleOf = (x) => Math.atan2(...fourierTerms(x, Math.abs(hz) / 10, 1)) / (2 * Math.PI);
        const late = render({ ...wave, frequency }, { rate, length }).subarray(from);
        const off =
          angleOf(late) -
          angleOf(render({ ...wave, oversample: 'none', frequency: hz, phase }, { rate, length: length - from }));
        expect(Math.abs(off - Math.round(off))).toBeLessThan(engine === 'blit' ? 1e-5 : 0.01);
      }
    }
  });

  test.runIf(type in IDEAL)('is 0 at 0 Hz', () => {
    expect(peak(render({ ...wave, frequency: 0 }, { length: 1000 }))).toBeLessThan(1e-4);
  });

  test('stays bounded whatever reaches its params, and then recovers', () => {
    const calm = { frequency: 1000, detune: 0, duty: 0.4, leak: 0, phase: 0, hardSyncFrequency: 0 };
    const scales = { frequency: 24000, detune: 4800, duty: 1, leak: 1000, phase: 1, hardSyncFrequency: 12000 };
    const signals = Object.fromEntries(Object.entries(scales).map(([name, scale]) => [name, hostile(scale)]));
    const size = { length: 4096 + 12288 };
    const level = (x) => amplitudeAt(spectrum(x.subarray(-4096), RATE), 1000);
    const fresh = level(render({ ...wave, ...calm }, size));
    const survives = (storm) => {
      const during = (signal, after) => (t, frame) => (frame < 4096 ? signal(t, frame) : after);
      const stormy = Object.fromEntries(Object.keys(storm).map((name) => [name, during(storm[name], calm[name])]));
      const x = render({ ...wave, ...calm, ...stormy }, size);
      expect(peak(x)).toBeLessThan(4);
      expect(Math.abs(decibels(level(x) / fresh))).toBeLessThan(0.1);
      expect(Math.abs(mean(x.subarray(-4800)))).toBeLessThan(0.01);
    };
    fc.assert(fc.property(fc.record(signals, { requiredKeys: [] }), survives), {
      seed: 2009,
      numRuns: engine === 'blit' ? effort(40, 100) : effort(12, 30),
    });
  });
});

// The default engine hears each change in its own frame, so its phase is the plain sum of its frequency.
import { describe, expect, test } from 'vitest';
import { fourierTerms, minus, peak, RATE, rms, sine } from '../../../testing/measure.ts';
import { aliasOf, decibels, render } from '../../../testing/render.ts';

const jump = (from, to) => (t) => (t < 0.05 ? from : to);
const fundamental = (x, hz) => Math.hypot(...fourierTerms(x, (hz * x.length) / RATE, 1));

test('a saw on a sine keeps its fundamental after a jump, under vibrato too', () => {
  for (const detune of [0, sine(6, 20)]) {
    const layers = (frequency) => {
      const [saw, under] = ['sawtooth', 'sine'].map((type) => render({ type, frequency, detune }, { length: RATE }));
      return rms(saw.map((value, i) => value + under[i]).subarray(RATE / 4));
    };
    expect(Math.abs(decibels(layers(jump(220, 880)) / layers(880)))).toBeLessThan(0.02);
  }
});

test('a synced wave keeps the phase of its master through a jump', () => {
  const patch = { type: 'sawtooth', frequency: jump(600, 2400), hardSyncFrequency: jump(200, 800) };
  const fresh = render({ ...patch, frequency: 2400, hardSyncFrequency: 800, amplitude: 'peak' }, { length: 1200 });
  expect(peak(minus(render({ ...patch, amplitude: 'peak' }, { length: 8400 }).subarray(7200), fresh))).toBeLessThan(
    1e-4,
  );
});

test('a wave that changes type after a jump keeps its phase', () => {
  for (const [from, to] of [
    ['sawtooth', 'sine'],
    ['square', 'impulse'],
    ['sine', 'triangle'],
  ]) {
    for (const frame of [2560, 4480]) {
      const at = { [frame]: (engine) => engine.setWave(to) };
      const changed = render({ type: from, frequency: jump(200, 800) }, { length: 13200, at }).subarray(12000);
      const fresh = render({ type: to, frequency: 800 }, { length: 1200 });
      expect(fundamental(minus(changed, fresh), 800) / fundamental(fresh, 800)).toBeLessThan(1e-3);
    }
  }
});

describe.each(['none', '2x', '4x'])('oversampled %s', (oversample) => {
  const FROM = { frequency: 220, detune: 0, phase: 0, duty: 0.5, hardSyncFrequency: 0 };
  const TO = { frequency: 55, detune: 2400, phase: 0.3, duty: 0.1, hardSyncFrequency: 170 };

  test.each(['sine', 'sawtooth', 'square', 'triangle'])(
    'a %s hears its phase and its sync input in their own frames',
    (type) => {
      const patch = { type, oversample, amplitude: 'peak', frequency: 1 };
      for (const kernel of ['default', 'hann', 'blackman-sinc']) {
        for (const at of [100, 127, 128, 129]) {
          const halfWay = (moved) => {
            const x = render({ ...patch, blit: { kernel }, ...moved }, { length: 256 });
            return x.findIndex((value) => Math.abs(value - x[0]) > Math.abs(x[255] - x[0]) / 2);
          };
          expect(halfWay({ phase: (_, frame) => (frame < at ? 0.25 : 0.75) })).toBe(at);
          expect(halfWay({ frequency: 0, phase: (_, frame) => (frame < at ? 0.1 : 0.9) })).toBe(at);
          const syncInput = (_, frame) => (frame - at + 0.5) / 100;
          const x = render({ ...patch, blit: { kernel }, type: 'sine', frequency: 90, syncInput }, { length: 256 });
          expect(x.findLastIndex((value, i) => i < at + 20 && value > 0.5)).toBe(at - 1);
        }
      }
    },
  );

  // With the future known, only the frames just before the jump would differ: they would ring ahead of it.
  test.each(Object.keys(FROM))('a jump of %s on any frame of a block does not mislead the guess', (name) => {
    const wobble = sine(330, { frequency: 40, detune: 300, phase: 0.02, duty: 0.05, hardSyncFrequency: 0 }[name]);
    for (const depth of [0, 1]) {
      for (let at = 256 - 30; at <= 258; at++) {
        const control = (t, frame) => (frame < at ? FROM[name] : TO[name]) + depth * wobble(t);
        const patch = {
          type: 'square',
          amplitude: 'peak',
          oversample,
          ...FROM,
          frequency: 1990 * Number(name !== 'frequency'),
          [name]: control,
        };
        // In blocks of 100 the jump lies well inside one.
        const error = minus(render(patch, { length: 500 }), render(patch, { length: 500, block: 100 }));
        expect(peak(error.subarray(at < 256 ? 200 : 256, 290)), `${depth} ${at}`).toBeLessThan(0.01);
      }
    }
  });
});

const series = (term) => (angle) =>
  Array.from({ length: 38 }, (_, i) => term(i + 1) * Math.sin((i + 1) * angle)).reduce((a, b) => a + b);

test.each([
  ['two sines', -112, (angle) => 1500 * Math.sin(angle) + 3000 * Math.sin(7 * angle)],
  ['a modulated sine', -85, (angle) => 2093 * Math.sin(angle + 2 * Math.sin(3 * angle))],
  ['a triangle', -83, series((k) => (1700 * Math.sin((Math.PI * k) / 2)) / k ** 2)],
  ['a saw', -68, series((k) => 1130 / k)],
])('a saw under FM by %s aliases below %i dB', (_, bound, wave) => {
  const frequency = (t) => 1046.5 + wave(2 * Math.PI * 523.25 * t);
  expect(aliasOf({ type: 'sawtooth', frequency }, 523.25)).toBeLessThan(bound);
});

test.each([30, 45, 60, 150])('a saw under deep vibrato at %i Hz is clean', (hz) => {
  expect(aliasOf({ type: 'sawtooth', frequency: sine(hz, 1500, 3600) }, hz)).toBeLessThan(-110);
});

test.each([20, 33, 110])('deep FM at %i Hz stays periodic', (hz) => {
  expect(aliasOf({ type: 'sawtooth', frequency: sine(hz, 900, 50 * hz) }, hz)).toBeLessThan(-110);
});

test('a square waits at 0 until its rate leaves zero, in either direction, whatever else moves', () => {
  for (const rate of [2, -2]) {
    const x = render(
      { type: 'square', amplitude: 'peak', frequency: jump(0, rate), detune: sine(5, 50) },
      { length: 4800 },
    );
    expect(peak(x.subarray(0, 2400 - 16))).toBeLessThan(1e-6);
    expect(peak(x)).toBeLessThan(1.1);
    expect(x[3000]).toBeCloseTo(Math.sign(rate), 5);
  }
  expect(peak(render({ type: 'square', amplitude: 'peak', frequency: 0, duty: sine(5, 0.2, 0.5) }))).toBeLessThan(1e-6);
  expect(peak(render({ type: 'sawtooth', frequency: 0, phase: 0.5 }, { length: 256 }))).toBeLessThan(1e-6);
});

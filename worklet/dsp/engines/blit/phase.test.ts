// The default engine hears its pitch late, and must not stay behind.
import { expect, test } from 'vitest';
import { fourierTerms, minus, peak, RATE, rms, sine } from '../../testing/measure.ts';
import { aliasOf, bandLevel, decibels, render } from '../../testing/render.ts';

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

test('a synced wave catches up with its master', () => {
  const patch = { type: 'sawtooth', frequency: jump(600, 2400), hardSyncFrequency: jump(200, 800) };
  const fresh = render({ ...patch, frequency: 2400, hardSyncFrequency: 800, amplitude: 'peak' }, { length: 1200 });
  expect(peak(minus(render({ ...patch, amplitude: 'peak' }, { length: 8400 }).subarray(7200), fresh))).toBeLessThan(
    1e-4,
  );
});

test('a wave that changes type while it is behind still catches up', () => {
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

test('catching up neither clicks nor aliases', () => {
  // The spectrum's window is centred on the payment. An alias or a click would lie between the partials.
  const frequency = (t) => (t < 0.7 ? 1000 : 2093);
  for (const type of ['sawtooth', 'square', 'triangle']) {
    const x = render({ type, frequency }, { length: 39000 }).subarray(-4096);
    expect(decibels(bandLevel(x, 100, 1000) / bandLevel(x, 1900, 2300))).toBeLessThan(-115);
  }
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
    expect(peak(x.subarray(0, 2400))).toBeLessThan(1e-6);
    expect(peak(x)).toBeLessThan(1.1);
    expect(x[3000]).toBeCloseTo(Math.sign(rate), 5);
  }
  expect(peak(render({ type: 'square', amplitude: 'peak', frequency: 0, duty: sine(5, 0.2, 0.5) }))).toBeLessThan(1e-6);
  expect(peak(render({ type: 'sawtooth', frequency: 0, phase: 0.5 }, { length: 256 }))).toBeLessThan(1e-6);
});

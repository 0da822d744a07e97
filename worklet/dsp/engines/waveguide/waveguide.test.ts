import { expect, test } from 'vitest';
import { createControls, createEngine } from '../../../bridge/index.ts';
import { effort } from '../../../testing/effort.ts';
import { largestStep, minus, peak, RATE, rms, sine } from '../../../testing/measure.ts';
import { decibels, render } from '../../../testing/render.ts';

const FORMS = ['waveguide', 'coupled', 'magic-circle', 'direct'];
const play = (frequency, waveguide = {}, length = RATE) =>
  render({ engine: 'waveguide', frequency, waveguide }, { length });
const levelDb = (x) => decibels(rms(x) * Math.SQRT2);

test.each(FORMS)('the %s form is a sine, and decays to 1/e in the time asked', (form) => {
  for (const frequency of [1, 1000, -440, 23000]) {
    const exact = (decay) => (_, i) => Math.exp(-i / RATE / decay) * Math.sin((2 * Math.PI * frequency * i) / RATE);
    for (const decay of [Infinity, 0.2]) {
      const x = play(frequency, { form, decay });
      expect(peak(minus(x, x.map(exact(decay))))).toBeLessThan(1e-6);
    }
  }
});

test('the level holds through a sweep from 20 Hz to 15 kHz, in the normalised forms only', () => {
  const sweep = (t) => 20 * 750 ** Math.min(1, t);
  const change = (form) => Math.abs(levelDb(play(sweep, { form }, 2 * RATE).subarray(RATE)));
  expect(change('waveguide')).toBeLessThan(0.001);
  expect(change('coupled')).toBeLessThan(0.001);
  expect(change('magic-circle')).toBeGreaterThan(1);
  expect(change('direct')).toBeGreaterThan(1);
});

test('FM through 0 Hz follows the exact phase, and a stop at 0 Hz holds the value', () => {
  for (const frequency of [sine(100, 2000, 300), sine(1, 0.2), (t) => (t > 0.3 && t < 0.6 ? 0 : 101)]) {
    expect(peak(minus(play(frequency), render({ frequency }, { length: RATE })))).toBeLessThan(1e-4);
  }
  expect(largestStep(play(0.01))).toBeLessThan(2e-5);
});

test('the level is whole after a pass through Nyquist', () => {
  expect(Math.abs(levelDb(play((t) => (t < 0.5 ? 23990 + 40 * t : 1000)).subarray(RATE / 2)))).toBeLessThan(0.001);
});

const MINUTES = effort(5, 120);

test.each([1, 10000])(`the level has not drifted after ${MINUTES} minutes at %i Hz`, (frequency) => {
  const engine = createEngine(RATE, { engine: 'waveguide' });
  const controls = createControls({ frequency });
  const outputs = [new Float32Array(RATE)];
  for (let second = 0; second < 60 * MINUTES; second++) engine.render(controls, outputs, 0, RATE);
  expect(Math.abs(levelDb(outputs[0]))).toBeLessThan(1e-4);
});

test("the delay loop's sine is this one", () => {
  const waveguide = { decay: 0.1 };
  expect(render({ engine: 'delay-loop', frequency: 300, waveguide }, { length: 4800 })).toEqual(
    play(300, waveguide, 4800),
  );
});

test.each(FORMS)('the %s form follows a decay that changes, and grows no further than full level', (form) => {
  const decay = [
    { time: 0, decay: -0.01 },
    { time: 0.20001, decay: 0.05 },
    { time: 0.4, decay: Infinity },
    { time: 0.5, decay: -0.1 },
  ];
  const nepers = (t) =>
    t < 0.20001
      ? Math.max(0, Math.log(1000) - t / 0.01)
      : Math.max(0, (Math.min(t, 0.4) - 0.20001) / 0.05 - Math.max(0, t - 0.5) / 0.1);
  for (const frequency of [30, 1000, -440]) {
    const x = play(frequency, { form, decay });
    const exact = x.map((_, i) => Math.exp(-nepers(i / RATE)) * Math.sin((2 * Math.PI * frequency * i) / RATE));
    expect(peak(minus(x, exact))).toBeLessThan(1e-4);
  }
  expect(peak(play(sine(300, 5000, 100), { form, decay: -0.001 }))).toBeLessThanOrEqual(2);
});

test('changes of decay that are out of order are named', () => {
  const decay = [1, 0.5].map((time) => ({ time, decay: 1 }));
  expect(() => play(440, { decay })).toThrow(/waveguide.decay\[1\].time .* but is 0.5/);
});

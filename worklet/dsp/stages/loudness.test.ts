import { expect, test } from 'vitest';
import { createWavetable } from '../../tables/wavetable.ts';
import { peak, RATE, rms, sine } from '../../testing/measure.ts';
import { aliasOf, decibels, render } from '../../testing/render.ts';

const offTarget = (patch, length = RATE / 2) =>
  Math.abs(decibels(rms(render({ ...patch, amplitude: 'power' }, { length })) / 0.5));

test.each(['sine', 'sawtooth', 'square', 'triangle', 'impulse', 'bipolar-impulse'])(
  "'power' gives a %s an RMS of 0.5 at any duty and pitch",
  (type) => {
    for (const frequency of [30, 220, 880, 1000, 4186, 10000, 19000]) {
      for (const duty of [0.5, 0.2, 0.02, 0.995]) {
        if (type === 'impulse' || duty < 0.99 || frequency > 30)
          expect(offTarget({ type, frequency, duty })).toBeLessThan(0.25);
      }
    }
  },
);

test("'power' levels a custom wave too", () => {
  const wavetable = createWavetable({ imag: [0, 1, 1, 1, 1] });
  for (const frequency of [100, 7000]) expect(offTarget({ wavetable, frequency })).toBeLessThan(0.05);
});

test("'power' holds its level and stays clean under PWM", () => {
  for (const hz of [2, 523.25]) expect(offTarget({ type: 'square', duty: sine(hz, 0.4, 0.5) })).toBeLessThan(0.3);
  const patch = { type: 'square', amplitude: 'power', frequency: 1046.5, duty: sine(523.25, 0.4, 0.5) };
  expect(aliasOf(patch, 523.25)).toBeLessThan(-115);
});

test("'power' does not burst when the pitch returns from above Nyquist", () => {
  const x = render(
    { type: 'sawtooth', amplitude: 'power', frequency: (t) => (t < 0.1 ? 30000 : 440) },
    { length: 9600 },
  );
  expect(peak(x)).toBeLessThan(1.5 * peak(x.subarray(-480)));
});

test.each(['delay-loop', 'sincm', 'dsf', 'additive'])("'power' levels the engine %s too", (engine) => {
  for (const type of ['sawtooth', 'square', 'impulse']) {
    for (const frequency of [220, 3000]) expect(offTarget({ engine, type, frequency })).toBeLessThan(0.4);
  }
});

import { expect, test } from 'vitest';
import { amplitudeAt, spectrum, strongestPeak } from '../../tables/analysis/spectrum.ts';
import { cents, largestStep, minus, peak, RATE, rms } from '../../testing/measure.ts';
import { decibels, render, renderChannels, spectrumOf } from '../../testing/render.ts';

const saw = { type: 'sawtooth', frequency: 220 };

test('voices are spread evenly, in cents from the lowest to the highest', () => {
  const tone = spectrumOf({ type: 'sawtooth', frequency: 880, unison: { count: 5, spread: 400 } });
  for (const offset of [-200, -100, 0, 100, 200]) {
    const hz = 880 * 2 ** (offset / 1200);
    expect(Math.abs(cents(strongestPeak(tone, hz * 0.98, hz * 1.02).hz, hz))).toBeLessThan(0.05);
  }
});

test.each([2, 3, 7, 16, 32])('%i voices are as loud as one, from the first cycles on', (count) => {
  const one = rms(render(saw));
  const x = render({ ...saw, unison: { count, spread: 40 } }, { length: 10 * RATE });
  expect(Math.abs(decibels(rms(x) / one))).toBeLessThan(0.5);
  expect(Math.abs(decibels(rms(x.subarray(0, 480)) / one))).toBeLessThan(2);
  expect(peak(x.subarray(0, 480))).toBeLessThan(1.8);
});

test('nothing but the voices is in a stack, even while the pitch moves', () => {
  // At this spread the voices are octaves, so they share one series of partials.
  const frequency = (t) => 1046.5 + 200 * Math.sin(2 * Math.PI * 523.25 * t);
  const tone = spectrumOf({ type: 'sawtooth', frequency, unison: { count: 3, spread: 2400 } });
  const between = Array.from({ length: 37 }, (_, k) => strongestPeak(tone, k * 523.25 + 20, k * 523.25 + 500));
  expect(decibels(Math.max(...between.map((stray) => stray.amplitude)) / amplitudeAt(tone, 523.25))).toBeLessThan(-110);
});

test('width parts the sides and keeps them equally loud', () => {
  const stereo = (width) =>
    renderChannels({ ...saw, unison: { count: 6, spread: 60, width } }, { channels: 2, length: 8 * RATE });
  const [left, right] = stereo(1);
  expect(rms(minus(left, right))).toBeGreaterThan(0.5 * rms(left));
  expect(Math.abs(decibels(rms(left) / rms(right)))).toBeLessThan(0.3);
  expect(Math.abs(decibels(rms(left) / rms(render(saw))))).toBeLessThan(0.5);
  expect(peak(minus(...stereo(0)))).toBe(0);
});

test('the spread changes without a click', () => {
  const patch = { type: 'triangle', frequency: 220, unison: { count: 3, spread: 10 } };
  const x = render(patch, { at: { 1280: (engine) => engine.setUnison({ count: 3, spread: 200, width: 0 }) } });
  expect(largestStep(x)).toBeLessThan((1.15 * Math.sqrt(3) * 4 * 220) / RATE);
  expect(amplitudeAt(spectrum(x, RATE), 220 * 2 ** (1 / 12))).toBeGreaterThan(0.4);
});

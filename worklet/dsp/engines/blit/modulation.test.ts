import { describe, expect, test } from 'vitest';
import { fourierTerms, IDEAL, idealTerms, mean, minus, peak, RATE, rms, sine } from '../../../testing/measure.ts';
import { aliasOf, decibels, render } from '../../../testing/render.ts';

const BARS = { sawtooth: -115, square: -115, triangle: -95 };
const EDGED = Object.keys(BARS);

describe.each([22050, 44100, 48000, 96000])('aliasing at %i Hz', (rate) => {
  const scale = Math.min(1, rate / 44100);
  const base = 523.25 * scale;
  const alias = (patch, hz = base) => aliasOf(patch, hz, { rate });

  test.each(EDGED)('%s under linear FM, through zero', (type) => {
    for (const [hz, depth] of [
      [2, 1],
      [1, 4],
      [4, 6],
    ]) {
      expect(alias({ type, frequency: sine(hz * base, depth * base, 2 * base) })).toBeLessThan(BARS[type]);
    }
  });

  test.each(EDGED)('%s under exponential FM', (type) => {
    // Detune raises the mean pitch by the Bessel function I0 of its depth.
    const x = (Math.LN2 * 700) / 1200;
    const meanRatio = 1 + x ** 2 / 4 + x ** 4 / 64 + x ** 6 / 2304;
    expect(alias({ type, frequency: (2 * base) / meanRatio, detune: sine(base, 700) })).toBeLessThan(BARS[type]);
  });

  test.each(EDGED)('%s under phase modulation', (type) => {
    expect(alias({ type, frequency: 2 * base, phase: sine(base, 0.6) })).toBeLessThan(BARS[type]);
    expect(alias({ type, frequency: base, phase: sine(5 * base, 0.05) })).toBeLessThan(BARS[type]);
  });

  test('PWM, slower and much faster than the pitch', () => {
    for (const ratio of [0.25, 1, 3, 7, 11]) {
      const patch = { type: 'square', frequency: base, duty: sine(ratio * base, 0.4, 0.5) };
      expect(alias(patch, base / 4)).toBeLessThan(-115);
    }
    expect(alias({ type: 'square', frequency: 4 * base, duty: sine(base / 4, 0.5, 0.5) }, base / 4)).toBeLessThan(-115);
    expect(alias({ type: 'triangle', frequency: 2 * base, duty: sine(base, 0.4, 0.5) })).toBeLessThan(-95);
  });

  test.each([...EDGED, 'sine'])('%s under hard sync, with the slave faster, slower and backwards', (type) => {
    for (const frequency of [1370, 5111, 333, -1777].map((hz) => hz * scale)) {
      expect(alias({ type, frequency, hardSyncFrequency: base })).toBeLessThan(type === 'sine' ? -100 : -120);
    }
  });

  test.each(EDGED)('%s under all of them at once', (type) => {
    const frequency = sine(base, 3 * base, 1370 * scale);
    const patch = { type, frequency, phase: sine(2 * base, 0.1), duty: sine(base, 0.2, 0.5) };
    expect(alias({ ...patch, hardSyncFrequency: sine(base, 100 * scale, base) })).toBeLessThan(BARS[type]);
  });

  test('a saw synced to an input', () => {
    expect(alias({ type: 'sawtooth', frequency: 1370, syncInput: sine(base, 1) })).toBeLessThan(-120);
  });
});

describe('against the ideal wave, oversampled about 900 times', () => {
  // Seven periods fill 1,024 frames.
  const base = (7 * RATE) / 1024;
  const error = (patch, wave) => {
    const heard = render({ ...patch, amplitude: 'peak' }, { length: 2048 }).subarray(1024);
    const ideal = idealTerms(wave, 1 / base, 40);
    return decibels(rms(minus(fourierTerms(heard, 7, 40), ideal)) / rms(ideal));
  };

  test.each(EDGED)('%s under through-zero FM', (type) => {
    // The phase is a running sum, whose closed form is half a frame late.
    const omega = (2 * Math.PI * base) / RATE;
    const sum = (t) => (Math.cos(omega / 2) - Math.cos(omega * (t * RATE - 0.5))) / (2 * Math.sin(omega / 2));
    const phase = (t) => 2 * base * t + ((5 * base) / RATE) * sum(t);
    expect(error({ type, frequency: sine(base, 5 * base, 2 * base) }, (t) => IDEAL[type](phase(t)))).toBeLessThan(-70);
  });

  test.each(EDGED)('%s under phase and duty modulation', (type) => {
    const [phase, duty] = [sine(2 * base, 0.4), sine(5 * base, 0.3, 0.5)];
    const wave = (t) => IDEAL[type](base * t + phase(t), duty(t));
    expect(error({ type, frequency: base, phase, duty }, wave)).toBeLessThan(-70);
  });

  test.each([...EDGED, 'sine'])('%s under hard sync', (type) => {
    for (const frequency of [1370, 200, -900]) {
      const patch = { type, frequency, duty: 0.3, phase: 0.1, hardSyncFrequency: base };
      expect(error(patch, (t) => IDEAL[type](frequency * t + 0.1, 0.3))).toBeLessThan(-70);
    }
  });

  test.each(['square', 'triangle'])('%s with its duty driven into both ends', (type) => {
    const duty = sine(base, 0.6, 0.5);
    const wave = (t) => IDEAL[type](12 * base * t, Math.max(0, Math.min(1, duty(t))));
    expect(error({ type, frequency: 12 * base, duty }, wave)).toBeLessThan(-45);
  });
});

test.each([...EDGED, 'sine'])('hard sync leaves no DC on a %s, from the start and after a sweep', (type) => {
  const patch = { type, duty: 0.3, hardSyncFrequency: 200 };
  expect(Math.abs(mean(render({ ...patch, frequency: 270 }, { length: 480 })))).toBeLessThan(1e-3);
  const swept = render({ ...patch, frequency: (t) => 200 + 600 * Math.min(t, 0.25) }, { length: RATE });
  expect(Math.abs(mean(swept.subarray(RATE / 2)))).toBeLessThan(1e-4);
  const wobbling = render({ ...patch, frequency: sine(400, 500, 270) }, { length: RATE });
  expect(Math.abs(mean(wobbling.subarray(RATE / 2)))).toBeLessThan(1e-4);
});

test('a sine that sync joins in mid-note does not click', () => {
  const x = render({ frequency: 100, hardSyncFrequency: (_, frame) => (frame < 1000 ? 0 : 50) }, { length: 1500 });
  expect(peak(minus(x, render({ frequency: 100 }, { length: 1500 })).subarray(0, 1020))).toBeLessThan(0.02);
});

test.each(EDGED)('jumps of the phase and the duty neither ring nor burst on a %s', (type) => {
  const jumps = (values) => (_, frame) => values[Math.floor(frame / 97) % values.length];
  for (const frequency of [0, 3, 440, 3000]) {
    const patch = { type, frequency, amplitude: 'peak' };
    expect(peak(render({ ...patch, phase: jumps([0, 0.49, 0.1, 7.3, 0.51, -0.25, 0.75]) }))).toBeLessThan(1.45);
    expect(peak(render({ ...patch, duty: jumps([0.5, 0, 1, 0.01, 0.9, 0, 0.3]) }))).toBeLessThan(1.45);
  }
  // A jump that stops just short of an edge must not draw one.
  const x = render({ type, frequency: 0, phase: (_, frame) => (frame < 50 ? 0.05 : 0.49) }, { length: 200 });
  expect(peak(minus(x.subarray(100), x.subarray(99)))).toBeLessThan(1e-6);
});

test('a phase that wraps from 1 to 0 drives the wave like a running one', () => {
  const driven = { type: 'sawtooth', frequency: 0, phase: (t) => (1046.5 * t) % 1 };
  expect(aliasOf(driven, 1046.5)).toBeLessThan(-115);
});

test('a slow wave keeps its level when an input retriggers it', () => {
  const x = render({ frequency: 1, syncInput: sine(0.5, 1) }, { length: 6 * RATE });
  expect(rms(x.subarray(4 * RATE))).toBeCloseTo(Math.SQRT1_2, 1);
});

test('a synced wave starts at zero, and a change of type loses no restart', () => {
  const patch = { frequency: 1370, hardSyncFrequency: 110, amplitude: 'peak' };
  for (const type of [...EDGED, 'sine'])
    expect(Math.abs(render({ ...patch, type }, { length: 1 })[0])).toBeLessThan(1e-5);
  const synced = { frequency: 1370, syncInput: (_, frame) => Math.sin((frame - 1276.5) / 100), amplitude: 'peak' };
  const changed = render(
    { ...synced, type: 'sawtooth' },
    { length: 1800, at: { 1280: (engine) => engine.setWave('square') } },
  );
  expect(peak(minus(changed, render({ ...synced, type: 'square' }, { length: 1800 })).subarray(1330))).toBeLessThan(
    1e-5,
  );
});

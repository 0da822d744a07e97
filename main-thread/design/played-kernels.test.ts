// Presets, designed kernels and the running integrators, in every feature of the default engine.
import { describe, expect, test } from 'vitest';
import { createEngine } from '../../worklet/bridge/index.ts';
import { PRESET_NAMES } from '../../worklet/settings/kernel-presets.ts';
import { amplitudeAt } from '../../worklet/tables/analysis/spectrum.ts';
import { mean, minus, peak, pianoKeys, RATE, rms, sine } from '../../worklet/testing/measure.ts';
import { aliasOf, decibels, render, renderChannels, spectrumOf } from '../../worklet/testing/render.ts';
import { audibility, designKernel, partialError } from './index.ts';

const BASE = 523.25;
const FEATURES = {
  steady: { frequency: 2 * BASE },
  FM: { frequency: sine(BASE, 4 * BASE, 2 * BASE) },
  'PWM and phase': { frequency: 2 * BASE, duty: sine(BASE, 0.3, 0.5), phase: sine(BASE, 0.1) },
  sync: { frequency: 1370, hardSyncFrequency: BASE },
};

test.each([44100, 48000])("'light' has no audible alias and no audible droop on any key at %i Hz", (rate) => {
  for (const frequency of pianoKeys()) {
    const tone = spectrumOf({ type: 'sawtooth', frequency, blit: { kernel: 'light' } }, { rate });
    for (const playbackDb of [96, 80, 64]) expect(audibility(tone, frequency, { playbackDb }).marginDb).toBeLessThan(0);
    expect(partialError(tone, frequency, { type: 'sawtooth', topHz: 16000 })).toBeLessThan(1.2);
  }
});

test.each(PRESET_NAMES)('the preset %s plays every wave at its level, with and without the buffer', (kernel) => {
  for (const type of ['sawtooth', 'square', 'triangle', 'impulse']) {
    const patch = { type, frequency: 441, blit: { kernel } };
    expect(amplitudeAt(spectrumOf(patch), 441) / amplitudeAt(spectrumOf({ type, frequency: 441 }), 441)).toBeCloseTo(
      1,
      1,
    );
    // A sync so slow that it never fires keeps the engine on its modulated path.
    const play = (more) => render({ ...patch, amplitude: 'peak', ...more }, { length: 2000 });
    expect(peak(minus(play({}), play({ hardSyncFrequency: 0.01 })))).toBeLessThan(2e-4);
  }
});

describe.each(Object.entries(FEATURES))('%s', (_, feature) => {
  test.each([
    [24, 256],
    [25, 255],
  ])('a designed kernel of %i taps and %i phases is as clean as its stopband', async (taps, oversampling) => {
    const kernel = await designKernel({ method: 'kaiser-sinc', taps, oversampling, attenuation: 90, cutoff: 22000 });
    for (const type of ['sawtooth', 'square', 'triangle'])
      expect(aliasOf({ type, ...feature, blit: { kernel } }, BASE)).toBeLessThan(-100);
  });

  test.each(['leaky', 'second-order'])(
    'the %s integrator is clean, though it raises the aliases that fold low',
    (integrator) => {
      for (const type of ['sawtooth', 'square', 'triangle']) {
        const patch = { type, ...feature, leak: 5.6 };
        expect(aliasOf({ ...patch, blit: { integrator } }, BASE)).toBeLessThan(type === 'triangle' ? -80 : -105);
        expect(rms(render({ ...patch, blit: { integrator } })) / rms(render(patch))).toBeCloseTo(1.01, 1);
      }
    },
  );
});

test.each(['leaky', 'second-order'])('the %s integrator starts settled, in stereo unison too', (integrator) => {
  const patch = { type: 'square', duty: 0.3, frequency: 50, leak: 5.6, blit: { integrator } };
  const x = render(patch, { length: RATE });
  expect(rms(minus(x.subarray(-960), x))).toBeLessThan(0.02);
  const stereo = (blit) =>
    renderChannels({ ...patch, unison: { count: 3, width: 1 }, blit }, { channels: 2, length: 4800 });
  for (const side of [0, 1]) expect(rms(stereo(patch.blit)[side]) / rms(stereo({})[side])).toBeCloseTo(1, 1);
});

test("a running sum lifts the treble by x / sin x, and Eq. 9's integrator loses 0.66 dB at 20 Hz", () => {
  const gainDb = (integrator, frequency) => {
    const level = (blit, leak) =>
      amplitudeAt(spectrumOf({ type: 'sawtooth', frequency, leak, blit }, { rate: 44100 }), frequency);
    return decibels(level({ integrator }, 5.617) / level({}, 0));
  };
  expect(gainDb('leaky', 15000)).toBeCloseTo(1.72, 1);
  expect(gainDb('second-order', 20)).toBeCloseTo(-0.66, 1);
});

test('a short table leaves DC in the first-order integrator, and none in the second-order one', () => {
  const dc = (integrator) =>
    Math.abs(
      mean(
        render({ type: 'sawtooth', frequency: 1000, leak: 5.6, blit: { kernel: 'hann-sinc', integrator } }).subarray(
          -4800,
        ),
      ),
    );
  expect(dc('leaky')).toBeGreaterThan(0.01);
  expect(dc('second-order')).toBeLessThan(1e-4);
});

test('a bad kernel is refused by name', async () => {
  const kernel = await designKernel({ method: 'hann' });
  const using = (changes) => () => createEngine(RATE, { blit: { kernel: { ...kernel, ...changes } } });
  expect(() => createEngine(RATE, { blit: { kernel: 'heavy' } })).toThrow(/"default", .*"light".* but is "heavy"/);
  expect(using({ samples: [1, 2] })).toThrow(/samples.length must be one of 33, but is 2/);
  expect(using({ samples: kernel.samples.map(() => 0) })).toThrow(/sum to more than/);
  expect(using({ equalizer: { pole: 1, zero: 0 } })).toThrow(/pole must be/);
  expect(using({ equalizer: { pole: 0, zero: 1 } })).toThrow(/gain at Nyquist/);
});

import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { presetKernel } from '../../worklet/settings/kernel-presets.ts';
import { amplitudeAt, decibels } from '../../worklet/tables/analysis/spectrum.ts';
import { IDEAL, minus, peak, RATE } from '../../worklet/testing/measure.ts';
import { spectrumOf } from '../../worklet/testing/render.ts';
import { warningsOf } from '../../worklet/testing/warnings.ts';
import {
  aliasLevel,
  audibility,
  designKernel,
  findShortestKernel,
  kernelGain,
  loadKernel,
  partialError,
  saveKernel,
  spectrum,
} from './index.ts';
import { METHODS } from './request.ts';

const PAPER = { taps: 4, oversampling: 8, sampleRate: 44100 };
const gainsDb = (kernel, fromHz, toHz) =>
  Array.from({ length: 2001 }, (_, i) => decibels(kernelGain(kernel, fromHz + ((toHz - fromHz) * i) / 2000)));
const worstDb = (kernel, fromHz, toHz) => Math.max(...gainsDb(kernel, fromHz, toHz));

describe.each([
  ['kaiser', -6.75, { pole: -0.2864, zero: 4.5159 }],
  ['chebyshev', -6.51, { pole: -0.3092, zero: 4.6424 }],
])("Pekonen's %s table", (method, droopDb, printed) => {
  test('droops as in the paper, and its printed equalizer brings it within one decibel', async () => {
    const kernel = await designKernel({ method, ...PAPER });
    const played = (played) => {
      const tone = spectrumOf({ type: 'impulse', frequency: 500, blit: { kernel: played } }, { rate: 44100 });
      return Array.from({ length: 30 }, (_, k) => decibels(amplitudeAt(tone, 500 * (k + 1)) / (1000 / 44100)));
    };
    expect(played(kernel)[29]).toBeCloseTo(droopDb, 1);
    expect(peak(played({ ...kernel, equalizer: printed }))).toBeLessThan(1);
    expect(peak(minus(played(method), played({ ...kernel, equalizer: printed })))).toBeLessThan(0.001);
  });

  test('gets a fitted equalizer that does better than the printed one', async () => {
    const kernel = await designKernel({ method, ...PAPER, equalize: true });
    expect(peak(gainsDb(kernel, 0, 15000))).toBeLessThan(
      peak(gainsDb({ ...kernel, equalizer: printed }, 0, 15000)) / 2,
    );
  });
});

test.each(METHODS)('%s gives a table whose predicted response is the one that plays', async (method) => {
  for (const [taps, oversampling, sampleRate] of [
    [4, 8, 44100],
    [7, 5, 22050],
  ]) {
    const kernel = await designKernel({ method, taps, oversampling, sampleRate, equalize: true });
    const frequency = Math.fround(sampleRate / 7.31);
    const tone = spectrumOf({ type: 'impulse', frequency, blit: { kernel } }, { rate: sampleRate });
    // Partials 4 and 5 lie above Nyquist, and fold back.
    for (const k of [1, 2, 3, 4, 5]) {
      const heard = amplitudeAt(tone, Math.min(k * frequency, sampleRate - k * frequency)) / (2 / 7.31);
      expect(heard).toBeCloseTo(kernelGain(kernel, k * frequency), 3);
    }
  }
});

test('a Chebyshev window has its side lobes where asked', async () => {
  const { samples } = await designKernel({ method: 'chebyshev', attenuation: 60, taps: 8, oversampling: 4 });
  const gain = (omega) => samples.reduce((sum, value, i) => sum + value * Math.cos(omega * (i - 16)), 0);
  const lobes = Array.from({ length: 1000 }, (_, i) => gain(1 + i / 500));
  expect(decibels(peak(lobes) / gain(0))).toBeCloseTo(-60, 2);
});

describe('the constrained designs', () => {
  const energy = (kernel) => gainsDb(kernel, 39100, 176400).reduce((sum, db) => sum + 10 ** (db / 10), 0);

  test('hold the passband, and each is the best by its own measure', async () => {
    const [squares, minimax] = await Promise.all(
      ['least-squares', 'minimax'].map((method) => designKernel({ method, ...PAPER })),
    );
    for (const kernel of [squares, minimax]) {
      expect(Math.min(...gainsDb(kernel, 0, 15000))).toBeGreaterThan(-6.06);
      expect(worstDb(kernel, 0, 15000)).toBeLessThan(0.01);
    }
    expect(worstDb(minimax, 39100, 176400)).toBeLessThan(worstDb(squares, 39100, 176400) - 1);
    expect(energy(squares)).toBeLessThan(energy(minimax));
  });

  test.each(['least-squares', 'minimax'])(
    '%s with the fold-back weighting has less of the later aliases below 10 kHz',
    async (method) => {
      const [equal, weighted] = await Promise.all(
        [{}, { foldBack: 10000 }].map((more) => designKernel({ method, ...PAPER, ...more })),
      );
      expect(worstDb(weighted, 122300, 142300)).toBeLessThan(worstDb(equal, 122300, 142300) - 3);
      expect(worstDb(weighted, 44100, 54100)).toBeLessThan(worstDb(equal, 44100, 54100) - 3);
      expect(peak(minus(presetKernel(`weighted-${method}`).samples, weighted.samples))).toBeLessThan(1e-5);
    },
  );

  test.each(['least-squares', 'minimax'])('%s copes with a long table', async (method) => {
    const kernel = await designKernel({
      method,
      taps: 32,
      oversampling: 4,
      passband: 19000,
      droop: 0.5,
      stopband: 29000,
    });
    expect(worstDb(kernel, 29000, 96000)).toBeLessThan(-110);
  });
});

test.each([
  [{ method: 'remez' }, /method must be one of .* but is "remez"/],
  [{ method: 'kaiser', taps: 1000 }, /taps must be a whole number from 2 to 128, but is 1000/],
  [{ method: 'kaiser', taps: 128, oversampling: 1024 }, /taps times oversampling .* to 16384/],
  [{ method: 'minimax', taps: 32, oversampling: 64 }, /For minimax, taps times oversampling .* to 512, but is 2048/],
  [{ method: 'minimax', passband: 20000, stopband: 19000 }, /stopband, which lies between the passband/],
  [{ method: 'hann', size: 4 }, /has no option "size"/],
])('an impossible request is refused by name (%#)', (options, message) =>
  expect(designKernel(options)).rejects.toThrow(message),
);

describe('saved kernels', () => {
  test('come back whole, also as an editor may have saved them again', async () => {
    const kernel = await designKernel({ method: 'kaiser', equalize: true });
    const text = saveKernel(kernel);
    const windows = `\ufeff${text.replaceAll('\n', '\r\n')}`;
    for (const saved of [
      text,
      windows,
      Buffer.from(windows),
      Buffer.from(windows, 'utf16le'),
      Buffer.from(windows, 'utf16le').swap16(),
    ]) {
      expect(loadKernel(saved)).toEqual(kernel);
    }
  });

  test('of version 1 still open', () => {
    const kernel = loadKernel(readFileSync(new URL('kernel-v1.fixture.json', import.meta.url)));
    expect(kernel).toMatchObject({
      taps: 2,
      oversampling: 2,
      sampleRate: 48000,
      equalizer: { pole: -0.25, zero: 0.125 },
    });
    expect(kernel.samples).toEqual([0, 0.5, 1, 0.5, 0]);
  });

  test('with an unknown field open, with a warning that names the nearest', async () => {
    const { equalizer, ...kernel } = await designKernel({ method: 'kaiser', equalize: true });
    const warningsFor = (more) => warningsOf(() => loadKernel(JSON.stringify({ ...kernel, ...more })));
    expect(warningsFor({ equalizer })).toEqual([]);
    for (const [more, message] of [
      [{ equaliser: equalizer }, /"equaliser" in a kernel.* is equalizer\.$/],
      [{ pole: 0.1 }, /"pole" in a kernel.* is equalizer.pole/],
      [{ equalizer: { ...equalizer, zeros: [] } }, /"zeros" in a kernel's equalizer.* is zero/],
    ]) {
      expect(warningsFor(more)).toEqual([expect.stringMatching(message)]);
    }
  });

  test('that are damaged or too new get a clear error', async () => {
    const text = saveKernel(await designKernel({ method: 'hann' }));
    expect(() => loadKernel(text.slice(0, 90))).toThrow(/must be JSON/);
    expect(() => loadKernel('null')).toThrow(/kernel.format/);
    expect(() => loadKernel(text.replace('"version": 1', '"version": 2'))).toThrow(
      /version is 2.*reads only the number 1/,
    );
    expect(() => loadKernel(' '.repeat(3e6))).toThrow(/at most 2000000/);
  });
});

describe('analysis', () => {
  const tones = (...parts) =>
    spectrum(
      new Float64Array(65536).map((_, i) =>
        parts.reduce((sum, [hz, db]) => sum + 10 ** (db / 20) * Math.sin((2 * Math.PI * hz * i) / RATE), 0),
      ),
      RATE,
    );

  test('the alias level is that of a planted tone', () => {
    expect(aliasLevel(tones([1000, 0], [2000, -6], [1500, -100]), 1000)).toBeCloseTo(-100, 0);
  });

  test('a stray tone is masked just above a partial, audible far below it, and inaudible when played quietly', () => {
    expect(audibility(tones([4000, -6], [4400, -50]), 4000).marginDb).toBeLessThan(-20);
    const below = tones([4000, -6], [1000, -50]);
    // 46 dB SPL, against a threshold of 3.4 dB at 1 kHz.
    expect(audibility(below, 4000).marginDb).toBeCloseTo(42.6, 0);
    expect(audibility(below, 4000, { playbackDb: 50 }).marginDb).toBeLessThan(0);
  });

  test('however loud, a low tone does not mask a distant whistle', () => {
    for (const playbackDb of [96, 110, 120])
      expect(audibility(tones([200, 0], [3333, -45]), 200, { playbackDb }).marginDb).toBeGreaterThan(0);
  });

  test('a misspelt option of partialError draws a warning', () => {
    const measure = () => partialError(tones([1000, 0]), 1000, { type: 'sawtooth', top: 5000 });
    expect(warningsOf(measure)).toEqual([expect.stringMatching(/"top".* is topHz/)]);
  });

  test('a naive saw aliases audibly', () => {
    const naive = new Float64Array(65536).map((_, i) => IDEAL.sawtooth((2637 * i) / RATE));
    expect(audibility(spectrum(naive, RATE), 2637).marginDb).toBeGreaterThan(30);
    const coarse = spectrum(naive.subarray(0, 256), RATE);
    expect([aliasLevel(coarse, 2637), audibility(coarse, 2637).marginDb]).toEqual([Number.NaN, Number.NaN]);
  });
});

test('the search finds a table that passes when played, and a smaller one for lower pitches', async () => {
  const search = (highHz) => findShortestKernel({ method: 'kaiser', lowHz: highHz / 2, highHz });
  const [low, high] = [await search(440), await search(2093)];
  const size = ({ kernel }) => kernel.taps * kernel.oversampling;
  expect(size(low)).toBeLessThan(size(high));
  const tone = spectrumOf({ type: 'sawtooth', frequency: 2093, blit: { kernel: high.kernel } });
  expect(audibility(tone, 2093).marginDb).toBeLessThan(0);
  expect(await findShortestKernel({ method: 'hann', maxSize: 8 })).toBeUndefined();
  await expect(findShortestKernel({ method: 'hann', signal: AbortSignal.abort() })).rejects.toThrow(/aborted/);
});

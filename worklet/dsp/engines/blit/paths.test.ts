// A chunk may take the smooth path or the full search, so the two must give the same samples.
import fc from 'fast-check';
import { afterAll, expect, test, vi } from 'vitest';
import { openCore } from '../../../bridge/lender.ts';
import { minus, peak, sine } from '../../../testing/measure.ts';
import { renderChannels } from '../../../testing/render.ts';

const choice = vi.hoisted(() => ({ allows: () => true, taken: 0 }));
vi.mock('./smooth-path.ts', async (importOriginal) => {
  const original = await importOriginal();
  const suitsSmoothPath = (state) => choice.allows() && original.suitsSmoothPath(state) && ++choice.taken > 0;
  return { ...original, suitsSmoothPath };
});

afterAll(() => vi.doUnmock('./smooth-path.ts'));

// Only the plain path can be steered from here. It is the same source as the WebAssembly.
openCore(false);

const number = (min, max) => fc.integer({ min: 1000 * min, max: 1000 * max }).map((value) => value / 1000);
const patches = fc.record({
  type: fc.constantFrom('sawtooth', 'square', 'triangle', 'impulse', 'bipolar-impulse'),
  amplitude: fc.constantFrom('native', 'peak'),
  frequency: fc.oneof(
    number(-3000, 3000),
    fc.tuple(number(30, 2000), number(0.5, 2)).map(
      ([hz, ratio]) =>
        (t) =>
          t < 0.02 ? hz : hz * ratio,
    ),
    number(100, 2000).map((hz) => (t) => hz * 2 ** (8 * t)),
  ),
  detune: fc.oneof(
    fc.constant(0),
    number(1, 200).map((hz) => sine(hz, 40)),
  ),
  duty: fc.oneof(
    number(0.2, 0.8),
    number(0.1, 10).map((hz) => sine(hz, 0.3, 0.5)),
  ),
  phase: number(-1, 1),
  hardSyncFrequency: fc.oneof(fc.constant(0), number(50, 900), fc.constant(sine(3, 100, 300))),
  unison: fc.record({ count: fc.integer({ min: 1, max: 4 }), spread: number(0, 700), width: fc.constant(1) }),
});

test('changing path at any chunk leaves less than -100 dB', () => {
  const holds = (patch, rate, channels) => {
    const play = (allows) => {
      choice.allows = allows;
      return renderChannels(patch, { rate, channels, length: 4096 });
    };
    const searched = play(() => false);
    let chunk = 0;
    for (const mixed of [play(() => true), play(() => ++chunk % 3 > 0)]) {
      for (const [side, x] of mixed.entries()) expect(peak(minus(x, searched[side]))).toBeLessThan(10 ** (-100 / 20));
    }
  };
  fc.assert(fc.property(patches, fc.constantFrom(44100, 48000), fc.constantFrom(1, 2), holds), {
    seed: 1996,
    numRuns: 300,
  });
  expect(choice.taken).toBeGreaterThan(300 * 32);
});

test.each([
  ['vibrato', { type: 'triangle', detune: sine(6, 50) }],
  ['a glide', { type: 'sawtooth', frequency: (t) => 100 * 2 ** (20 * t) }],
  ['a bend', { type: 'square', detune: (t) => (t < 0.02 ? 0 : 200) }],
  ['a duty that is set', { type: 'square', duty: (t) => (t < 0.02 ? 0.9 : 0.1) }],
  ['slow PWM', { type: 'square', duty: sine(3, 0.4, 0.5) }],
  ['swept sync', { type: 'sawtooth', frequency: sine(1, 500, 1000), hardSyncFrequency: 110 }],
])('%s never needs the full search', (_, patch) => {
  Object.assign(choice, { allows: () => true, taken: 0 });
  renderChannels(patch, { length: 64 * 128 });
  expect(choice.taken).toBe(64);
});

test('a duty that jumps is drawn as the full search draws it', () => {
  const holds = (frequency, duties) => {
    const patch = { type: 'square', frequency, duty: (_, frame) => duties[Math.floor(frame / 333) % 2] };
    const [smooth, searched] = [true, false].map((allows) => {
      choice.allows = () => allows;
      return renderChannels(patch, { length: 2048 })[0];
    });
    expect(peak(minus(smooth, searched))).toBeLessThan(10 ** (-100 / 20));
  };
  fc.assert(fc.property(number(-3000, 3000), fc.tuple(number(0, 1), number(0, 1)), holds), {
    seed: 1996,
    numRuns: 200,
  });
});

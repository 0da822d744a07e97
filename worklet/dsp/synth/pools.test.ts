// A change of polyphony or unison leaves no note without an oscillator, and takes only the memory that it needs.
import { describe, expect, test } from 'vitest';
import { currentCore, openCore } from '../../bridge/lender.ts';
import { Synth } from '../../bridge/synth.ts';
import { keyHz, minus, peak, RATE, rms } from '../../testing/measure.ts';
import { GATE, off, on, play, settingsOf } from '../../testing/perform.ts';

const range = (length) => Array.from({ length }, (_, i) => i);

function amplitudeAt(x, hz) {
  const sum = (wave) =>
    x.reduce((total, value, i) => {
      const window = 1 - Math.cos((2 * Math.PI * i) / x.length);
      return total + window * value * wave((2 * Math.PI * hz * i) / RATE);
    }, 0);
  return (2 * Math.hypot(sum(Math.cos), sum(Math.sin))) / x.length;
}

describe('after the polyphony is lowered under long releases', () => {
  test.each([
    ['more unison', 32, { unison: { count: 2, spread: 0 } }],
    ['another design', 32, { oversample: '2x' }],
    ['more unison than all those notes could have', 48, { unison: { count: 32, spread: 0 } }],
  ])('each new note sounds with %s', (_, notes, oscillator) => {
    const envelope = { ...GATE, release: 30 };
    const after = { maxPolyphony: 2, envelope, oscillator };
    const keys = range(10).map((i) => 84 + 2 * i);
    const events = [
      ...range(notes).flatMap((i) => [on(0, 12 + i, 0.1), off(128, 12 + i)]),
      ...keys.map((key, i) => on(2048 * (i + 1), key)),
    ];
    const at = { 256: (synth) => synth.configure(settingsOf(after)) };
    const x = play(events, { maxPolyphony: notes, envelope, oscillator: {}, at, length: 2048 * 11 });
    const alone = amplitudeAt(play([on(0, 84)], { ...after, length: 2048 }), keyHz(84));
    expect(alone).toBeGreaterThan(0.01);
    for (const [i, key] of keys.entries())
      expect(amplitudeAt(x.subarray(2048 * (i + 1), 2048 * (i + 2)), keyHz(key)) / alone).toBeCloseTo(1, 1);
  });
});

test('more polyphony leaves a held note as it is', () => {
  const oscillator = { engine: 'delay-loop', type: 'sawtooth' };
  const at = { 1280: (synth) => synth.configure(settingsOf({ oscillator, maxPolyphony: 8 })) };
  const held = (at) => play([on(0, 60)], { oscillator, maxPolyphony: 2, at, length: 4096 });
  expect(peak(minus(held(at), held({})))).toBe(0);
});

test('notes that take turns to fade all reach the new sound', () => {
  const patch = (level) => ({ maxPolyphony: 16, oscillator: { unison: { count: 32, spread: 0 }, ...level } });
  const chord = range(16).map((i) => on(0, 60 + i));
  const at = { 128: (synth) => synth.configure(settingsOf(patch({ type: 'square' }))) };
  const tail = (options) => play(chord, { ...options, length: 6144 }).subarray(5120);
  const wanted = tail(patch({ type: 'square' }));
  expect(rms(minus(tail({ ...patch({}), at }), wanted)) / rms(wanted)).toBeLessThan(1e-3);
});

describe.runIf(currentCore().heap.isSimd)('memory', () => {
  const bytesAfter = (steps) => {
    const core = openCore();
    const [first, ...rest] = steps.map(([maxPolyphony, count]) =>
      settingsOf({ maxPolyphony, oscillator: { engine: 'delay-loop', type: 'sawtooth', unison: { count } } }),
    );
    const synth = new Synth(core, RATE, first, 1);
    for (const settings of rest) synth.configure(settings);
    return core.heap.bytes;
  };

  test('is the same for unison that rose in steps', () => {
    expect(bytesAfter(range(7).map((i) => [32, 2 + i]))).toBe(bytesAfter([[32, 8]]));
  });

  // The two pools take 90 MB, in a memory that grows by doubling. One pool for both would take 1.2 GB.
  test('does not multiply a former polyphony by a later unison', () => {
    expect(
      bytesAfter([
        [128, 1],
        [2, 32],
      ]),
    ).toBeLessThan(200e6);
  });
});

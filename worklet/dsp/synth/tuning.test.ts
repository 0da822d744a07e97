import { expect, test } from 'vitest';
import { resolvePlay } from '../../settings/synth.ts';
import { clickLevel, minus, peak, RATE } from '../../testing/measure.ts';
import { DIRECT, midi, off, on, play, settingsOf } from '../../testing/perform.ts';
import { BEND, PEDAL } from './notes/events.ts';

const tuning = { cents: [150, 500, 700, 1100] };
const SINE = { oscillator: { type: 'sine' } } as const;

/** A sine's pitch as a MIDI number, from its first and last rise through zero. */
function pitchOf(x: Float32Array): number {
  const rises = [];
  for (let i = 1; i < x.length; i++) if (x[i - 1] < 0 && x[i] >= 0) rises.push(i - x[i] / (x[i] - x[i - 1]));
  return 69 + 12 * Math.log2((RATE * (rises.length - 1)) / (rises.at(-1) - rises[0]) / 440);
}

test.each([
  [60, 60],
  [61, 61.5],
  [64, 71],
  [59, 56],
  [53, 39.5],
  [61.5, 63.25],
  [59.25, 57],
])('key %d sounds at %d', (key, pitch) => {
  expect(pitchOf(play([on(0, key)], { ...SINE, tuning }))).toBeCloseTo(pitch, 3);
});

test('the root keeps its pitch, and keys beyond MIDI are tuned too', () => {
  const fine = { ...SINE, tuning: { cents: [10], root: 69 } };
  for (const key of [69, -128, 255]) expect(pitchOf(play([on(0, key)], fine))).toBeCloseTo(69 + (key - 69) / 10, 3);
});

test('the widest scales stay finite, through glides and key tracking', () => {
  for (const cents of [[1e5], [-1e5], [0], [1e5, -1e5, 0]]) {
    const patch = { tuning: { cents }, mono: { glide: 0.02 }, filter: { keyTracking: 2 } };
    expect(peak(play([on(0, -128), on(2000, 255), on(4000, 60.5)], patch))).toBeLessThan(4);
  }
});

test('MIDI keys are tuned, and bends and RPN tuning stay in semitones', () => {
  const coarse = [midi(0, 0xb0, 101, 0), midi(0, 0xb0, 100, 2), midi(0, 0xb0, 6, 67)];
  const x = play([...coarse, midi(0, 0xe0, 0, 0), midi(0, 0x90, 62, 127)], { ...SINE, tuning });
  expect(pitchOf(x)).toBeCloseTo(65 + 3 - 2, 3);
});

test('glides, key tracking and the source key follow the tuned pitch', () => {
  const patch = {
    mono: { glide: 0.05 },
    filter: { keyTracking: 1 },
    modulation: [{ from: 'key', to: 'gain', amount: 0.5 }],
  } as const;
  const tuned = play([on(0, 59), on(3000, 64), off(6000, 64)], { ...patch, tuning });
  expect(peak(minus(tuned, play([on(0, 56), on(3000, 71), off(6000, 71)], patch)))).toBeLessThan(1e-6);
});

test('a held note slides to a new tuning and back, and is still found by its key', () => {
  const at = {
    2560: (synth) => synth.configure(settingsOf({ ...SINE, tuning })),
    12800: (synth) => synth.configure(settingsOf(SINE)),
  };
  const x = play([on(0, 62), [8000, BEND, 62, 1], off(18000, 62)], { ...SINE, at, length: 19200 });
  expect(pitchOf(x.subarray(3600, 8000))).toBeCloseTo(65, 3);
  expect(pitchOf(x.subarray(8100, 12800))).toBeCloseTo(66, 3);
  expect(pitchOf(x.subarray(13900, 18000))).toBeCloseTo(63, 3);
  expect(clickLevel(x.subarray(2000, 7000))).toBeLessThan(-90);
  expect(peak(x.subarray(18500))).toBe(0);
});

test('two keys of one pitch are two notes, and a key struck again under the pedal is one', () => {
  const patch = { ...DIRECT, tuning: { cents: [0, 1200] } };
  const at = { 1280: (synth) => synth.configure(settingsOf({ oscillator: DIRECT.oscillator, tuning })) };
  const x = play([[0, PEDAL, 0, 1], on(0, 61), off(500, 61), on(600, 60), on(3000, 61)], { ...patch, at });
  expect([x[1000], x[6000]]).toEqual([expect.closeTo(2, 3), expect.closeTo(2, 3)]);
});

test('a tuning is copied, changed in part, removed and checked', () => {
  const base = resolvePlay({ tuning });
  expect(base.tuning.cents).not.toBe(tuning.cents);
  expect(resolvePlay({ tuning: { root: 57 } }, base).tuning).toEqual({ ...tuning, root: 57 });
  expect(resolvePlay({ tuning: null }, base).tuning).toBeUndefined();
  expect(() => resolvePlay({ tuning: { root: 57 } })).toThrow('tuning.cents must be an array');
  expect(() => resolvePlay({ tuning: { cents: [] } })).toThrow('from 1 to 4096, but is 0');
  expect(() => resolvePlay({ tuning: { cents: [1, Number.NaN] } })).toThrow('tuning.cents[1]');
  expect(() => resolvePlay({ tuning: { root: 60.5 } }, base)).toThrow('tuning.root');
});

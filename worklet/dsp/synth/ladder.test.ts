import { describe, expect, test } from 'vitest';
import { resolveFilter } from '../../settings/synth.ts';
import { aliasLevel, amplitudeAt, decibels, spectrum, strongestPeak } from '../../tables/analysis/spectrum.ts';
import { clickLevel, keyHz, minus, peak, RATE, rms } from '../../testing/measure.ts';
import { GATE, off, on, play, playSides, settingsOf } from '../../testing/perform.ts';

const SAW = { type: 'sawtooth' };
const ladder = (filter, oscillator = SAW) => ({ oscillator, filter: { type: 'ladder', ...filter }, maxPolyphony: 1 });
const held = (patch, key, cutoff, length = 65536 + 16384) =>
  play([on(0, key)], { ...patch, params: { cutoff }, length });

test('a quiet wave meets four equal poles', () => {
  const oscillator = { ...SAW, level: 0.02 };
  const [dry, wet] = [{ oscillator }, ladder({}, oscillator)].map((patch) => spectrum(held(patch, 45, 880), RATE));
  for (const k of [1, 4, 8, 16, 32])
    expect(decibels((amplitudeAt(wet, 110 * k) / amplitudeAt(dry, 110 * k)) * (1 + (k / 8) ** 2) ** 2)).toBeCloseTo(
      0,
      1,
    );
});

test.each([
  [0, -120],
  [12, -95],
  [24, -70],
])('a saw that is driven by %i dB aliases below %i dB', (drive, bar) => {
  const levels = [48, 72, 89, 96].flatMap((key) =>
    [2000, 8000, 18000].map((cutoff) =>
      aliasLevel(spectrum(held(ladder({ drive, resonance: 0.75 }), key, cutoff), RATE), keyHz(key)),
    ),
  );
  expect(Math.max(...levels), levels.map(Math.round).join()).toBeLessThan(bar);
});

describe.each([1.05, 1.2])('at a resonance of %f', (resonance) => {
  test.each([36, 60, 96, 124])('it sings key %i by itself', (key) => {
    const x = held(ladder({ resonance, keyTracking: 1 }, { level: 0 }), key, keyHz(60));
    const { hz } = strongestPeak(spectrum(x, RATE), 20, 20000);
    expect(Math.abs(1200 * Math.log2(hz / keyHz(key)))).toBeLessThan(5);
    expect(peak(x.subarray(2400, 4800))).toBeGreaterThan(0.1);
    expect(peak(x)).toBeLessThan(1.5);
  });
});

// Drive drowns the ringing of a full resonance, which is half of its sound.
test.each([
  [0, 3],
  [0.5, 3],
  [1, 6],
])('at a resonance of %f, drive changes the tone, and the loudness by under %i dB', (resonance, bar) => {
  const levels = [0, 6, 12, 24].map((drive) => decibels(rms(held(ladder({ resonance, drive }), 48, 2000, 9600))));
  expect(Math.max(...levels) - Math.min(...levels)).toBeLessThan(bar);
  const third = (drive) => amplitudeAt(spectrum(held(ladder({ resonance, drive }, {}), 57, 12000), RATE), 660);
  expect(decibels(third(24) / third(0))).toBeGreaterThan(15);
});

test('full resonance leaves half of the bass', () => {
  const bass = (resonance) => amplitudeAt(spectrum(held(ladder({ resonance }, { level: 0.1 }), 33, 3000), RATE), 55);
  expect(bass(1) / bass(0)).toBeGreaterThan(0.49);
});

test.each(
  Object.entries({
    'comes in': [{ filter: {} }, ladder({ drive: 12 })],
    goes: [ladder({ resonance: 0.9 }), { filter: null }],
    'is driven': [ladder({}), ladder({ drive: 24 })],
    resonates: [ladder({ drive: 6 }), ladder({ drive: 6, resonance: 0.9 })],
  }),
)('it %s under a note without a click, and arrives', (_, [before, after]) => {
  const common = { oscillator: {}, length: 19200 };
  const x = play([on(0, 57)], {
    ...before,
    ...common,
    at: { 2560: (synth) => synth.configure(settingsOf({ ...after, ...common })) },
  });
  expect(clickLevel(x.subarray(1000))).toBeLessThan(-65);
  expect(peak(minus(x, play([on(0, 57)], { ...after, ...common })).subarray(14400))).toBeLessThan(1e-3);
});

test('one that sings swells when it comes in under a note', () => {
  const change = (synth) => synth.configure(settingsOf(ladder({ resonance: 1.15 }, {})));
  const x = play([on(0, 57)], { oscillator: {}, params: { cutoff: 2000 }, at: { 2560: change } });
  const steepest = (from, to) => peak(minus(x.subarray(from + 1, to + 1), x.subarray(from, to)));
  expect(steepest(2560, 2700)).toBeLessThan(1.2 * steepest(1000, 2500));
  expect(steepest(8000, 9000)).toBeGreaterThan(3 * steepest(1000, 2500));
});

test('eleven stereo notes, struck at odd frames, are the sum of each alone', () => {
  const filter = { type: 'ladder', drive: 12, resonance: 0.6, keyTracking: 0.5 };
  const patch = {
    oscillator: { ...SAW, unison: { count: 2, width: 1 } },
    filter,
    outputs: 2,
    length: 2400,
    block: 200,
  };
  const notes = Array.from({ length: 11 }, (_, i) => on(37 * i, 40 + 5 * i));
  const alone = notes.map((note) => playSides([note], patch));
  for (const [side, x] of playSides(notes, patch).entries())
    expect(peak(x.map((value, i) => alone.reduce((rest, sides) => rest - sides[side][i], value)))).toBeLessThan(1e-4);
});

test('a voice keeps nothing of its last note, and the envelope sweeps the cutoff', () => {
  const patch = ladder({ resonance: 0.9, octaves: 4, envelope: { ...GATE, decay: 0.05, sustain: 0 } });
  const x = play([on(0, 48), off(5000, 48), on(5120, 48)], { ...patch, params: { cutoff: 200 }, length: 10240 });
  const roughness = (from, to) => rms(minus(x.subarray(from + 1, to + 1), x.subarray(from, to)));
  expect(peak(minus(x.subarray(0, 4800), x.subarray(5120, 9920)))).toBeLessThan(1e-5);
  expect(roughness(0, 700)).toBeGreaterThan(2 * roughness(3500, 4200));
});

test('it stays bounded under a cutoff that leaps about', () => {
  const cutoff = (seconds) => (Math.floor(1700 * seconds) % 2 ? 24000 : 0);
  expect(peak(held(ladder({ resonance: 1.2, drive: 24 }, { ...SAW, level: 4 }), 60, cutoff, 9600))).toBeLessThan(4);
});

test('its options are checked', () => {
  expect(() => resolveFilter({ resonance: 2 })).toThrow(/filter.resonance.*1\.2/);
  expect(() => resolveFilter({ drive: -1 })).toThrow(/filter.drive.*24/);
});

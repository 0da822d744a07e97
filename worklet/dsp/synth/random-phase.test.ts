import { describe, expect, test } from 'vitest';
import { ENGINES } from '../../settings/engine-table.ts';
import { clickLevel, fourierTerms, mean, minus, peak, rms } from '../../testing/measure.ts';
import { off, on, play, settingsOf } from '../../testing/perform.ts';

/** 200 Hz, so that a cycle is 240 frames. */
const KEY = 69 + 12 * Math.log2(200 / 440);
const SPACING = 2560;

/** The last four cycles of each repeat of a note. */
function repeats(patch, count = 8): Float32Array[] {
  const starts = Array.from({ length: count }, (_, i) => i * SPACING);
  const events = starts.flatMap((start) => [on(start, KEY), off(start + 1920, KEY)]);
  const x = play(events, { ...patch, length: count * SPACING });
  return starts.map((start) => x.subarray(start + 960, start + 1920));
}
const spreadOf = (notes: Float32Array[]) => Math.max(...notes.map((x) => rms(minus(x, notes[0])))) / rms(notes[0]);

describe.each(Object.entries(ENGINES))('%s', (engine, { types }) => {
  test.each(['sine', 'sawtooth'].filter((type) => types.includes(type)))(
    'repeats of a %s differ in phase alone',
    (type) => {
      const oscillator = { engine, type, randomPhase: true };
      const [notes, plain] = [repeats({ oscillator }), repeats({ oscillator: { engine, type } })];
      expect(spreadOf(plain)).toBeLessThan(1e-4);
      expect(spreadOf(notes)).toBeGreaterThan(1);
      for (const x of notes) expect(rms(x) / rms(plain[0])).toBeCloseTo(1, 1);
      expect(repeats({ oscillator })).toEqual(notes);
    },
  );
});

test('the phases fill the cycle', () => {
  const quarters = [0, 0, 0, 0];
  for (const x of repeats({ oscillator: { type: 'sine', randomPhase: true } }, 100)) {
    const [cos, sin] = fourierTerms(x, 4, 1);
    quarters[2 * Number(cos > 0) + Number(sin > 0)]++;
  }
  expect(Math.min(...quarters)).toBeGreaterThan(12);
});

test('unison voices, and the two oscillators, each have a phase of their own', () => {
  const sine = { type: 'sine', randomPhase: true };
  for (const patch of [
    { oscillator: { ...sine, unison: { count: 2, spread: 0 } } },
    { oscillator: sine, oscillator2: sine },
  ]) {
    const levels = repeats(patch, 16).map(rms);
    expect(Math.max(...levels) / Math.min(...levels)).toBeGreaterThan(2);
  }
});

test('a modulator takes it too', () => {
  const oscillator2 = { type: 'sine', level: 0, randomPhase: true };
  expect(spreadOf(repeats({ oscillator: { type: 'sine' }, oscillator2, fmIndex: 2 }))).toBeGreaterThan(0.5);
});

test('FM leaves no offset at any phase', () => {
  const patch = {
    oscillator: { type: 'sine', randomPhase: true },
    oscillator2: { type: 'sine', level: 0 },
    fmIndex: 2,
  } as const;
  expect(Math.abs(mean(play([on(0, KEY)], { ...patch, length: 24000 }).subarray(19200)))).toBeLessThan(1e-3);
});

test.each([true, false])(
  'a held note is untouched when it becomes %s, and keeps its phase in a crossfade',
  (randomPhase) => {
    const oscillator = { type: 'sine', randomPhase: !randomPhase } as const;
    const changed = (more) => {
      const settings = settingsOf({ oscillator: { ...oscillator, randomPhase, ...more } });
      return play([on(0, KEY)], { oscillator, at: { 2560: (synth) => synth.configure(settings) } });
    };
    const held = play([on(0, KEY)], { oscillator });
    expect(changed({})).toEqual(held);
    expect(peak(minus(changed({ engine: 'waveguide' }), held))).toBeLessThan(0.01);
  },
);

test('a voice that is struck again does not click', () => {
  const patch = { oscillator: { type: 'sine', randomPhase: true }, mono: { legato: false } } as const;
  expect(clickLevel(play([on(0, KEY), on(4000, KEY)], patch).subarray(1000))).toBeLessThan(-90);
});

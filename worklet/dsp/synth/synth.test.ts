import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ENGINE_NAMES } from '../../settings/engine-table.ts';
import { aliasLevel, amplitudeAt, spectrum, strongestPeak } from '../../tables/analysis/spectrum.ts';
import { cents, keyHz, LENGTH, largestStep, minus, peak, RATE, rms, sine } from '../../testing/measure.ts';
import { DIRECT, GATE, levelsAt, off, on, play, send, settingsOf } from '../../testing/perform.ts';
import { decibels, render } from '../../testing/render.ts';
import { ALL_NOTES_OFF, BEND, NOTE_OFF, PEDAL } from './notes/events.ts';

const pitchOf = (x, hz) => strongestPeak(spectrum(x, RATE), hz * 0.8, hz * 1.25).hz;

describe('a voice', () => {
  test.each(['sawtooth', 'square', 'triangle', 'impulse', 'sine'])(
    'is the %s oscillator times the envelope',
    (type) => {
      const envelope = { attack: 0.01, decay: 0.05, sustain: 0.5, release: 0.05 };
      const events = [on(0, 60.5, 0.8), off(5000, 60.5)];
      const oscillator = { type, unison: { count: 3 } };
      const [shape, wave] = [
        play(events, { envelope, ...DIRECT }),
        render({ ...oscillator, frequency: keyHz(60.5) }, { length: 9600 }),
      ];
      expect(
        peak(
          minus(
            play(events, { envelope, oscillator }),
            wave.map((value, i) => value * shape[i]),
          ),
        ),
      ).toBeLessThan(2e-6);
    },
  );

  test.each(ENGINE_NAMES)('plays on the engine %s, in unison', (engine) => {
    const oscillator = {
      engine,
      type: engine === 'waveguide' ? 'sine' : 'sawtooth',
      unison: { count: 2, spread: 400 },
    };
    const x = play([on(0, 69)], { oscillator, length: 20000 });
    for (const key of [67, 71])
      expect(
        Math.abs(cents(strongestPeak(spectrum(x, RATE), keyHz(key - 1), keyHz(key + 1)).hz, keyHz(key))),
      ).toBeLessThan(0.5);
  });

  test('starts between frames', () => {
    const x = play([on(100.25, 69)], { oscillator: { type: 'sine' }, length: 400 });
    expect(
      peak(x.map((value, i) => value - (i > 100 ? Math.sin((2 * Math.PI * 440 * (i - 100.25)) / RATE) : 0))),
    ).toBeLessThan(1e-6);
  });

  test('has an envelope whose stages end on time, and then exact zeros', () => {
    const envelope = { attack: 0.01, decay: 0.02, sustain: 0.5, release: 0.03 };
    const x = play([on(100, 60, 0.8), off(3000, 60)], { envelope, ...DIRECT });
    expect(levelsAt(x, [99, 339, 579, 1539, 2999])).toEqual([0, 0.4, 0.8, 0.4, 0.4]);
    expect(x[3000 + 288] / 0.4).toBeCloseTo(Math.exp(-1), 1);
    expect(x[4400]).toBeGreaterThan(0);
    expect(peak(x.subarray(4440))).toBeLessThan(1e-12);
    expect(peak(x.subarray(4480))).toBe(0);
  });

  test('bends alone, and follows the shared detune', () => {
    const x = play([on(0, 60), on(0, 81), [1000, BEND, 60, 2.5]], { length: LENGTH, params: { detune: 100 } });
    for (const key of [63.5, 82])
      expect(
        Math.abs(cents(strongestPeak(spectrum(x, RATE), keyHz(key - 0.3), keyHz(key + 0.3)).hz, keyHz(key))),
      ).toBeLessThan(0.1);
  });

  test('is hard-synced at a ratio to its note, detune and all', () => {
    const x = play([on(0, 60)], { length: LENGTH, params: { hardSyncRatio: 2.7, detune: 1200 } });
    expect(aliasLevel(spectrum(x, RATE), keyHz(72))).toBeLessThan(-115);
    const alone = render(
      { type: 'sawtooth', frequency: 2.7 * keyHz(72), hardSyncFrequency: keyHz(72) },
      { length: 1000 },
    );
    expect(peak(minus(alone, x))).toBeLessThan(1e-3);
  });
});

describe('notes', () => {
  const count = (events, frames, options?) => levelsAt(play(events, { ...DIRECT, ...options }), frames);

  test('of one pitch keep their own lengths, and none hangs when a note-off is missing', () => {
    expect(count([on(0, 60), on(1000, 60), off(2000, 60), off(3000, 60)], [500, 1500, 2500, 3500])).toEqual([
      1, 2, 1, 0,
    ]);
    expect(count([on(0, 60), on(1000, 60), off(2000, 60)], [1500, 2500])).toEqual([2, 0]);
    expect(count([off(500, 60), on(500, 60)], [600])).toEqual([1]);
    expect(count([on(500, 60), off(500, 60)], [600])).toEqual([0]);
    expect(count([on(0, 60), on(1000, 60), off(1000, 60)], [500, 1500])).toEqual([1, 1]);
    expect(count([on(500, 60), [0, NOTE_OFF, 60, 4800]], [1000])).toEqual([0]);
    expect(count([[0, NOTE_OFF, 60, 4800], on(500, 60)], [1000])).toEqual([1]);
  });

  test('are held by the pedal, and all released at once', () => {
    const pedalled = [on(0, 60), [100, PEDAL, 0, 1], off(200, 60), on(300, 64), [1000, PEDAL, 0, 0]];
    expect(count(pedalled, [900, 1100])).toEqual([2, 1]);
    expect(count([...pedalled, [500, ALL_NOTES_OFF, 0, 0], on(600, 65), off(700, 65)], [450, 550, 650, 750])).toEqual([
      2, 0, 1, 0,
    ]);
  });

  test('can be cancelled, while those that have begun still end on time', () => {
    const events = [on(0, 60), off(3000, 60), on(1000, 62), off(4000, 62), on(2000, 60), off(5000, 60), on(2500, 64)];
    const later = (synth) => [synth.cancel(1500), send(synth, [on(4500, 60)])];
    expect(count(events, [2800, 3500, 4200, 6000], { at: { 512: later } })).toEqual([2, 1, 0, 1]);
  });

  test('steal the oldest voice without a click, and a stolen note does not end its successor', () => {
    const options = { oscillator: { type: 'sine' }, maxPolyphony: 2, envelope: { ...GATE, attack: 0.005 } };
    const x = play([on(0, 45), on(100, 48), on(1003, 52), on(2000, 45), off(2500, 45), off(9000, 45)], options);
    expect(largestStep(x.subarray(0, 8900))).toBeLessThan(0.05);
    expect(rms(x.subarray(3000, 8900))).toBeCloseTo(1, 1);
  });

  test('in any order and at any block size sound the same, and never hang', () => {
    const note = fc.tuple(
      fc.integer({ min: 40, max: 46 }),
      fc.integer({ min: 0, max: 3000 }),
      fc.integer({ min: 1, max: 1500 }),
    );
    const envelope = { attack: 0.002, decay: 0.01, sustain: 0.6, release: 0.01 };
    const holds = (notes, block, mono, maxPolyphony) => {
      const events = notes.flatMap(([key, from, frames]) => [on(from, key), off(from + frames, key)]);
      const size = { envelope, length: 5500, maxPolyphony: 64 };
      expect(peak(play(events.toReversed(), { ...size, maxPolyphony, mono }).subarray(5200))).toBe(0);
      const distinct = notes.flatMap(([key, from, frames], i) => [
        on(from, key + i / 4 + 0.01 * i),
        off(from + frames, key + i / 4 + 0.01 * i),
      ]);
      expect(peak(minus(play(distinct, size), play(distinct.toReversed(), { ...size, block })))).toBeLessThan(1e-5);
    };
    const cases = [
      fc.array(note, { maxLength: 20 }),
      fc.constantFrom(1, 37, 500),
      fc.boolean(),
      fc.integer({ min: 1, max: 8 }),
    ];
    fc.assert(fc.property(...cases, holds), { seed: 1992, numRuns: 40 });
  });

  test("beyond a block's share are played late rather than lost", () => {
    const events = Array.from({ length: 10000 }, (_, i) => [on(0, i % 100), off(10, i % 100)]).flat();
    expect(peak(play(events, { maxPolyphony: 8 }).subarray(4800))).toBe(0);
  });
});

describe('mono mode', () => {
  const overlapping = [on(0, 57), on(4800, 69), off(9600, 69)];
  const envelope = { attack: 0.01, decay: 0.01, sustain: 0.5, release: 0 };

  test('retriggers the envelope unless it is legato', () => {
    const level = (legato) => play(overlapping, { ...DIRECT, envelope, mono: { legato } })[5279];
    expect([level(true), level(false)]).toEqual([0.5, 1]);
  });

  test('glides without a click, and returns to the key that is still down', () => {
    const x = play(overlapping, { oscillator: { type: 'sine' }, mono: { glide: 0.05 }, length: 16384 + 2400 });
    expect(largestStep(x)).toBeLessThan((1.01 * 2 * Math.PI * 440) / RATE);
    expect(pitchOf(x.subarray(5488, 6512), 311) / 311).toBeCloseTo(1, 1);
    expect(pitchOf(x.subarray(7500, 9600), 440)).toBeCloseTo(440, 0);
    expect(pitchOf(x.subarray(12100), 220)).toBeCloseTo(220, 0);
  });
});

describe('the filter', () => {
  const gainDb = (filter, cutoff, key = 69, more = {}) =>
    decibels(
      rms(play([on(0, key)], { oscillator: { type: 'sine' }, filter, params: { cutoff }, ...more }).subarray(4800)) *
        Math.SQRT2,
    );

  test('has the analog responses', () => {
    for (const type of ['lowpass', 'highpass']) expect(gainDb({ type, Q: 4 }, 440)).toBeCloseTo(12.04, 1);
    expect(gainDb({ type: 'bandpass', Q: 4 }, 440)).toBeCloseTo(0, 1);
    expect(gainDb({ type: 'lowpass' }, 110)).toBeCloseTo(-24.1, 0);
    expect(gainDb({ type: 'highpass' }, 1760)).toBeCloseTo(-24.1, 0);
    expect(gainDb({ type: 'highpass' }, 20)).toBeCloseTo(0, 1);
  });

  test('follows its envelope and the key', () => {
    expect(gainDb({ Q: 4, octaves: 4, envelope: { ...GATE, sustain: 0.5 } }, 110)).toBeCloseTo(12.04, 1);
    expect(gainDb({ Q: 4, keyTracking: 1 }, keyHz(60), 93)).toBeCloseTo(12.04, 1);
  });

  test.each(['lowpass', 'bandpass', 'highpass'])('as a %s is stable under any sweep', (type) => {
    for (const cutoff of [
      sine(3000, 30000, 5000),
      sine(50, 24000),
      (t) => [Number.NaN, 1e30, 0, 300][Math.floor(t * 2000) % 4],
    ]) {
      expect(
        peak(play([on(0, 45)], { filter: { type, Q: 100, octaves: 10 }, params: { cutoff }, length: RATE / 2 })),
      ).toBeLessThan(100);
    }
  });
});

test('settings change while it plays', () => {
  const change = (options) => (synth) => synth.configure(settingsOf({ oscillator: DIRECT.oscillator, ...options }));
  const quieter = play([on(0, 60)], { ...DIRECT, at: { 1280: change({ envelope: { ...GATE, sustain: 0.25 } }) } });
  expect(levelsAt(quieter, [1200, 2000])).toEqual([1, 0.25]);
  expect(largestStep(quieter.subarray(10))).toBeLessThan(0.01);
  const chord = [on(0, 60), on(0, 64), on(0, 67)];
  expect(play(chord, { ...DIRECT, at: { 1280: change({ maxPolyphony: 2 }) } })[2000]).toBeCloseTo(2, 5);
  const dark = play([on(0, 69)], {
    length: 20000,
    params: { cutoff: 440 },
    at: { 1280: change({ oscillator: undefined, filter: {} }) },
  });
  expect(amplitudeAt(spectrum(dark, RATE), 4400)).toBeLessThan(0.001);
});

test('lowering the Q of a ringing band-pass does not burst', () => {
  const filter = { type: 'bandpass', Q: 100 };
  const widen = (synth) => synth.configure(settingsOf({ oscillator: {}, filter: { ...filter, Q: 0.5 } }));
  const options = { oscillator: { type: 'sine' }, filter, params: { cutoff: 440 }, length: RATE, at: { 25600: widen } };
  expect(peak(play([on(0, 69)], options))).toBeLessThan(1.2);
});

test('a held note survives when the room for it remains', () => {
  const events = [on(0, 60), on(0, 62), on(0, 64), off(100, 60), off(100, 62), off(3000, 64)];
  for (const options of [{ maxPolyphony: 2 }, { mono: true }]) {
    const at = { 1280: (synth) => synth.configure(settingsOf({ oscillator: DIRECT.oscillator, ...options })) };
    expect(levelsAt(play(events, { ...DIRECT, at }), [2000, 3100])).toEqual([1, 0]);
  }
});

test("a frame's events mean the same in any order", () => {
  const envelope = { attack: 0, decay: 0.005, sustain: 0, release: 0.1 };
  const abutting = [
    on(0, 60),
    off(1000, 60),
    on(1000, 62),
    [1000, BEND, 62, 12],
    on(1500, 64),
    off(2000, 64),
    off(2000, 62),
  ];
  for (const options of [{ envelope, mono: true }, { envelope: { ...GATE, release: 0.1 }, mono: true }, {}]) {
    const x = play(abutting, options);
    expect(peak(x.subarray(1000, 1100))).toBeGreaterThan(0.3);
    expect(play(abutting.toReversed(), options)).toEqual(x);
  }
});

test('detached mono notes retrigger under the pedal, and a note-off outlives allNotesOff harmlessly', () => {
  const envelope = { attack: 0, decay: 0.005, sustain: 0, release: 0 };
  const pedalled = [[0, PEDAL, 0, 1], on(0, 60), off(500, 60), on(1000, 62)];
  expect(play(pedalled, { ...DIRECT, envelope, mono: true })[1000]).toBeCloseTo(1, 5);
  const replayed = [on(0, 60), off(2500, 60), [1000, ALL_NOTES_OFF, 0, 0], on(2000, 60), off(4500, 60)];
  for (const mono of [false, true])
    expect(levelsAt(play(replayed, { ...DIRECT, mono }), [1500, 3000, 4600])).toEqual([0, 1, 0]);
});

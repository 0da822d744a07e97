// MIDI's mix, tuning, zones and resets, and notes of no length. A still wave makes the output the sum of the gains.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { spectrum, strongestPeak } from '../../tables/analysis/spectrum.ts';
import { largestStep, peak, RATE } from '../../testing/measure.ts';
import { DIRECT, GATE, levelsAt, midi, off, on, play, playSides, send, settingsOf } from '../../testing/perform.ts';
import { LATE_OFF, PEDAL } from './notes/events.ts';

const count = (events, frames, options?) => levelsAt(play(events, { ...DIRECT, ...options }), frames);
const key = (frame, note, channel = 0) => midi(frame, 0x90 + channel, note, 127);
const lift = (frame, note, channel = 0) => midi(frame, 0x80 + channel, note);
const control = (frame, number, value, channel = 0) => midi(frame, 0xb0 + channel, number, value);
const wheel = (frame, share, channel = 0) => midi(frame, 0xe0 + channel, 0, 64 + 64 * share);
const reset = (frame) => midi(frame, 0xff, 0);
const parameter = (number, value, channel = 0) => [
  control(0, 101, 0, channel),
  control(0, 100, number, channel),
  control(0, 6, value, channel),
];
const law = (value) => 10 ** ((40 * Math.log10(value / 127)) / 20);

/** The pitch of the last 4,096 frames of a sine. */
function pitchOf(events, options?) {
  const x = play(events, { oscillator: {}, ...options });
  const { hz } = strongestPeak(spectrum(x.subarray(-4096), RATE), 50, 8000);
  return Math.round(100 * (69 + 12 * Math.log2(hz / 440))) / 100;
}

describe('the mix', () => {
  const last = (events, options?) => play(events, { ...DIRECT, ...options })[9000];

  test("volume and expression follow General MIDI's law on their own channel, and scale the routed gain", () => {
    const mix = [control(0, 7, 100), control(0, 11, 64), control(0, 7, 0, 1)];
    expect(play([...mix, key(10, 60)], DIRECT)[11]).toBeCloseTo(law(100) * law(64), 5);
    const modulation = [{ from: 'velocity', to: 'gain', amount: 1 }];
    expect(last([on(0, 60), control(500, 7, 64)], { modulation })).toBeCloseTo(2 * law(64), 5);
    expect(last([key(0, 60, 1), lift(10, 60, 1), ...mix, key(500, 60, 2)])).toBe(1);
  });

  test('no move of volume, expression or pan makes a step, in a held note or its release', () => {
    const move = fc.tuple(fc.integer({ min: 200, max: 4000 }), fc.constantFrom(7, 10, 11, 121), fc.nat(127));
    const holds = (moves) => {
      const events = [
        key(0, 60),
        lift(2000, 60),
        ...moves.map(([frame, number, value]) => control(frame, number, value)),
      ];
      const sides = playSides(events, { ...DIRECT, envelope: { ...GATE, release: 100 }, outputs: 2, length: 5200 });
      for (const side of sides) expect(largestStep(side.subarray(100))).toBeLessThan(0.005);
    };
    fc.assert(fc.property(fc.array(move, { maxLength: 12 }), holds), { seed: 7, numRuns: 40 });
  });

  test('pan keeps the power on two sides, and does nothing on one', () => {
    const sides = (value) =>
      playSides([control(0, 10, value), key(0, 60)], { ...DIRECT, outputs: 2 }).flatMap((x) => levelsAt(x, [100]));
    expect([0, 1, 64, 127].map(sides)).toEqual(
      [
        [Math.SQRT2, 0],
        [Math.SQRT2, 0],
        [1, 1],
        [0, Math.SQRT2],
      ].map((pair) => pair.map((level) => expect.closeTo(level, 3))),
    );
    expect(Math.hypot(...sides(90))).toBeCloseTo(Math.SQRT2, 2);
    expect(last([control(0, 10, 127), key(0, 60)])).toBe(1);
  });

  test("under MPE the master's reaches the zone, and a member's its own note", () => {
    const notes = [key(0, 60, 1), key(0, 62, 2), control(100, 7, 64)];
    expect(last(notes, { mpe: true })).toBeCloseTo(2 * law(64), 5);
    expect(last([...notes, control(200, 11, 0, 2)], { mpe: true })).toBeCloseTo(law(64), 5);
  });

  test('CC 121 resets the expression, and leaves the volume, pan and tuning', () => {
    const events = [control(0, 7, 64), control(0, 11, 10), control(0, 10, 0), key(0, 60), control(100, 121, 0)];
    expect(last(events, { outputs: 2 })).toBeCloseTo(Math.SQRT2 * law(64), 4);
    expect(pitchOf([...parameter(2, 66), key(0, 60), control(100, 121, 0)])).toBe(62);
  });
});

describe('registered parameters', () => {
  test('1 and 2 tune their channel, and add to the wheel', () => {
    expect(pitchOf([key(0, 60), ...parameter(2, 52), ...parameter(1, 96), wheel(10, 0.5)])).toBe(49.5);
    expect(pitchOf([...parameter(1, 64), control(0, 38, 82), key(0, 69)])).toBe(69.01);
    expect(pitchOf([...parameter(2, 70, 1), key(0, 60)])).toBe(60);
    expect(pitchOf([...parameter(2, 66), ...parameter(2, 66, 3), key(0, 60, 3)], { mpe: true })).toBe(62);
  });

  test('6 makes a zone whatever the option, which lasts until that option changes', () => {
    const events = [...parameter(6, 15), key(1000, 60, 3), wheel(1010, 0.25, 3)];
    const set = (...patches) => ({
      at: { 512: (synth) => patches.map((patch) => synth.configure(settingsOf({ oscillator: {}, ...patch }))) },
    });
    expect(pitchOf(events)).toBe(72);
    expect(pitchOf(events, set({ maxPolyphony: 4 }))).toBe(72);
    expect(pitchOf(events, set({ mpe: true }, { mpe: false }))).toBe(60.5);
  });
});

describe('ending notes', () => {
  const cancel = (frame, then = []) => ({ at: { 512: (synth) => [synth.cancel(frame), send(synth, then)] } });

  test.each([124, 125, 126, 127])("CC %i lifts its channel's keys, also after a cancel", (number) => {
    const events = [key(0, 60), key(0, 60, 1), control(1000, number, 0)];
    expect(count(events, [900, 1100])).toEqual([2, 1]);
    expect(count(events, [900, 1100], cancel(600))).toEqual([2, 1]);
  });

  test('System Reset silences all, whatever holds it, and turns nothing up as it does', () => {
    const held = [[0, PEDAL, 0, 1], control(0, 64, 127, 5), key(0, 60, 5), on(0, 62), reset(1000)];
    expect(count(held, [900, 1400], { envelope: { ...GATE, release: 9 }, ...cancel(600) })).toEqual([2, 0]);
    expect(count([...held, key(2000, 60, 5), lift(3000, 60, 5)], [2900, 3100])).toEqual([1, 0]);
    expect(peak(play([control(0, 7, 0), key(0, 60), reset(1000), control(1000, 1, 0)], DIRECT))).toBe(0);
    expect(count([reset(0), [0, PEDAL, 0, 1], on(10, 60), off(20, 60)], [100])).toEqual([1]);
    expect(count([reset(1000)], [1100], cancel(600, [key(700, 60)]))).toEqual([1]);
  });

  test('System Reset restores the mix, the tuning, the bend range and the zones', () => {
    expect(
      count([control(0, 7, 9), control(0, 10, 0), control(0, 11, 9), reset(5), key(9, 60)], [99], { outputs: 2 }),
    ).toEqual([1]);
    const later = [reset(5), key(10, 60, 3), wheel(10, 0.25, 3)];
    expect(pitchOf([...parameter(2, 70, 3), ...parameter(0, 12, 3), ...later])).toBe(60.5);
    expect(pitchOf([...parameter(6, 15), ...later])).toBe(60.5);
    expect(pitchOf([...parameter(6, 0), ...later], { mpe: true })).toBe(72);
  });

  test('a note of no length is released from its peak, if its attack takes no time', () => {
    const envelope = { ...GATE, release: 0.1 };
    for (const events of [
      [key(500, 60), lift(500, 60)],
      [on(500, 60), off(500, 60)],
      [on(500, 60, 1, 1), [500, LATE_OFF, 60, 0, 1]],
    ]) {
      const x = play(events, { ...DIRECT, envelope });
      expect(x[500]).toBeCloseTo(1, 2);
      expect(x[500 + 960]).toBeCloseTo(Math.exp(-1), 1);
      expect(peak(x.subarray(5400))).toBe(0);
      expect(peak(play(events, { ...DIRECT, envelope: { ...envelope, attack: 0.01 } }))).toBe(0);
    }
  });

  test('on, on and off in one frame leave nothing, unless an earlier note takes the off', () => {
    const [byMidi, byPitch] = [
      [key(1000, 60), key(1000, 60), lift(1000, 60)],
      [on(1000, 60), on(1000, 60), off(1000, 60)],
    ];
    expect(count(byMidi, [1100])).toEqual([0]);
    expect(count(byPitch, [1100])).toEqual([0]);
    expect(count([...byPitch, on(1000, 60)], [1100])).toEqual([1]);
    expect(count([...byPitch, off(2000, 60)], [1100, 2100])).toEqual([1, 0]);
    expect(count([key(0, 60), ...byMidi, lift(2000, 60)], [1100, 2100], cancel(1500))).toEqual([1, 0]);
    expect(count([...byMidi, lift(3000, 60)], [3100], cancel(1500, [key(2000, 60)]))).toEqual([1]);
  });
});

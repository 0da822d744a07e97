// Keys, pedals, handles and MIDI. The wave stands still, so the output is the sum of the velocities that sound.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { spectrum, strongestPeak } from '../../tables/analysis/spectrum.ts';
import { peak, RATE, rms } from '../../testing/measure.ts';
import { DIRECT, GATE, levelsAt, midi, off, on, play, send, settingsOf } from '../../testing/perform.ts';
import { ALL_NOTES_OFF, ALL_SOUND_OFF, BEND, PEDAL } from './notes/events.ts';

const count = (events, frames, options?) => levelsAt(play(events, { ...DIRECT, ...options }), frames);
const pedal = (frame, isDown) => [frame, PEDAL, 0, Number(isDown)];
const key = (frame, note, channel = 0) => midi(frame, 0x90 + channel, note, 127);
const lift = (frame, note, channel = 0) => midi(frame, 0x80 + channel, note);
const control = (frame, number, value, channel = 0) => midi(frame, 0xb0 + channel, number, value);
const wheel = (frame, share, channel = 0) => midi(frame, 0xe0 + channel, 0, 64 + 64 * share);
const parameter = (number, value, channel) => [
  control(0, 101, 0, channel),
  control(0, 100, number, channel),
  control(0, 6, value, channel),
];

/** The pitch of the last 4,096 frames of a sine. */
function pitchOf(events, options?) {
  const x = play(events, { oscillator: {}, ...options });
  const { hz } = strongestPeak(spectrum(x.subarray(-4096), RATE), 50, 8000);
  return Math.round(100 * (69 + 12 * Math.log2(hz / 440))) / 100;
}

describe('keys', () => {
  test("a stopped note does not take the next one's note-off", () => {
    const stopped = [on(0, 60), off(9000, 60), [500, ALL_NOTES_OFF, 0, 0]];
    const tap = [on(2000, 60), off(3000, 60)];
    expect(count([...stopped, ...tap], [2500, 3500])).toEqual([1, 0]);
    const at = { 384: (synth) => synth.cancel(384), 1280: (synth) => send(synth, tap) };
    expect(count(stopped, [2500, 3500], { at })).toEqual([1, 0]);
  });

  test('a handle ends and bends its own note alone', () => {
    const notes = [on(0, 60, 1, 1), on(100, 60, 0.5, 2)];
    expect(count([...notes, off(500, 60, 2), off(700, 60, 2)], [400, 800])).toEqual([1.5, 1]);
    expect(pitchOf([...notes, [200, BEND, 60, 12, 1]])).toBe(72);
    expect(pitchOf([...notes, [200, BEND, 60, 12, 2]])).toBe(60);
  });

  test('a key struck again under the pedal takes over its voice from its level, and steals no other', () => {
    const repeats = [1000, 2000, 3000].flatMap((frame) => [on(frame, 72, 0.25), off(frame + 600, 72)]);
    const events = [pedal(0, true), on(0, 36), off(100, 36), on(200, 72, 0.5), off(800, 72), ...repeats];
    const envelope = { ...GATE, attack: 0.01 };
    expect(count(events, [999, 1239, 3900], { maxPolyphony: 2, envelope })).toEqual([1.5, 1.5, 1.5]);
  });

  test('a string is plucked anew under the pedal and in mono', () => {
    const oscillator = { engine: 'delay-loop', type: 'sawtooth', loop: { decay: 0.01 } };
    for (const mono of [false, true]) {
      const x = play([pedal(0, true), on(0, 69), off(10, 69), on(4800, 69)], { oscillator, mono, maxPolyphony: 1 });
      expect(rms(x.subarray(4800)) / rms(x.subarray(0, 4800))).toBeCloseTo(1, 2);
    }
  });

  test('of the pedal and allNotesOff in one frame, the later wins', () => {
    const [clear, tap] = [
      [0, ALL_NOTES_OFF, 0, 0],
      [on(100, 60), off(200, 60)],
    ];
    expect(count([clear, pedal(0, true), ...tap], [300])).toEqual([1]);
    expect(count([pedal(0, true), clear, ...tap], [300])).toEqual([0]);
  });

  test('a mono glide starts only from a note that is heard, and a held key keeps its bend', () => {
    const options = { mono: { glide: 100 }, envelope: { ...GATE, release: 0.1 } };
    expect(pitchOf([on(0, 60), off(100, 60), on(600, 72)], options)).toBeCloseTo(60, 0);
    expect(pitchOf([on(0, 60), off(100, 60), on(4500, 72)], options)).toBe(72);
    expect(pitchOf([on(0, 60), [50, BEND, 60, 2], on(100, 72), off(500, 72)], { mono: true })).toBe(62);
  });
});

describe('stopping', () => {
  const cancel = (frame, then = []) => ({ at: { 512: (synth) => [synth.cancel(frame), send(synth, then)] } });
  const clear = (frame) => [frame, ALL_NOTES_OFF, 0, 0];

  test('cancel keeps what ends a repeated MIDI key, a pedal and a release', () => {
    expect(count([key(0, 60), key(1000, 60), lift(1000, 60), lift(2000, 60)], [1900, 2100], cancel(1500))).toEqual([
      1, 0,
    ]);
    const pedalled = [clear(1000), pedal(1000, true), on(1000, 60), off(1500, 60), pedal(3000, false)];
    expect(count(pedalled, [2900, 3100], cancel(2000))).toEqual([1, 0]);
    const tail = { envelope: { ...GATE, release: 5 }, ...cancel(512) };
    expect(count([on(0, 60), off(100, 60), [512, ALL_SOUND_OFF, 0, 0]], [1000], tail)).toEqual([0]);
  });

  test('what was stopped leaves no trace on later notes', () => {
    const again = cancel(512, [clear(512), key(2000, 60), lift(9000, 60)]);
    expect(count([key(0, 60), lift(5000, 60)], [8000, 9100], again)).toEqual([1, 0]);
    const caught = [key(0, 60), control(100, 66, 127), clear(500), key(700, 60), lift(1000, 60)];
    expect(count(caught, [9000], { mono: true, envelope: { ...GATE, release: 0.05 } })).toEqual([0]);
    const at = { 5120: (synth) => send(synth, [on(6000, 60), on(6500, 60), off(7000, 60), off(9000, 60)]) };
    expect(count([on(0, 60), on(100, 60), off(5000, 60), clear(1000)], [8000], { at })).toEqual([1]);
  });

  test('a mono chord that is lifted in one frame fades on its last pitch', () => {
    const events = [key(0, 45), key(50, 57), key(100, 69), lift(2000, 69), lift(2000, 45), lift(2000, 57)];
    expect(pitchOf(events, { mono: true, envelope: { ...GATE, release: 100 } })).toBe(69);
  });
});

describe('MIDI', () => {
  test('keeps channels apart, and ends a key that was struck twice', () => {
    expect(count([key(0, 60), key(0, 60, 5), lift(100, 60, 5), midi(200, 0x90, 60, 0)], [50, 150, 250])).toEqual([
      2, 1, 0,
    ]);
    expect(count([key(0, 60), key(100, 60), lift(200, 60)], [150, 250])).toEqual([1, 0]);
    expect(count([key(0, 60), key(100, 60), lift(100, 60), lift(200, 60)], [150, 250])).toEqual([1, 0]);
    expect(pitchOf([wheel(0, 0.5, 1), key(0, 60)])).toBe(60);
  });

  test('the wheel has its range from RPN 0, and not from an NRPN', () => {
    expect(pitchOf([key(0, 60), wheel(10, -1)])).toBe(58);
    expect(pitchOf([wheel(0, -1), ...parameter(0, 7), control(0, 38, 50), key(10, 60)])).toBe(52.5);
    expect(pitchOf([...parameter(0, 12), control(0, 99, 1), control(0, 6, 1), wheel(0, 0.5), key(10, 60)])).toBe(66);
  });

  test('the sostenuto holds only what was down as it was pressed', () => {
    const events = [
      key(0, 60),
      control(100, 66, 127),
      key(200, 62),
      control(250, 66, 100),
      lift(300, 60),
      lift(300, 62),
    ];
    expect(count([...events, control(500, 66, 0)], [280, 400, 600])).toEqual([2, 1, 0]);
  });

  test('123 leaves the pedal its notes, 120 does not, and 121 lifts it and centres the wheel', () => {
    const pedalled = [control(0, 64, 127), key(0, 60), key(0, 60, 1)];
    expect(count([...pedalled, control(100, 123, 0), control(900, 121, 0)], [800, 1000])).toEqual([2, 1]);
    expect(count([...pedalled, control(100, 120, 0)], [800], { envelope: { ...GATE, release: 9 } })).toEqual([1]);
    expect(pitchOf([wheel(0, 0.5), key(0, 60), control(100, 121, 0)])).toBe(60);
  });

  test('both pressures and CC 74 reach their notes', () => {
    const level = (from, ...messages) =>
      count([key(0, 60), key(0, 62), ...messages], [2000], { modulation: [{ from, to: 'gain', amount: 1 }] })[0];
    expect(level('pressure', midi(10, 0xa0, 60, 127))).toBe(3);
    expect(level('pressure', midi(10, 0xd0, 127))).toBe(4);
    expect(level('timbre', control(10, 74, 127))).toBe(4);
    expect(level('pressure', midi(10, 0xc0, 127), control(10, 91, 0))).toBe(2);
  });

  test('in MPE a member bends its own note, until that is released, and the master adds to it', () => {
    const mpe = { mpe: true, envelope: { ...GATE, release: 100 } };
    expect(pitchOf([wheel(0, 0.25, 3), key(0, 60, 3), wheel(10, 0.5), wheel(10, -1, 4)], mpe)).toBe(73);
    expect(pitchOf([key(0, 60, 3), lift(100, 60, 3), wheel(200, 0.5, 3)], mpe)).toBe(60);
    expect(pitchOf([...parameter(0, 12, 1), key(0, 60, 3), wheel(10, 0.5, 3)], mpe)).toBe(66);
    expect(pitchOf([...parameter(6, 2, 0), key(0, 60, 3), wheel(10, 0.5, 3)], mpe)).toBe(61);
    expect(pitchOf([...parameter(6, 4, 15), key(0, 60, 12), wheel(10, 0.5, 15), wheel(10, 0.5)], mpe)).toBe(61);
    expect(count([control(0, 64, 127), key(0, 60, 3), lift(100, 60, 3)], [200], { mpe: true })).toEqual([1]);
  });
});

describe('a random performance', () => {
  const STEP = 512;
  const move = fc.record({
    kind: fc.constantFrom('on', 'on', 'on', 'on', 'off', 'off', 'off', 'pedal', 'bend', 'clear', 'silence', 'patch'),
    pick: fc.nat(5),
    delay: fc.nat(100),
  });
  const moves = fc.array(move, { minLength: 5, maxLength: 40, size: 'max' });

  /** Plays the moves on a plain list of notes, and returns the events and the level that each should leave. */
  function model(script, byMidi, limit) {
    let [notes, isDown, lastId] = [[], false, 0];
    const [keys, events, levels] = [[], [], []];
    for (const [step, { kind, pick, delay }] of script.entries()) {
      const frame = STEP * step + delay;
      const note = 60 + (pick % 3);
      const chosen = keys[pick % keys.length];
      if (kind === 'on') {
        const started = { id: ++lastId, note, velocity: 1 + ((37 * lastId) % 127), isHeld: true };
        const earlier = notes.find((other) => other.note === note && (byMidi || !other.isHeld));
        started.level = Math.max(started.velocity, earlier?.level ?? 0);
        const stolen = notes.length < limit ? undefined : (notes.find((other) => !other.isHeld) ?? notes[0]);
        notes = [...notes.filter((other) => other !== (earlier ?? stolen)), started];
        const repeated = keys.findIndex((other) => byMidi && other.note === note);
        keys.splice(repeated, repeated < 0 ? 0 : 1);
        keys.push(started);
        events.push(
          byMidi ? midi(frame, 0x90, note, started.velocity) : on(frame, note, started.velocity / 127, lastId),
        );
      } else if (kind === 'off' && chosen) {
        keys.splice(keys.indexOf(chosen), 1)[0].isHeld = false;
        events.push(byMidi ? lift(frame, chosen.note) : off(frame, chosen.note, chosen.id));
      } else if (kind === 'pedal') {
        isDown = !isDown;
        events.push(byMidi ? control(frame, 64, 127 * isDown) : pedal(frame, isDown));
      } else if (kind === 'bend' && chosen) {
        events.push(byMidi ? wheel(frame, pick / 8) : [frame, BEND, chosen.note, pick, chosen.id]);
      } else if (kind === 'clear' || kind === 'silence') {
        [notes, isDown] = [[], false];
        events.push([frame, kind === 'clear' ? ALL_NOTES_OFF : ALL_SOUND_OFF, 0, 0]);
      }
      notes = notes.filter(({ isHeld }) => isHeld || isDown);
      levels.push(notes.reduce((sum, { level }) => sum + level / 127, 0));
    }
    const end = STEP * script.length;
    events.push(...keys.map(({ note, id }) => (byMidi ? lift(end, note) : off(end, note, id))));
    events.push(byMidi ? control(end, 64, 0) : pedal(end, false));
    return { events, levels, end };
  }

  /** Changes the patch at each move that asks for it. */
  const patches = (script, base, others) =>
    Object.fromEntries(
      script.flatMap(({ kind, pick }, step) =>
        kind === 'patch'
          ? [[STEP * step, (synth) => synth.configure(settingsOf({ ...base, ...others[pick % others.length] }))]]
          : [],
      ),
    );

  test('sounds the notes that a model says it should', () => {
    const holds = (script, byMidi, maxPolyphony) => {
      const { events, levels, end } = model(script, byMidi, maxPolyphony);
      const base = { oscillator: DIRECT.oscillator, maxPolyphony };
      const at = patches(script, base, [{}, { oscillator: { ...base.oscillator, phase: 0.3 } }, { sub: { level: 0 } }]);
      const x = play(events, { ...DIRECT, ...base, at, length: end + STEP });
      for (const [step, level] of levels.entries())
        expect(x[STEP * step + STEP - 1], `step ${step}`).toBeCloseTo(level, 3);
      expect(peak(x.subarray(end + 10))).toBe(0);
    };
    fc.assert(fc.property(moves, fc.boolean(), fc.constantFrom(1, 2, 3, 32), holds), { seed: 1997, numRuns: 150 });
  });

  test('is the same sent at the outset or just ahead, and leaves nothing hanging when it is cancelled', () => {
    const base = {
      oscillator: { type: 'sawtooth' },
      maxPolyphony: 3,
      envelope: { attack: 0.002, decay: 0.01, sustain: 0.5, release: 0.02 },
      noise: { level: 0.1 },
      lfos: [{ retrigger: true }],
      modulation: [{ from: 'random', to: 'pitch', amount: 1, via: 'lfo1' }],
    };
    const others = [
      { mono: { glide: 0.01 } },
      { maxPolyphony: 1 },
      { oscillator2: {}, fmIndex: 1 },
      { filter: {} },
      {},
    ];
    const holds = (script, byMidi, cut) => {
      const { events, end } = model(script, byMidi, 3);
      const options = { ...base, at: patches(script, base, others), length: end + 3 * STEP };
      const x = play(events, options);
      expect(play(events, { ...options, ahead: 50 }).findIndex((value, i) => !Object.is(value, x[i]))).toBe(-1);
      const frame = STEP * (cut % script.length) + 128;
      const cancelled = play(events, {
        ...options,
        at: { ...options.at, [frame]: (synth) => synth.cancel(frame + cut) },
      });
      for (const samples of [x, cancelled]) expect(peak(samples.subarray(end + 2 * STEP))).toBe(0);
    };
    fc.assert(fc.property(moves, fc.boolean(), fc.nat(2000), holds), { seed: 1998, numRuns: 50 });
  });
});

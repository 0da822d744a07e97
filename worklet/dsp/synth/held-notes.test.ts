// What a note that already sounds must do, whatever is done around it.
import { describe, expect, test } from 'vitest';
import { currentCore } from '../../bridge/lender.ts';
import { Synth } from '../../bridge/synth.ts';
import { clickLevel, minus, peak, RATE, rms } from '../../testing/measure.ts';
import { DIRECT, GATE, levelsAt, midi, off, on, play, send, settingsOf } from '../../testing/perform.ts';
import { decibels } from '../../testing/render.ts';
import { PEDAL } from './notes/events.ts';

const PEDAL_DOWN = [0, PEDAL, 0, 1];
const meanOf = (x) => x.reduce((sum, value) => sum + value, 0) / x.length;

describe('an envelope takes up a new time in the stage that it is in', () => {
  /** Its level, when `changes` come at frame 2560. */
  const levelOf = (events, envelope, changes) => {
    const change = (synth) =>
      synth.configure(settingsOf({ ...DIRECT, envelope: { ...GATE, ...envelope, ...changes } }));
    return play(events, { ...DIRECT, envelope: { ...GATE, ...envelope }, at: { 2560: change }, length: 14400 });
  };
  const lastFrameOf = (x) => x.findLastIndex((value) => value !== 0);

  test.each([
    [0.1, 4800],
    [0.01, 2560 + 576],
    [0, 2560 + 576],
  ])('a release of 20 s that is set to %f s ends at frame %i, and never rises', (release, end) => {
    const x = levelOf([on(0, 60), off(10, 60)], { release: 20 }, { release });
    expect(Math.abs(lastFrameOf(x) - end)).toBeLessThan(16);
    expect(Math.max(...minus(x.subarray(21), x.subarray(20, -1)))).toBeLessThan(1e-12);
    expect(peak(minus(x.subarray(21), x.subarray(20, -1)))).toBeLessThan(0.003);
  });

  test('a release that is made longer goes on from where it is', () => {
    const x = levelOf([on(0, 60), off(160, 60)], { release: 0.1 }, { release: 0.4 });
    expect(Math.abs(lastFrameOf(x) - (2560 + 9600))).toBeLessThan(16);
    expect(x[2561] / x[2559]).toBeCloseTo(1, 2);
  });

  test('so do the attack and the decay', () => {
    expect(levelsAt(levelOf([on(0, 60)], { attack: 20 }, { attack: 0.1 }), [4820])).toEqual([1]);
    expect(levelsAt(levelOf([on(0, 60)], { decay: 20, sustain: 0.25 }, { decay: 0.1 }), [4820])).toEqual([0.25]);
  });
});

describe('a soft restrike never lowers a note at once', () => {
  const pedalled = [PEDAL_DOWN, on(0, 69), off(100, 69), on(9600, 69, 0.16)];
  const change = (x) => decibels(rms(x.subarray(9600, 12000)) / rms(x.subarray(7200, 9600)));

  test.each(
    Object.entries({
      organ: {},
      piano: { envelope: { ...GATE, attack: 0.005, decay: 8, sustain: 0 } },
      'settled note': { envelope: { ...GATE, decay: 0.01, sustain: 0.4 } },
      'mono note': { mono: { legato: false } },
      string: { oscillator: { engine: 'delay-loop', type: 'sawtooth', loop: { decay: 8, trebleDecay: 4 } } },
      'route from velocity': { modulation: [{ from: 'velocity', to: 'gain', amount: 4 }] },
    }),
  )('%s', (_, patch) => {
    expect(change(play(pedalled, { ...patch, length: 12000 }))).toBeGreaterThan(-1.5);
  });

  test('by MIDI, with the key still down', () => {
    const x = play([midi(0, 0x90, 69, 127), midi(9600, 0x90, 69, 20)], { length: 12000 });
    expect(change(x)).toBeCloseTo(0, 1);
  });

  test('but a loud one raises it, and a note that has faded is struck as softly as asked', () => {
    const envelope = { ...GATE, decay: 0.05, sustain: 0 };
    const events = [PEDAL_DOWN, on(0, 69, 0.2), off(10, 69), on(100, 69, 0.9), off(200, 69), on(4800, 69, 0.1)];
    expect(levelsAt(play(events, { ...DIRECT, envelope }), [100, 4800])).toEqual([0.9, 0.1]);
  });
});

describe('FM has no offset', () => {
  const worstOffset = (x) =>
    Math.max(...Array.from({ length: 20 }, (_, i) => Math.abs(meanOf(x.subarray(9600 + 2400 * i, 12000 + 2400 * i))))) /
    rms(x);

  test.each(
    Object.entries({
      'a few cents apart': { oscillator2: { level: 0, detune: 7 } },
      'an octave below': { oscillator2: { level: 0, semitones: -12, detune: -5 } },
      'in a fifth, on a saw': { oscillator: { type: 'sawtooth' }, oscillator2: { level: 0, semitones: 7 } },
      'in tune, a quarter cycle apart': { oscillator2: { level: 0, phase: 0.25 } },
      'under unison': { oscillator: { unison: { count: 3, spread: 10 } }, oscillator2: { level: 0 } },
    }),
  )('%s', (_, patch) => {
    expect(worstOffset(play([on(0, 57)], { oscillator: {}, fmIndex: 2, length: 57600, ...patch }))).toBeLessThan(0.12);
  });

  test('and does not click when it is detuned under a note', () => {
    const patch = { oscillator: {}, oscillator2: { level: 0 }, fmIndex: 2 };
    const detune = (synth) => synth.configure(settingsOf({ ...patch, oscillator2: { level: 0, detune: 7 } }));
    const x = play([on(0, 57)], { ...patch, at: { 2560: detune }, length: 57600 });
    expect(clickLevel(x.subarray(1000))).toBeLessThan(-100);
    expect(worstOffset(x)).toBeLessThan(0.12);
  });
});

test.each(['white', 'pink'])('%s noise under a filter is as loud at any sample rate', (color) => {
  const levelAt = (sampleRate) => {
    const patch = { oscillator: { level: 0 }, noise: { color }, filter: { type: 'bandpass' } };
    const synth = new Synth(currentCore(), sampleRate, settingsOf(patch), 1);
    const x = new Float32Array(4 * sampleRate);
    const [zero, cutoff] = [Float32Array.of(0), Float32Array.of(500)];
    send(synth, [on(0, 60)]);
    synth.render({ detune: zero, duty: zero, leak: zero, cutoff, hardSyncRatio: zero }, [x]);
    synth.end();
    return decibels(rms(x));
  };
  for (const sampleRate of [22050, 96000, 192000])
    expect(Math.abs(levelAt(sampleRate) - levelAt(RATE))).toBeLessThan(0.4);
});

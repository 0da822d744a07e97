import { expect, test } from 'vitest';
import { resolvePlay } from '../../settings/synth.ts';
import { largestStep, minus, peak, RATE } from '../../testing/measure.ts';
import { DIRECT, on, play, settingsOf } from '../../testing/perform.ts';

const patchOf = (lfo, tempo = 120) =>
  ({
    oscillator: DIRECT.oscillator,
    tempo,
    lfos: [lfo],
    modulation: [{ from: 'lfo1', to: 'gain', amount: 1 }],
  }) as const;
/** The LFO's own wave. */
const trace = (patch, at = {}, start = 0) =>
  play([on(start, 60)], { ...DIRECT, ...patch, at, length: 19200 }).map((value) => value - 1);
/** How far it is from a sine, from a frame on. */
const errorFrom = (frame: number, x: Float32Array, cyclesAt: (frame: number) => number) =>
  peak(x.map((value, i) => value - Math.sin(2 * Math.PI * cyclesAt(i))).subarray(frame));
const everyBlock = (act) => Object.fromEntries(Array.from({ length: 150 }, (_, i) => [128 * i, act]));

test('a cycle lasts its beats, and starts at its phase', () => {
  const lfo = { beats: 0.5, phase: 0.25, frequency: 1 };
  expect(errorFrom(1100, trace(patchOf(lfo, 90), {}, 1000), (i) => 0.25 + (3 * i) / RATE)).toBeLessThan(1e-3);
  const retriggered = trace(patchOf({ ...lfo, retrigger: true }, 90), {}, 1000);
  expect(errorFrom(1100, retriggered, (i) => 0.25 + (3 * (i - 1000)) / RATE)).toBeLessThan(1e-3);
});

test.each([false, true])('a new tempo keeps the place, with retrigger %s', (retrigger) => {
  const lfo = { beats: 1, retrigger };
  const x = trace(patchOf(lfo), { 6400: (synth) => synth.configure(settingsOf(patchOf(lfo, 300))) });
  expect(errorFrom(100, x, (i) => (2 * i + 3 * Math.max(0, i - 6400)) / RATE)).toBeLessThan(1e-3);
});

test('a new phase is eased', () => {
  const x = trace(patchOf({ beats: 1 }), {
    6400: (synth) => synth.configure(settingsOf(patchOf({ beats: 1, phase: 0.5 }))),
  });
  expect(largestStep(x.subarray(100))).toBeLessThan(0.003);
  expect(errorFrom(7400, x, (i) => 0.5 + (2 * i) / RATE)).toBeLessThan(1e-3);
});

test.each([7.5, -0.5, 1e7 + 1.5])('a free LFO eases to a transport at %d beats', (beats) => {
  const x = trace(patchOf({ beats: 2 }), { 6400: (synth) => synth.locate(beats) });
  expect(largestStep(x.subarray(100))).toBeLessThan(0.003);
  expect(errorFrom(7400, x, (i) => 0.75 + (i - 6400) / RATE)).toBeLessThan(1e-3);
});

test('a transport moves no other LFO, nor one that is in place, and nor does one that is not finite', () => {
  for (const [lfo, beatsAt] of [
    [{ frequency: 2 }, () => 0.3],
    [{ frequency: 2 }, () => 0],
    [{ beats: 1, retrigger: true }, () => 0.3],
    [{ beats: 1 }, (frame) => (2 * frame) / RATE],
    [{ beats: 1 }, () => Number.NaN],
    [{ beats: 1 }, () => Infinity],
  ] as const) {
    const at = everyBlock((synth) => synth.locate(beatsAt(synth.now)));
    expect(peak(minus(trace(patchOf(lfo), at), trace(patchOf(lfo))))).toBe(0);
  }
});

test('sample and hold has the same steps at the same beats, wherever playback began', () => {
  const patch = patchOf({ type: 'sample-and-hold', beats: 0.125 });
  const [early, late] = [-0.25, 0].map((beats) => trace(patch, { 0: (synth) => synth.locate(beats) }));
  for (let i = 1500; i < 12000; i += 3000) expect(late[i]).toBeCloseTo(early[i + 6000], 5);
  expect(peak(minus(early, late))).toBeGreaterThan(0.1);
});

test('beats stay until null or a frequency alone ends them', () => {
  const base = resolvePlay({ lfos: [{ frequency: 3, beats: 2 }] });
  const after = (lfo) => resolvePlay({ lfos: [lfo] }, base).lfos[0];
  expect(after({ type: 'square' }).beats).toBe(2);
  expect(after({ beats: null })).toMatchObject({ beats: null, frequency: 3 });
  expect(after({ frequency: 4 })).toMatchObject({ beats: null, frequency: 4 });
  expect(() => after({ beats: 0 })).toThrow('lfos[0].beats must be a finite number from 0.02 to 1024');
  expect(() => after({ phase: 2 })).toThrow('lfos[0].phase');
  expect(() => resolvePlay({ tempo: 0 })).toThrow('tempo must be a finite number from 1 to 1000');
});

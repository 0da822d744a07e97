// The presets, on the player that the plugin has.
import { expect, test } from 'vitest';
import { ENGINE_NAMES } from '../settings/engine-table.ts';
import { restorePatch, storePatch } from '../settings/patch/format.ts';
import { DEFAULT_PATCH, DIALS, INDEX, numbersOf, PARAMETER_IDS } from '../settings/patch/parameters.ts';
import { PRESETS } from '../settings/patch/presets.ts';
import { amplitudeAt, spectrum } from '../tables/analysis/spectrum.ts';
import { clickLevel, keyHz, minus, peak, RATE, rms } from '../testing/measure.ts';
import { midi, send } from '../testing/perform.ts';
import { decibels } from '../testing/render.ts';
import { currentCore } from './lender.ts';
import { PatchPlayer } from './patch-player.ts';

const ALL = Object.values(PRESETS).flatMap(Object.entries);

/** `steps` of automation are a frame, an id and a value. */
function play(patch, notes, { seconds = 2, steps = [], messages = [] } = {}) {
  const player = new PatchPlayer(currentCore(), RATE, numbersOf(patch));
  const sides = [0, 1].map(() => new Float32Array(seconds * RATE));
  send(player.synth, [...notes.map((note) => midi(0, 0x90, note, 127)), ...messages]);
  for (const [frame, id, value] of steps) player.automate(frame, INDEX[id], value);
  for (let at = 0; at < seconds * RATE; at += 128) player.render(sides.map((side) => side.subarray(at, at + 128)));
  player.synth.end();
  return sides;
}

/** The level of the loudest 400 ms, over both sides. */
function loudness(patch) {
  const sides = [48, 60, 72].flatMap((note) => play(patch, [note]));
  const levelAt = (tenths) => rms(sides.map((side) => rms(side.subarray(4800 * tenths, 4800 * (tenths + 4)))));
  return decibels(Math.max(...Array.from({ length: 17 }, (_, i) => levelAt(i))));
}

test('the presets fill seven groups, and use every engine, the string, FM, sync and MPE', () => {
  const patches = ALL.map(([, patch]) => patch);
  expect(Object.keys(PRESETS)).toEqual(['Bass', 'Lead', 'Pad', 'Keys', 'Pluck', 'Bell', 'Effect']);
  expect(new Set(ALL.map(([name]) => name)).size).toBeGreaterThanOrEqual(24);
  expect(new Set(patches.map(({ engine }) => engine))).toEqual(new Set(ENGINE_NAMES));
  for (const id of ['stringDecay', 'fmIndex', 'syncRatio', 'mpe'])
    expect(
      patches.some((patch) => patch[id] !== DEFAULT_PATCH[id]),
      id,
    ).toBe(true);
  for (const patch of patches) expect(restorePatch(storePatch(patch))).toEqual(patch);
});

test.each(ALL)('%s is as loud as the others, and does not clip on six notes', (_, patch) => {
  expect(Math.abs(loudness(patch) - loudness(DEFAULT_PATCH))).toBeLessThan(1.5);
  for (const chord of [
    [48, 55, 60, 64, 67, 72],
    [36, 43, 52, 58, 62, 65],
  ])
    expect(Math.max(...play(patch, chord).map(peak))).toBeLessThan(1);
});

test('automation begins at its frame, in any order, and its steps do not click', () => {
  const sine = { ...DEFAULT_PATCH, type: 'sine' };
  const [still] = play(sine, [57], { seconds: 1 });
  const steps = [
    [30000, 'level', 0],
    [20001, 'output', 0],
    [25000, 'engine', ENGINE_NAMES.indexOf('waveguide')],
  ];
  const [moved] = play(sine, [57], { seconds: 1, steps });
  expect(minus(moved, still).findIndex((value) => Math.abs(value) > 1e-6)).toBeOneOf([20001, 20002]);
  expect(clickLevel(moved.subarray(10000))).toBeLessThan(-65);
  expect(peak(moved.subarray(31000))).toBe(0);
});

test('the bend range is a parameter', () => {
  const [x] = play({ ...DEFAULT_PATCH, type: 'sine', bendRange: 12 }, [69], {
    seconds: 0.4,
    messages: [midi(0, 0xe0, 0, 0)],
  });
  expect(amplitudeAt(spectrum(x, RATE), keyHz(57))).toBeGreaterThan(0.05);
});

test('every parameter may leap between its ends under a note', () => {
  const rich = {
    ...DEFAULT_PATCH,
    type2: 'square',
    filter: 'lowpass',
    polyphony: 2,
    route1From: 'lfo2',
    route1Amount: 0.5,
  };
  for (const engine of ['blit', 'delay-loop']) {
    const steps = PARAMETER_IDS.flatMap((id, i) =>
      [DIALS[i].max, DIALS[i].min, numbersOf({ ...rich, engine })[i]].map((value, k) => [600 * i + 200 * k, id, value]),
    );
    const [x] = play({ ...rich, engine }, [60], { seconds: 1.6, steps });
    expect(peak(x)).toBeLessThan(8);
    expect(rms(x.subarray(-4800))).toBeGreaterThan(0.01);
  }
});

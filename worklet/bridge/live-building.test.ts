// In a live context the plugin builds its engines over many blocks, while the old sound plays on.
import { expect, test } from 'vitest';
import { ENGINE_NAMES } from '../settings/engine-table.ts';
import { DEFAULT_PATCH, INDEX, numbersOf } from '../settings/patch/parameters.ts';
import { presetNamed } from '../settings/patch/presets.ts';
import { PROGRAM_NAMES } from '../settings/patch/programs.ts';
import { minus, peak, RATE } from '../testing/measure.ts';
import { midi, send } from '../testing/perform.ts';
import { currentCore } from './lender.ts';
import { PatchPlayer } from './patch-player.ts';

const [CHANGE, LATER, LENGTH] = [1280, 25600, 28160];
const START = { ...DEFAULT_PATCH, count: 3, polyphony: 8 };
const HELD = [60, 67].map((note) => midi(0, 0x90, note, 100));
const REPLAYED = [...HELD, midi(LATER - 2560, 0xb0, 120, 0), midi(LATER, 0x90, 64, 100)];

const stay = () => {};
const automate = (id, value) => (player) => player.automate(CHANGE, INDEX[id], value);
const choose = (name) => (player) => player.choose(CHANGE, PROGRAM_NAMES.indexOf(name), 0);

function play(isLive, messages, ...changes) {
  const player = new PatchPlayer(currentCore(), RATE, numbersOf(START));
  const sides = [0, 1].map(() => new Float32Array(LENGTH));
  player.isLive = isLive;
  send(player.synth, messages);
  for (const change of changes) change(player);
  for (let at = 0; at < LENGTH; at += 128) player.render(sides.map((side) => side.subarray(at, at + 128)));
  player.synth.end();
  return sides[0];
}

const firstDifference = (a, b) => a.findIndex((value, i) => Math.abs(value - b[i]) > 1e-6);

function expectLateButWhole(change) {
  const [live, offline] = [true, false].map((isLive) => play(isLive, REPLAYED, change));
  const heard = firstDifference(live, play(true, REPLAYED, stay));
  expect(heard).toBeGreaterThan(CHANGE + 3 * 128);
  expect(heard).toBeLessThan(CHANGE + 0.25 * RATE);
  expect(peak(offline.subarray(LATER))).toBeGreaterThan(0.001);
  expect(peak(minus(live, offline).subarray(LATER))).toBeLessThan(1e-4);
}

test.each(ENGINE_NAMES.slice(1))('%s takes over a little later, and then plays as it does offline', (engine) =>
  expectLateButWhole(automate('engine', ENGINE_NAMES.indexOf(engine))),
);

const BUILT = PROGRAM_NAMES.filter((name) => presetNamed(name).engine !== 'blit');
test.each(BUILT)('nothing of the preset %s is heard before its engines are built', (name) =>
  expectLateButWhole(choose(name)),
);

test('other lanes stay exact to the frame meanwhile, and keep their values', () => {
  const turnDown = (player) => player.automate(CHANGE + 200, INDEX.output, -30);
  const engine = automate('engine', ENGINE_NAMES.indexOf('delay-loop'));
  const live = play(true, REPLAYED, engine, turnDown);
  expect(firstDifference(live, play(true, REPLAYED, turnDown))).toBeGreaterThan(CHANGE + 1280);
  expect(peak(minus(live, play(false, REPLAYED, engine, turnDown)).subarray(LATER))).toBeLessThan(1e-5);
});

test('a note that begins from silence has the new sound from its first frame', () => {
  const [live, offline] = [true, false].map((isLive) =>
    play(isLive, [midi(CHANGE, 0x90, 60, 100)], choose('Steel string')),
  );
  expect(peak(live)).toBeGreaterThan(0.001);
  expect(live).toEqual(offline);
});

// A change of patch under held notes is never much louder than the patch before it or the one after.
import { expect, test } from 'vitest';
import { createRandom } from '../common/random.ts';
import { fit, valueAt } from '../settings/patch/control.ts';
import { DEFAULT_PATCH, DIALS, INDEX, numbersOf, PARAMETER_IDS, PARAMETERS } from '../settings/patch/parameters.ts';
import { effort } from '../testing/effort.ts';
import { peak, RATE } from '../testing/measure.ts';
import { midi, send } from '../testing/perform.ts';
import { decibels } from '../testing/render.ts';
import { currentCore } from './lender.ts';
import { PatchPlayer } from './patch-player.ts';

const [CHANGE, LENGTH] = [7001, 19200];
const FILTER = ['filter', 'slope', 'resonance'];
/** These move the cutoff or the partials, and so may carry a resonance across a partial, or a partial across a passband. */
const GLIDING = /^(cutoff|octaves|keyTracking|detune2?|semitones2|subOctaves|syncRatio|vibrato|route|filter[ADSR])/;
const [LOWPASS, BANDPASS] = ['lowpass', 'bandpass'].map((type) => PARAMETERS.filter.choices.indexOf(type));
const BASE = { ...DEFAULT_PATCH, type2: 'square', detune2: 9, subLevel: 0.3, polyphony: 3, decay: 0, filterDecay: 0 };

function loudest(values, changed = values) {
  const player = new PatchPlayer(currentCore(), RATE, values);
  const sides = [0, 1].map(() => new Float32Array(LENGTH));
  send(
    player.synth,
    [48, 64, 79].map((note) => midi(0, 0x90, note, 100)),
  );
  for (const [index, value] of changed.entries()) if (value !== values[index]) player.automate(CHANGE, index, value);
  for (let at = 0; at < LENGTH; at += 128) player.render(sides.map((side) => side.subarray(at, at + 128)));
  player.synth.end();
  return Math.max(1e-4, ...sides.map(peak));
}

/** The decibels by which a random change of these parameters peaks above its two ends, under a random filter. */
function burstOf(ids, random) {
  const draw = (values, id) => {
    const dial = DIALS[INDEX[id]];
    const share = random() < 0.3 ? Math.round(random()) : random();
    values[INDEX[id]] = fit(dial, valueAt(dial, share));
  };
  const before = numbersOf(BASE);
  for (const id of [...FILTER, 'cutoff', ...ids]) draw(before, id);
  const glides = ids.some((id) => GLIDING.test(id));
  const after = before.slice();
  for (const id of ids) draw(after, id);
  for (const values of glides ? [before, after] : []) {
    values[INDEX.resonance] = Math.min(1, values[INDEX.resonance]);
    if (values[INDEX.filter] === BANDPASS) values[INDEX.filter] = LOWPASS;
  }
  // A slow attack would not reach its level in time.
  const ends = [before, after].map((values) => loudest(values.with(INDEX.attack, DEFAULT_PATCH.attack)));
  const burst = decibels(loudest(before, after) / Math.max(...ends));
  const steps = [...FILTER, 'cutoff', ...ids].map((id) => `${id} ${before[INDEX[id]]} to ${after[INDEX[id]]}`);
  return burst > 4 ? [`${burst.toFixed(1)} dB: ${steps.join(', ')}`] : [];
}

test('each parameter alone', () => {
  const random = createRandom(1);
  expect(PARAMETER_IDS.flatMap((id) => burstOf([id], random))).toEqual([]);
});

test("the filter's type, slope and Q, alone and together", () => {
  const random = createRandom(2);
  const sets = Array.from({ length: effort(42, 140) }, (_, i) => FILTER.filter((_, bit) => (1 + (i % 7)) & (1 << bit)));
  expect(sets.flatMap((ids) => burstOf(ids, random))).toEqual([]);
});

test('pairs of parameters', () => {
  const random = createRandom(3);
  const any = (ids) => ids[Math.floor(random() * ids.length)];
  const pairs = Array.from({ length: effort(60, 200) }, (_, i) => [
    any(i % 2 ? FILTER : PARAMETER_IDS),
    any(PARAMETER_IDS),
  ]);
  expect(pairs.flatMap((ids) => burstOf(ids, random))).toEqual([]);
});

// The core is compiled twice, and its loops are written twice. Both builds must play the same.
import { expect, test } from 'vitest';
import { ENGINE_NAMES } from '../settings/engine-table.ts';
import { SYNTH_PARAM_NAMES, SYNTH_PARAMS } from '../settings/synth-params.ts';
import { decibels } from '../tables/analysis/spectrum.ts';
import { createWavetable } from '../tables/wavetable.ts';
import { minus, peak, RATE, syncedSaws } from '../testing/measure.ts';
import { on } from '../testing/perform.ts';
import { type Program, playProgram } from '../testing/players.ts';
import { held, oscillatorProgram, synthProgram } from '../testing/programs.ts';
import { openCore } from './lender.ts';

const [vector, plain] = [openCore(true), openCore(false)];
const seeds = (count: number) => Array.from({ length: count }, (_, seed) => seed);

/** The largest difference against the peak, in dB. It is NaN for silence. */
function differenceOf(program: Program): number {
  const [fast, slow] = [vector, plain].map((core) => playProgram(core, program));
  return decibels(peak(minus(fast, slow)) / peak(slow));
}

test('the two cores are on different paths', () => {
  expect([vector.heap.isSimd, plain.heap.isSimd]).toEqual([true, false]);
});

test.each(seeds(30))('random oscillator %i is the same on both paths', (seed) => {
  expect(differenceOf(oscillatorProgram(seed))).toBeLessThan(-80);
});

// The last two have a modulator in the 'power' mode.
test.each([...seeds(16), 49, 226])('random synth %i is the same on both paths', (seed) => {
  expect(differenceOf(synthProgram(seed))).toBeLessThan(-80);
});

// These engines tune themselves to the modulator's slope, which magnifies any difference in its rounding.
const MODULATORS = ['sine', 'triangle', 'sawtooth', 'square', 'custom'];
const wavetable = createWavetable({ cycles: syncedSaws(3, 16) });
const FM_CASES = ENGINE_NAMES.flatMap((engine) =>
  MODULATORS.flatMap((type) => [0.3, 5].map((fmIndex) => [engine, type, fmIndex])),
);

test.each(FM_CASES)('FM of %s by a %s at index %d is the same on both paths', (engine, type, fmIndex) => {
  const oscillator = { engine, type: engine === 'waveguide' ? 'sine' : 'sawtooth' };
  const patch = { oscillator, oscillator2: { type, level: 0, wavetable, position: 0.3 }, fmIndex, maxPolyphony: 1 };
  const params = Object.fromEntries(SYNTH_PARAM_NAMES.map((name) => [name, [held(SYNTH_PARAMS[name].defaultValue)]]));
  const program = { rate: RATE, block: 128, outputs: 1, patch, params, events: [on(0, 69)], changes: [] };
  expect(differenceOf(program)).toBeLessThan(-80);
});

// The core is compiled twice, and its loops are written twice. Both builds must play the same.
import { expect, test } from 'vitest';
import { ENGINE_NAMES } from '../settings/engine-table.ts';
import { SYNTH_PARAM_NAMES, SYNTH_PARAMS } from '../settings/synth-params.ts';
import { decibels } from '../tables/analysis/spectrum.ts';
import { minus, peak, RATE } from '../testing/measure.ts';
import { on, type Patch } from '../testing/perform.ts';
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

/**
 * Takes FM off every engine but the default one. The paths round the modulator differently, and the other engines tune
 * themselves to its slope, which magnifies that. Where their pitch passes through zero, moving the modulator by 3e-8 of
 * a cycle can change the output by as much as -4 dB, on one path. The last test gives them FM that is gentle.
 */
function withStableFm(patch: Patch): Patch {
  if (patch.oscillator.engine === 'blit') return patch;
  return { ...patch, fmIndex: 0, modulation: patch.modulation.filter(({ to }) => to !== 'fmIndex') };
}

test('the two cores are on different paths', () => {
  expect([vector.heap.isSimd, plain.heap.isSimd]).toEqual([true, false]);
});

test.each(seeds(30))('random oscillator %i is the same on both paths', (seed) => {
  expect(differenceOf(oscillatorProgram(seed))).toBeLessThan(-80);
});

test.each(seeds(16))('random synth %i is the same on both paths', (seed) => {
  const program = synthProgram(seed);
  const patch = withStableFm(program.patch);
  const changes = program.changes.map((change) => ({ ...change, patch: withStableFm(change.patch) }));
  expect(differenceOf({ ...program, patch, changes })).toBeLessThan(-80);
});

test.each(ENGINE_NAMES)('gentle FM of %s is the same on both paths', (engine) => {
  // The series engines' saws differ by as much as -52 dB, as rounding can move a reset of their integrators by a frame.
  const type = { blit: 'sawtooth', 'delay-loop': 'sawtooth', waveguide: 'sine' }[engine] ?? 'impulse';
  const oscillator = { engine, type };
  const patch = { oscillator, oscillator2: { level: 0 }, fmIndex: 0.3, maxPolyphony: 1 };
  const params = Object.fromEntries(SYNTH_PARAM_NAMES.map((name) => [name, [held(SYNTH_PARAMS[name].defaultValue)]]));
  const program = { rate: RATE, block: 128, outputs: 1, patch, params, events: [on(0, 69)], changes: [] };
  expect(differenceOf(program)).toBeLessThan(-80);
});

// All the nodes of a context share one core, and none may change another's sound.
import { describe, expect, test } from 'vitest';
import { peak, RATE } from '../testing/measure.ts';
import { type Program, playBlocks, playProgram } from '../testing/players.ts';
import { held, oscillatorProgram, synthProgram } from '../testing/programs.ts';
import type { Core } from './core.ts';
import { currentCore, openCore } from './lender.ts';

const { isSimd } = currentCore().heap;
const seeds = (count: number) => Array.from({ length: count }, (_, seed) => seed);
const firstDifference = (a: Float32Array, b: Float32Array) => a.findIndex((value, i) => value !== b[i]);

/** Plays one program after another, for ever. So nodes come and go, and their memory is used again. */
function* succession(core: Core, programAt: (index: number) => Program) {
  for (let index = 0; ; index++) yield* playBlocks(core, programAt(index));
}

function expectUndisturbed(program: Program, core: Core, neighbours: Generator[]): void {
  const alone = playProgram(openCore(isSimd), program);
  expect(peak(alone)).toBeGreaterThan(1e-4);
  const spoiled = playProgram(core, program, () => core.heap.calls.fillScratch(Number.NaN));
  expect(firstDifference(spoiled, alone), 'with NaN in the scratch space').toBe(-1);
  const accompanied = playProgram(core, program, () => {
    for (const neighbour of neighbours) neighbour.next();
  });
  expect(firstDifference(accompanied, alone), 'beside neighbours').toBe(-1);
}

describe('a random program plays the same alone and in company', () => {
  const core = openCore(isSimd);
  const neighbours = [oscillatorProgram, synthProgram].map((make) => succession(core, (index) => make(1e6 + index)));

  test.each(seeds(30))('oscillator %i', (seed) => expectUndisturbed(oscillatorProgram(seed), core, neighbours));
  test.each(seeds(20))('synth %i', (seed) => expectUndisturbed(synthProgram(seed), core, neighbours));
});

test.each([2048, 2100])("a square's sync goes off at frame %i, beside a node whose sync is swept", (frame) => {
  const square = (hardSyncFrequency) => ({
    rate: RATE,
    block: 128,
    outputs: 1,
    options: { type: 'square' },
    params: { frequency: [held(700)], hardSyncFrequency },
    changes: [],
  });
  const core = openCore(isSimd);
  const swept = succession(core, () => square([{ frame: 0, centre: 400, depth: 250, periodFrames: 3000 }]));
  expectUndisturbed(square([held(220), held(0, frame)]), core, [swept]);
});

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { restorePatch, storePatch } from './format.ts';
import { FORMULAS } from './formulas.ts';
import { PARAMETER_IDS, PARAMETERS } from './parameters.ts';
import { restoreTableFile, storeTableFile } from './table-file.ts';
import fixture from './wavetable-v1.fixture.json';

// Patches like these are out in the world. The fixture must never be made again.
test.each(fixture.patches)('a version-1 wavetable in $stored.wavetable.encoding opens whole', ({ stored, cycles }) => {
  const patch = restorePatch(stored);
  expect(patch.file.wave.cycles).toEqual(cycles.map((cycle) => Float32Array.from(cycle)));
  expect(storePatch(patch)).toMatchObject(stored);
});

test('the tables keep their places, and each formula its shape', () => {
  expect([PARAMETER_IDS.indexOf('wavetable'), PARAMETERS.wavetable.initial]).toEqual([fixture.place, 'sine-to-saw']);
  expect(PARAMETERS.wavetable.choices.slice(0, 6)).toEqual(['file', ...Object.keys(fixture.formulas)]);
  for (const [name, value] of Object.entries(fixture.formulas)) expect(FORMULAS[name](0.3, 0.6)).toBeCloseTo(value, 9);
});

test('any samples come back exactly', () => {
  const whole = fc.integer({ min: -32768, max: 32768 }).map((step) => step / 32768);
  const tables = fc
    .tuple(fc.integer({ min: 4, max: 40 }), fc.constantFrom(whole, fc.float({ min: -1e6, max: 1e6, noNaN: true })))
    .chain(([length, sample]) =>
      fc.array(fc.array(sample, { minLength: length, maxLength: length }), { minLength: 1, maxLength: 5 }),
    );
  const holds = (cycles, name) => {
    const file = { name, wave: { cycles: cycles.map((cycle) => Float32Array.from(cycle, (sample) => sample + 0)) } };
    expect(restoreTableFile(JSON.parse(JSON.stringify(storeTableFile(file))))).toEqual(file);
  };
  fc.assert(fc.property(tables, fc.string(), holds), { seed: 23 });
});

test.each([
  [{ version: 2 }, /wavetable is from a newer release: its version is 2/],
  [{ format: 'blitloop-kernel' }, /wavetable.format must be/],
  [{ name: 7 }, /wavetable.name must be text/],
  [{ cycleCount: 1e9 }, /cycleCount must be a whole number from 1 to 256/],
  [{ cycleLength: 8 }, /must hold 96 bytes for its cycles, but holds 48/],
  [{ encoding: 'int8' }, /encoding must be one of/],
  [{ samples: '<b>' }, /must be text in base64/],
  [{ samples: [1] }, /must be text in base64/],
  [{ samples: '/'.repeat(64) }, /but is NaN/],
])('a wavetable with %j is refused', (changes, reason) =>
  expect(() => restorePatch({ wavetable: { ...fixture.patches[1].stored.wavetable, ...changes } })).toThrow(reason),
);

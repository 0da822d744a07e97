import { expect, test } from 'vitest';
import { restorePatch, storePatch } from './format.ts';
import { PARAMETER_IDS, PARAMETERS } from './parameters.ts';
import fixture from './tuning-v1.fixture.json';

// Patches like this are out in the world. The fixture must never be made again.
test('a version-1 tuning opens whole', () => {
  const patch = restorePatch(fixture.stored);
  expect(patch.scale).toEqual({ name: fixture.stored.tuning.name, cents: fixture.stored.tuning.cents });
  expect(storePatch(patch)).toMatchObject(fixture.stored);
});

test('the parameters that came with it keep their places, their defaults and their choices', () => {
  for (const [place, id, initial] of fixture.table)
    expect([PARAMETER_IDS[place], PARAMETERS[id].initial]).toEqual([id, initial]);
  expect(PARAMETERS.lfoBeats.choices.slice(0, fixture.lengths.length)).toEqual(fixture.lengths);
});

test.each([
  [{ version: 2 }, /tuning is from a newer release: its version is 2/],
  [{ format: 'blitloop-kernel' }, /tuning.format must be/],
  [{ name: 7 }, /tuning.name must be text/],
  [{ cents: undefined }, /tuning.cents must be an array/],
  [{ cents: [] }, /tuning.cents.length must be/],
  [{ cents: [100, null] }, /tuning.cents\[1\] must be .* but is null/],
])('a tuning with %j is refused', (changes, reason) =>
  expect(() => restorePatch({ tuning: { ...fixture.stored.tuning, ...changes } })).toThrow(reason),
);

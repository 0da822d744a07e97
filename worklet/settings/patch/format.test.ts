import { expect, test, vi } from 'vitest';
import { PRESET_NAMES } from '../kernel-presets.ts';
import { restorePatch, storePatch } from './format.ts';
import { DEFAULT_PATCH, PARAMETER_IDS, PARAMETERS } from './parameters.ts';
import fixture from './patch-v1.fixture.json';

// Patches like these are out in the world. The fixture must never be made again.
test('a version-1 patch opens whole', () => {
  expect(storePatch(restorePatch(fixture.edited))).toMatchObject(fixture.edited);
});

test('the ids, their order, their defaults and their choices are those that were released', () => {
  for (const [i, [id, initial, ...allowed]] of fixture.table.entries()) {
    const control = PARAMETERS[id];
    expect([PARAMETER_IDS[i], control.initial]).toEqual([id, initial]);
    if (control.choices) expect(control.choices.slice(0, allowed.length)).toEqual(allowed);
    else expect([control.min <= allowed[0], control.max >= allowed[1]]).toEqual([true, true]);
  }
  expect(PARAMETERS.kernel.choices).toEqual(expect.arrayContaining(PRESET_NAMES));
});

test('a missing field takes its default, and an unknown one draws a warning', () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  expect(restorePatch({})).toEqual(DEFAULT_PATCH);
  expect(restorePatch({ version: 1, parameters: { cutoff: 500, cutof: 1 } })).toEqual({
    ...DEFAULT_PATCH,
    cutoff: 500,
  });
  expect(warn.mock.calls.join()).toMatch(/"cutof".* is cutoff/);
  warn.mockRestore();
});

test('a version that has become text opens', () =>
  expect(restorePatch({ ...fixture.edited, version: '1' })).toEqual(restorePatch(fixture.edited)));

test.each([
  [{ version: '2' }, /newer release: its version is "2"/],
  ['text', /must be an object, but is "text"/],
  [{ version: 2 }, /newer release: its version is 2/],
  [{ version: 'one' }, /damaged/],
  [{ parameters: null }, /parameters must be an object, but is null/],
  [{ parameters: [] }, /parameters must be an object/],
  [{ parameters: { cutoff: null } }, /cutoff must be a finite number from 20 to 20000, but is null/],
  [{ parameters: { count: 2.5 } }, /count must be a whole number/],
  [{ parameters: { filter: 'comb' } }, /filter must be one of "off"/],
  [{ kernel: { format: 'blitloop-kernel', version: 1 } }, /kernel.taps/],
])('%j is refused', (stored, reason) => expect(() => restorePatch(stored)).toThrow(reason));

import { expect, test } from 'vitest';
import { DEFAULT_PATCH, PARAMETER_IDS, PARAMETERS } from '../../worklet/settings/patch/parameters.ts';
import { PRESETS } from '../../worklet/settings/patch/presets.ts';
import { counts, edit } from './rules.ts';

test('turning any dim control of any preset makes it count', () => {
  for (const [name, patch] of Object.values(PRESETS).flatMap(Object.entries)) {
    for (const id of PARAMETER_IDS.filter((each) => !counts(patch, each))) {
      const value = PARAMETERS[id].max ?? PARAMETERS[id].choices[1];
      const edited = edit(patch, { [id]: value });
      expect([counts(edited, id), edited[id]], `${id} of ${name}`).toEqual([true, value]);
    }
  }
});

test('of a wave and an engine that cannot play it, the later stays', () => {
  const sine = edit(DEFAULT_PATCH, { engine: 'waveguide' });
  expect(sine.type).toBe('sine');
  expect(edit(sine, { type: 'square' })).toMatchObject({ type: 'square', engine: 'blit' });
});

test('switching LFO 2 on takes a free route, and spoils none', () => {
  const routed = (count) => ({
    ...DEFAULT_PATCH,
    ...Object.fromEntries(Array.from({ length: count }, (_, i) => [`route${i + 1}From`, 'wheel'])),
  });
  expect(edit(routed(2), { lfo2Rate: 3 })).toMatchObject({ route2From: 'wheel', route3From: 'lfo2' });
  expect(edit(routed(6), { lfo2Rate: 3 })).toEqual({ ...routed(6), lfo2Rate: 3 });
});

import { expect, test } from 'vitest';
import { createControls, createEngine, createWavetable } from './index.ts';
import { resolveSettings } from './options/oscillator.ts';
import { RATE } from './testing/measure.ts';
import { warningsOf } from './testing/warnings.ts';

test.each([
  [() => createEngine(RATE, { typ: 'square' }), 'type'],
  [() => createEngine(RATE, { count: 3 }), 'unison.count'],
  [() => createEngine(RATE, { engine: 'dsf', rolloff: 0.5 }), 'dsf.rolloff'],
  [() => createEngine(RATE, { frequency: 110 }), "createControls' values.frequency"],
  [() => createControls({ frequence: 110 }), 'frequency'],
  [() => createControls({ type: 'square' }), "createEngine's options.type"],
  [() => createWavetable({ imaginary: [0, 1] }), 'imag'],
  [() => createWavetable({ imag: [0, 1], disableNormalisation: true }), 'disableNormalization'],
])('an unknown key draws one warning that names the nearest (%#)', (call, nearest) => {
  expect(warningsOf(() => [call(), call()])).toEqual([expect.stringContaining(`right key is ${nearest}.`)]);
});

test('every setting is a known option, and controls can be spread into new ones', () => {
  // The table of engines chooses that one.
  const { sineEngine: _, ...settings } = resolveSettings();
  const options = Object.entries(settings).map(([key, value]) => [key, typeof value === 'object' ? null : value]);
  expect(warningsOf(() => createEngine(RATE, Object.fromEntries(options)))).toEqual([]);
  expect(warningsOf(() => createControls({ ...createControls(), duty: 0.1 }))).toEqual([]);
});

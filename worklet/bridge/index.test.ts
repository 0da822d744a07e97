import { expect, test } from 'vitest';
import { resolveSettings } from '../settings/oscillator.ts';
import { RATE } from '../testing/measure.ts';
import { warningsOf } from '../testing/warnings.ts';
import { createControls, createEngine, createWavetable } from './index.ts';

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
  const settings = resolveSettings();
  const options = Object.entries(settings).map(([key, value]) => [key, typeof value === 'object' ? null : value]);
  expect(warningsOf(() => createEngine(RATE, Object.fromEntries(options)))).toEqual([]);
  expect(warningsOf(() => createControls({ ...createControls(), duty: 0.1 }))).toEqual([]);
});

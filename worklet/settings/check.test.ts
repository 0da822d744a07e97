import { beforeEach, expect, test, vi } from 'vitest';

let warnings = [];
let warnUnknownKeys = () => {};

beforeEach(async () => {
  warnings = [];
  vi.spyOn(console, 'warn').mockImplementation((message) => warnings.push(message));
  vi.resetModules();
  ({ warnUnknownKeys } = await import('./check.ts'));
});

const KEYS = ['type', 'frequency', 'detune', 'duty', 'channelCount', 'unison', 'unison.count', 'unison.spread'];

test.each([
  ['tpye', 'type'],
  ['freq', 'frequency'],
  ['DETUNE', 'detune'],
  ['dutyCycle', 'duty'],
  ['unisson', 'unison'],
  ['count', 'unison.count'],
  ['unisonSpread', 'unison.spread'],
  ['unison.count', 'unison.count'],
])('the key %s draws a warning that names %s', (key, nearest) => {
  warnUnknownKeys('options', { type: 'sine', [key]: 1 }, KEYS);
  expect(warnings).toEqual([`blitloop ignored the key "${key}" in options. The nearest right key is ${nearest}.`]);
});

test('right keys, keys without a value and what is no object draw none', () => {
  for (const value of [{ duty: 0, unison: {} }, { freq: undefined }, null, undefined, 'sine']) {
    warnUnknownKeys('options', value, KEYS);
  }
  expect(warnings).toEqual([]);
});

test('a mistake warns once in each place, and endless mistakes stop warning', () => {
  for (let note = 0; note < 50; note++) for (const name of ['one', 'other']) warnUnknownKeys(name, { freq: 1 }, KEYS);
  expect(warnings).toHaveLength(2);
  warnUnknownKeys('options', new Float32Array(5000), KEYS);
  expect(warnings).toHaveLength(12);
  for (let note = 0; note < 500; note++) warnUnknownKeys('options', { [`id${note}`]: 1 }, KEYS);
  expect(warnings).toHaveLength(100);
});

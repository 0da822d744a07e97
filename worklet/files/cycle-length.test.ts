import { expect, test } from 'vitest';
import { createRandom } from '../common/random.ts';
import { makeTable, RECORDINGS, SINGLE_CYCLES, sampled, TABLES } from '../testing/tables.ts';
import { guessCycleLength } from './cycle-length.ts';

const SIZES = [
  [64, 256],
  [33, 256],
  [16, 512],
  [9, 1024],
  [5, 2048],
  [16, 2048],
];

test.each(Object.keys(TABLES))('finds the cycles of a table: %s', (name) => {
  const found = SIZES.map(([count, length]) => [count, guessCycleLength(makeTable(TABLES[name], count, length))]);
  expect(found).toEqual(SIZES);
});

test.each(['sine to saw', 'hard sync', 'basic shapes', 'unrelated phases'])('finds two to four cycles: %s', (name) => {
  for (const length of [256, 2048, 4096])
    for (const count of [2, 3, 4]) expect(guessCycleLength(makeTable(TABLES[name], count, length))).toBe(length);
});

test.each(['sine to saw', 'FM', 'fading sine', 'identical saws'])('finds 256 cycles of 2,048: %s', (name) => {
  expect(guessCycleLength(makeTable(TABLES[name], 256, 2048))).toBe(2048);
});

test('hiss hides the seams, so a morph is found only if its steps are small', () => {
  const random = createRandom(4);
  const guess = (count: number) => guessCycleLength(makeTable(TABLES.FM, count, 2048).map((x) => x + 0.08 * random()));
  expect([16, 64].map(guess)).toEqual([2048, 2048]);
  expect([2048, undefined]).toContain(guess(5));
});

test('cycles that are each held for a while stay at 2,048', () => {
  const held = makeTable((_, n, random) => TABLES['basic shapes'](0, n >> 2, random), 16, 2048);
  expect(guessCycleLength(held)).toBe(2048);
});

test.each(Object.keys(SINGLE_CYCLES))('takes one cycle whole: %s', (name) => {
  const lengths = [4, 100, 256, 512, 600, 768, 1024, 1536, 2048, 3072, 4096, 5000, 8191];
  const found = lengths.map((length) => guessCycleLength(sampled(length, (i) => SINGLE_CYCLES[name](i / length))));
  expect(found).toEqual(lengths);
});

test.each(Object.keys(TABLES))('takes one cycle of a table whole: %s', (name) => {
  const random = createRandom(2);
  for (const length of [1024, 2048, 4096])
    for (const n of [0, 3, 6, 9]) {
      const wave = TABLES[name](n / 9, n, random);
      expect(guessCycleLength(sampled(length, (i) => wave(i / length)))).toBe(length);
    }
});

test.each(Object.keys(RECORDINGS))('finds no cycles in a recording: %s', (name) => {
  const random = createRandom(3);
  for (let key = 33; key < 93; key += 3) {
    const pitch = (440 * 2 ** ((key - 69) / 12)) / 44100;
    for (const size of [32768, 44100]) {
      const length = guessCycleLength(sampled(size, RECORDINGS[name](pitch, random)));
      // A steady tone whose periods happen to fill a slice is a table in all but name.
      if (length) expect(pitch * length).toBeCloseTo(Math.round(pitch * length), 1.5);
      if (/noise|rumble/.test(name)) expect(length).toBeUndefined();
    }
  }
});

test('does not cut cycles of 600 at a power of two', () => {
  for (const table of Object.values(TABLES)) expect(guessCycleLength(makeTable(table, 32, 600))).toBeUndefined();
});

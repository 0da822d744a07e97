import { expect, test } from 'vitest';
import { minus, peak } from '../testing/measure.ts';
import { fft, sumSeries } from './fft.ts';
import { createRandom } from './random.ts';

const random = createRandom(1);
const noise = (size) => new Float64Array(size).map(() => 2 * random() - 1);
/** The sum of a[k] cos + b[k] sin over the terms `from` up to `to`, at each of `size` points. */
const directSum = (a, b, from, to, size) =>
  new Float64Array(size).map((_, n) => {
    const angle = (2 * Math.PI * n) / size;
    let sum = 0;
    for (let k = from; k < to; k++) sum += a[k] * Math.cos(k * angle) + b[k] * Math.sin(k * angle);
    return sum;
  });

test.each([512, 1, 2, 4, 8, 256])('the transform of %i points is the direct sum', (size) => {
  const [real, imag] = [noise(size), noise(size)];
  const negated = real.map((value) => -value);
  const expected = [directSum(real, imag, 0, size, size), directSum(imag, negated, 0, size, size)];
  fft(real, imag);
  expect(peak([...minus(real, expected[0]), ...minus(imag, expected[1])])).toBeLessThan(1e-10);
});

test.each([
  [255, 512],
  [1, 4],
  [3, 8],
  [20, 256],
])('a series of %i partials in %i points is the direct sum', (partials, size) => {
  const [cosines, sines] = [noise(size), noise(size)];
  const expected = directSum(cosines, sines, 1, partials + 1, size);
  expect(peak(minus(sumSeries(cosines, sines, partials, size), expected))).toBeLessThan(1e-10);
});

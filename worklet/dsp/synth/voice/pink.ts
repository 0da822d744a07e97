// Pink noise as a sum of low-pass filters, each weighted by the inverse root of its corner.
import { get, set } from '../../simd/portable.ts';
import { Bank, PINK_POLES, poleOf } from './records.ts';

const LOWEST_HZ = 10;
const RATIO = 6;

/** It gets the power of the white noise that it is made from. */
export function writePoles(bank: number): void {
  const corners = Array.from({ length: PINK_POLES }, (_, i) => LOWEST_HZ * RATIO ** i);
  const keeps = corners.map((hz) => Math.exp((-2 * Math.PI * hz) / get(bank + Bank.sampleRate)));
  const gains = corners.map((hz, i) => (1 - keeps[i]) / Math.sqrt(hz));
  const products = gains.flatMap((a, i) => gains.map((b, k) => (a * b) / (1 - keeps[i] * keeps[k])));
  const power = products.reduce((sum, product) => sum + product);
  for (let i = 0; i < PINK_POLES; i++) {
    set(poleOf(bank, i), keeps[i]);
    set(poleOf(bank, i) + 1, gains[i] / Math.sqrt(power));
  }
}

// The plain twins of `../assembly/controls.ts`.
import { f64 } from '../memory.ts';

export function multiply(out: number, left: number, right: number, count: number): void {
  const data = f64;
  const scale = data[0];
  const low = data[1];
  const high = data[2];
  const fallback = data[3];
  for (let i = 0; i < count; i++) {
    const x = scale * data[left + i] * data[right + i];
    data[out + i] = x >= low && x <= high ? x : x > high ? high : x < low ? low : fallback;
  }
}

/** A series around a recent result is good to 6e-11 within this, at a third of the cost of Math.exp. */
const SERIES_REACH = 0.059;

export function exponentiate(values: number, count: number): void {
  const data = f64;
  const scale = data[0] * Math.LN2;
  for (let i = values, end = values + count; i < end; ) {
    const anchor = Math.max(-128 * Math.LN2, Math.min(128 * Math.LN2, scale * data[i] || 0));
    const power = Math.exp(anchor);
    data[i++] = power;
    for (; i < end; i++) {
      const x = scale * data[i] - anchor;
      if (!(Math.abs(x) < SERIES_REACH)) break;
      data[i] = power * (1 + x + x * x * (1 / 2 + x * (1 / 6) + x * x * (1 / 24 + x * (1 / 120))));
    }
  }
}

export function survey(values: number, count: number): void {
  const data = f64;
  let lowest = data[values];
  let highest = lowest;
  let steepest = 0;
  for (let i = values + 1, before = lowest; i < values + count; i++) {
    const value = data[i];
    if (value < lowest) lowest = value;
    if (value > highest) highest = value;
    if (Math.abs(value - before) > steepest) steepest = Math.abs(value - before);
    before = value;
  }
  data[0] = lowest;
  data[1] = highest;
  data[2] = steepest;
}

export function accumulate(sums: number, values: number, count: number): void {
  const data = f64;
  for (let i = 0, sum = 0; i < count; i++) {
    data[sums + i] = sum;
    sum += data[values + i];
  }
}

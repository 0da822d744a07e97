// The sinc function, and the window that goes with it.
import { sinCycles } from './functions.ts';
import type { f64 } from './types.ts';

/** The modified Bessel function of order zero (Pekonen, Eq. 16). */
function besselI0(x: f64): f64 {
  let sum = 1.0;
  for (let k = 1.0, term = 1.0; term > sum * 1e-17; k++) {
    term *= (x * x) / (4 * k * k);
    sum += term;
  }
  return sum;
}

/** The Kaiser window over -1 to 1, at no particular scale. Pekonen's Eq. 15 misprints its argument. */
export function kaiser(beta: f64, x: f64): f64 {
  return besselI0(beta * Math.sqrt(Math.max(0, 1 - x * x)));
}

export function sinc(x: f64): f64 {
  return x === 0 ? 1 : sinCycles(x / 2) / (Math.PI * x);
}

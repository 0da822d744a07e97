// Window functions over -1 to 1, and the sinc function.

/** The modified Bessel function of order zero (Pekonen, Eq. 16). */
function besselI0(x: number): number {
  let sum = 1;
  let term = 1;
  for (let k = 1; term > sum * 1e-17; k++) {
    term *= (x * x) / (4 * k * k);
    sum += term;
  }
  return sum;
}

/** The Kaiser window. Pekonen's Eq. 15 misprints its argument, which runs to 1 at the ends. */
export function kaiser(beta: number): (x: number) => number {
  const peak = besselI0(beta);
  return (x) => besselI0(beta * Math.sqrt(Math.max(0, 1 - x * x))) / peak;
}

export const sinc = (x: number): number => (x === 0 ? 1 : Math.sin(Math.PI * x) / (Math.PI * x));

export const hann = (x: number): number => 0.5 + 0.5 * Math.cos(Math.PI * x);

export const blackman = (x: number): number => 0.42 + 0.5 * Math.cos(Math.PI * x) + 0.08 * Math.cos(2 * Math.PI * x);

import type { f64 } from './types.ts';

/** In radians, good to about 1e-15. It halves the angle until Taylor's series is short. */
export function arctangent(tangent: f64): f64 {
  let x = tangent;
  let scale = 1.0;
  for (; Math.abs(x) > 0.05; scale *= 2) x /= 1 + Math.sqrt(1 + x * x);
  const s = x * x;
  return scale * x * (1 - s * (1.0 / 3 - s * (1.0 / 5 - s * (1.0 / 7 - s * (1.0 / 9 - s * (1.0 / 11))))));
}

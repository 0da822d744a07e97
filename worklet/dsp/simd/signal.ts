// One control over one chunk, where the loops can read it. Portable.
import { loops } from './index.ts';
import { ONES } from './layout.ts';
import { exp2, get, getInt, type int, set } from './portable.ts';

/** Its value at a frame of the chunk is `scale` times the double at `at + frame`. While it holds still, `at` is `ONES`. */
export const enum Signal {
  at,
  scale,
  size,
}

export function valueAt(signal: int, frame: int): number {
  return get(signal + Signal.scale) * get(getInt(signal + Signal.at) + frame);
}

export function holdsStill(signal: int): boolean {
  return getInt(signal + Signal.at) === ONES;
}

/** Turns octaves into ratios, in place. NaN counts as 0. */
export function exponentiateSignal(signal: int, from: int, to: int): void {
  const scale = get(signal + Signal.scale);
  set(signal + Signal.scale, 1);
  if (!holdsStill(signal)) {
    set(0, scale);
    loops.exponentiate(getInt(signal + Signal.at) + from, to - from);
  } else if (Math.abs(scale) > 0) set(signal + Signal.scale, exp2(Math.max(-128, Math.min(128, scale))));
}

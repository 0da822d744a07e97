// One control over one chunk, where the loops can read it. Portable.
import { loops } from './index.ts';
import { ONES } from './layout.ts';
import { exp2, get, getInt, type int, set, setInt } from './portable.ts';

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

export function holdSignal(signal: int, value: number): void {
  setInt(signal + Signal.at, ONES);
  set(signal + Signal.scale, value);
}

/** These two make `out` of two signals, either of which it may be. If it needs frames of its own, they go in `buffer`. */
export function multiplySignals(out: int, buffer: int, left: int, right: int, from: int, to: int): void {
  let at = getInt((holdsStill(left) ? right : left) + Signal.at);
  if (!holdsStill(left) && !holdsStill(right)) {
    set(0, 1);
    set(1, -1e300);
    set(2, 1e300);
    set(3, 0);
    loops.multiply(buffer + from, at + from, getInt(right + Signal.at) + from, to - from);
    at = buffer;
  }
  set(out + Signal.scale, get(left + Signal.scale) * get(right + Signal.scale));
  setInt(out + Signal.at, at);
}

export function addSignals(out: int, buffer: int, left: int, right: int, from: int, to: int): void {
  const moves = !holdsStill(left) || !holdsStill(right);
  set(0, get(left + Signal.scale));
  set(1, get(right + Signal.scale));
  if (moves) loops.sum(buffer + from, getInt(left + Signal.at) + from, getInt(right + Signal.at) + from, to - from);
  set(out + Signal.scale, moves ? 1 : get(0) + get(1));
  setInt(out + Signal.at, moves ? buffer : ONES);
}

/** Adds `a0 + a1 i` times the signal, from its frame `from` on, times `input`. */
export function addTimesSignal(wave: int, input: int, signal: int, from: int, frames: int): void {
  set(0, get(0) * get(signal + Signal.scale));
  set(1, get(1) * get(signal + Signal.scale));
  if (holdsStill(signal)) loops.addScaled(wave, input, frames);
  else loops.addProduct(wave, input, getInt(signal + Signal.at) + from, frames);
}

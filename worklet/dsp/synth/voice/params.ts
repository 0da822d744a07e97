// The synth's params over a chunk. A jump that `set` has made is spread over a few milliseconds, while automation stays
// exact. Portable.
import { get, getInt, type int, isSet, most, set, setFlag, setInt } from '../../simd/portable.ts';
import { holdsStill, Signal, valueAt } from '../../simd/signal.ts';
import { Bank, Control, Easing, easingOf, signalOf } from './records.ts';
import { easedFrames } from './scratch.ts';

/** No sync sounds as a ratio of 1 does. */
function heardAt(bank: int, control: int, frame: int): number {
  const value = valueAt(signalOf(bank, control), frame);
  return value === 0 && control === Control.wave ? 1 : value;
}

export function easeParam(bank: int, control: int, frames: int): void {
  const signal = signalOf(bank, control);
  const easing = easingOf(bank, control);
  // Chromium and WebKit round the start of some blocks up, so that a value which is set then begins at the second frame.
  if (isSet(bank + Bank.wasSet) && !holdsStill(signal) && frames > 2) {
    const at = getInt(signal + Signal.at);
    set(at, 2 * get(at + 1) - get(at + 2));
  }
  const jump = get(easing + Easing.expected) - heardAt(bank, control, 0);
  if (isSet(bank + Bank.wasSet) && isSet(easing + Easing.hasPast) && jump !== 0 && Math.abs(jump) < 1e9) {
    set(easing + Easing.offset, (isSet(easing + Easing.framesLeft) ? get(easing + Easing.offset) : 0) + jump);
    setInt(easing + Easing.framesLeft, getInt(bank + Bank.easeFrames));
  }
  setFlag(easing + Easing.hasPast, true);
  set(easing + Easing.expected, 2 * heardAt(bank, control, frames - 1) - heardAt(bank, control, most(0, frames - 2)));
  const left = getInt(easing + Easing.framesLeft);
  if (left === 0) return;
  const slope = get(easing + Easing.offset) / left;
  setInt(easing + Easing.framesLeft, most(0, left - frames));
  set(easing + Easing.offset, slope * most(0, left - frames));
  // The leak is read once in a chunk.
  if (control === Control.leak && holdsStill(signal)) {
    set(signal + Signal.scale, get(signal + Signal.scale) + get(easing + Easing.offset));
    return;
  }
  const buffer = easedFrames(control);
  for (let i = 0; i < frames; i++) set(buffer + i, heardAt(bank, control, i) + slope * most(0, left - i - 1));
  setInt(signal + Signal.at, buffer);
  set(signal + Signal.scale, 1);
}

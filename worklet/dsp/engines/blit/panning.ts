// For waves that are drawn voice by voice: in mono each is added straight to the output, and in stereo to both sides.
// Portable.
import { loops } from '../../simd/index.ts';
import { WAVE_STRIDE } from '../../simd/layout.ts';
import { get, getInt, type int, set } from '../../simd/portable.ts';
import { Form, Place, placeOfVoice } from './records.ts';
import { SOLO } from './scratch.ts';

export function clearWaves(form: int, out: int, frames: int): void {
  for (let side = 0; side < getInt(form + Form.sides); side++) loops.clear(out + side * WAVE_STRIDE, frames);
}

/** Returns the wave to add the voice to. */
export function beginVoice(form: int, out: int, frames: int): int {
  if (getInt(form + Form.sides) === 1) return out;
  loops.clear(SOLO, frames);
  return SOLO;
}

/** The gain to draw it at. */
export function gainOfVoice(form: int, index: int): number {
  return get(form + Form.gain) * (getInt(form + Form.sides) === 1 ? get(placeOfVoice(form, index) + Place.left) : 1);
}

export function endVoice(form: int, index: int, out: int, frames: int): void {
  for (let side = 0; side < 2 && getInt(form + Form.sides) === 2; side++) {
    set(0, get(placeOfVoice(form, index) + Place.left + side));
    set(1, 0);
    loops.addScaled(out + side * WAVE_STRIDE, SOLO, frames);
  }
}

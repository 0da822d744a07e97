// A voice's noise: Marsaglia's 32-bit xorshift, and for pink the sum of five low-pass filters of it. Portable.
import { get, getInt, type int, set, setInt, setSample } from '../../simd/portable.ts';
import { INT_SHARE } from './mathematics.ts';
import { Bank, PINK_POLES, pinkSumOf, poleOf, Voice } from './records.ts';

/** Sets the colour for a chunk, or at once if that has no frames. */
export function glidePink(bank: int, frames: int): void {
  const goal = 1.0 * getInt(bank + Bank.isPink);
  const reached = get(bank + Bank.pink) + get(bank + Bank.pinkSlope) * getInt(bank + Bank.frames);
  const hasArrived = frames === 0 || Math.abs(goal - reached) < 1e-9;
  const fastest = 1.0 / getInt(bank + Bank.easeFrames);
  set(bank + Bank.pink, hasArrived ? goal : reached);
  set(bank + Bank.pinkSlope, hasArrived ? 0 : Math.max(-fastest, Math.min(fastest, (goal - reached) / frames)));
}

export function drawNoise(bank: int, voice: int, wave: int, from: int, to: int): void {
  const slope = get(bank + Bank.pinkSlope);
  const hasPink = slope !== 0 || get(bank + Bank.pink) !== 0;
  let state = getInt(voice + Voice.seed);
  for (let frame = from; frame < to; frame++) {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    const white = state * INT_SHARE;
    let pink = 0.0;
    for (let i = 0; hasPink && i < PINK_POLES; i++) {
      const sum = get(poleOf(bank, i)) * get(pinkSumOf(voice, i)) + get(poleOf(bank, i) + 1) * white;
      set(pinkSumOf(voice, i), sum);
      pink += sum;
    }
    setSample(wave + frame - from, white + (get(bank + Bank.pink) + slope * (frame + 1)) * (pink - white));
  }
  setInt(voice + Voice.seed, state);
}

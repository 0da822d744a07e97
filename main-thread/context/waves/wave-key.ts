// A short name that equal waves share.
import type { PlainWave } from './check-wave.ts';

const keys = new WeakMap<PlainWave, string>();

/** 64 bits that tell lists of arrays apart. Printing the numbers as a key would take longer than the native call. */
function hashOf(arrays: (Float32Array | Float64Array)[]): string {
  let low = arrays[0].length;
  let high = arrays.length;
  for (const { buffer } of arrays) {
    const words = new Int32Array(buffer);
    for (let i = 0; i < words.length; i++) {
      low = Math.imul(low ^ words[i], 0x9e3779b1);
      high = Math.imul(high ^ (high >>> 15) ^ low, 0x85ebca6b);
      low ^= high >>> 13;
    }
  }
  return `${low},${high}`;
}

export function keyOf(wave: PlainWave): string {
  const key =
    keys.get(wave) ??
    ('cycles' in wave ? hashOf(wave.cycles) : `${hashOf([wave.real, wave.imag])}|${wave.disableNormalization}`);
  keys.set(wave, key);
  return key;
}

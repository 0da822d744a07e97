// The parameters of a version-2 link: those that are not at their defaults, packed as `docs/demo.md` describes.
import { fit } from '../../worklet/settings/patch/control.ts';
import {
  DEFAULT_PATCH,
  DIALS,
  numbersOf,
  PARAMETER_IDS,
  type Patch,
  patchOf,
} from '../../worklet/settings/patch/parameters.ts';
import { fromBase64, toBase64 } from './base64.ts';

/** In place of a count of decimals: a whole double follows. */
const DOUBLE = 7;
const MOST_BYTES = 6;

/** Seven bits a byte, the lowest first. */
const varint = (number: number): number[] =>
  number < 128 ? [number] : [128 + (number % 128), ...varint(Math.floor(number / 128))];

function pack(value: number): number[] {
  for (let decimals = 0; decimals < DOUBLE; decimals++) {
    const digits = Math.round(Math.abs(value) * 10 ** decimals);
    if (digits / 10 ** decimals === Math.abs(value)) return varint(16 * digits + (value < 0 ? 8 : 0) + decimals);
  }
  const view = new DataView(new ArrayBuffer(8));
  view.setFloat64(0, value, true);
  return [DOUBLE, ...new Uint8Array(view.buffer)];
}

export function packParameters(patch: Patch): string {
  const defaults = numbersOf(DEFAULT_PATCH);
  return toBase64(
    Array.from(numbersOf(patch)).flatMap((value, i) => (value === defaults[i] ? [] : [...varint(i), ...pack(value)])),
  );
}

/** Throws unless every value is one that its parameter can have. */
export function unpackParameters(text: string): Patch {
  const view = new DataView(fromBase64(text).buffer);
  const numbers = numbersOf(DEFAULT_PATCH);
  let at = 0;
  const next = (depth = 1): number => {
    const byte = view.getUint8(at++);
    return byte < 128 || depth === MOST_BYTES ? byte : byte - 128 + 128 * next(depth + 1);
  };
  while (at < view.byteLength) {
    const [index, code] = [next(), next()];
    const value =
      code === DOUBLE
        ? view.getFloat64(at, true)
        : ((code % 16 < 8 ? 1 : -1) * Math.floor(code / 16)) / 10 ** (code % 8);
    if (code === DOUBLE) at += 8;
    if (index >= DIALS.length) throw new RangeError('it has a parameter from a newer page');
    if (fit(DIALS[index], value) !== value) throw new RangeError(`${PARAMETER_IDS[index]} cannot be ${value}`);
    numbers[index] = value;
  }
  return patchOf(numbers);
}

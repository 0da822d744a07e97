// A wavetable from someone's file, as a patch holds it and as it is stored.
import { checkChoice, checkGroup, checkInteger, describe, warnUnknownKeys } from '../check.ts';
import { MAX_CYCLE_LENGTH, MAX_CYCLES, MIN_CYCLE_LENGTH, readCycles } from '../cycles.ts';
import { checkFileName } from './file-name.ts';
import { checkVersion } from './version.ts';

/** Only the page runs this file, and it has these. */
declare const atob: (base64: string) => string;
declare const btoa: (bytes: string) => string;

const FORMAT = 'blitloop-wavetable';
const VERSION = 1;
const SAMPLE_BYTES = { int16: 2, float32: 4 };
const INT16_SCALE = 32768;
/** So many arguments fit any browser's stack. */
const CHARACTERS_AT_ONCE = 8192;

/** It is never changed, so its identity tells one from another. */
export interface TableFile {
  readonly name: string;
  readonly wave: { cycles: Float32Array[] };
}

export interface StoredTableFile {
  format: typeof FORMAT;
  version: typeof VERSION;
  name: string;
  cycleCount: number;
  cycleLength: number;
  encoding: keyof typeof SAMPLE_BYTES;
  /** Cycle after cycle, little-endian, in base64. */
  samples: string;
}

const fitsInt16 = (sample: number) => Number.isInteger(sample * INT16_SCALE) && sample >= -1 && sample < 1;

function encode({ name, wave: { cycles } }: TableFile): StoredTableFile {
  const encoding = cycles.every((cycle) => cycle.every(fitsInt16)) ? 'int16' : 'float32';
  const [cycleCount, cycleLength] = [cycles.length, cycles[0].length];
  const view = new DataView(new ArrayBuffer(cycleCount * cycleLength * SAMPLE_BYTES[encoding]));
  let at = 0;
  for (const cycle of cycles) {
    for (const sample of cycle) {
      if (encoding === 'int16') view.setInt16(at, sample * INT16_SCALE, true);
      else view.setFloat32(at, sample, true);
      at += SAMPLE_BYTES[encoding];
    }
  }
  const bytes = new Uint8Array(view.buffer);
  let text = '';
  for (let from = 0; from < bytes.length; from += CHARACTERS_AT_ONCE)
    text += Reflect.apply(String.fromCharCode, null, bytes.subarray(from, from + CHARACTERS_AT_ONCE));
  return { format: FORMAT, version: VERSION, name, cycleCount, cycleLength, encoding, samples: btoa(text) };
}

/** A host may ask for the state after every move. */
const encoded = new WeakMap<TableFile, StoredTableFile>();

/** It loses nothing: 16 bits are used only where they are exact. */
export function storeTableFile(file: TableFile): StoredTableFile {
  const stored = encoded.get(file) ?? encode(file);
  encoded.set(file, stored);
  return { ...stored };
}

function decode(samples: unknown, byteCount: number): DataView {
  let text: string;
  try {
    text = atob(typeof samples === 'string' ? samples : '?');
  } catch (cause) {
    throw new TypeError(`wavetable.samples must be text in base64, but is ${describe(samples)}.`, { cause });
  }
  if (text.length !== byteCount)
    throw new RangeError(`wavetable.samples must hold ${byteCount} bytes for its cycles, but holds ${text.length}.`);
  const bytes = new Uint8Array(byteCount);
  for (let i = 0; i < byteCount; i++) bytes[i] = text.charCodeAt(i);
  return new DataView(bytes.buffer);
}

export function restoreTableFile(stored: unknown): TableFile {
  const given = checkGroup<StoredTableFile>("A patch's wavetable", stored as StoredTableFile);
  const { name = 'wavetable.wav' } = given;
  checkChoice('wavetable.format', given.format, [FORMAT]);
  checkVersion("This patch's wavetable", given.version, VERSION);
  checkFileName('wavetable.name', name);
  const count = checkInteger('wavetable.cycleCount', given.cycleCount, 1, MAX_CYCLES);
  const length = checkInteger('wavetable.cycleLength', given.cycleLength, MIN_CYCLE_LENGTH, MAX_CYCLE_LENGTH);
  const encoding = checkChoice('wavetable.encoding', given.encoding, ['int16', 'float32']);
  const view = decode(given.samples, count * length * SAMPLE_BYTES[encoding]);
  const sampleAt = (i: number) =>
    encoding === 'int16' ? view.getInt16(2 * i, true) / INT16_SCALE : view.getFloat32(4 * i, true);
  const wave = readCycles({
    cycles: Array.from({ length: count }, (_, c) => new Float32Array(length).map((_, i) => sampleAt(c * length + i))),
  });
  const keys = ['format', 'version', 'name', 'cycleCount', 'cycleLength', 'encoding', 'samples'];
  warnUnknownKeys("a patch's wavetable", given, keys);
  return { name, wave };
}

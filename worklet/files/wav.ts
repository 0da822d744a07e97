// Reads the samples of a WAV file as they are stored. `decodeAudioData` would resample them, and so change a cycle's length.
import { describe } from '../settings/check.ts';

export const MAX_FILE_BYTES = 64e6;
const MAX_CHUNKS = 1000;
/** A program that writes to a pipe cannot go back to fill in the data's size, and leaves 0, or this or more. */
const UNKNOWN_SIZE = 0x7fff0000;
const INTEGER = 1;
const FLOAT = 3;
const EXTENSIBLE = 0xfffe;
/** How other sound files begin. */
const OTHER_FORMATS = {
  AIFF: /^FORM/,
  MP3: /^(ID3|\xff[\xe2-\xfb])/,
  RF64: /^[RB][FW]64/,
  RIFX: /^RIFX/,
  FLAC: /^fLaC/,
  Ogg: /^OggS/,
};

export interface Wav {
  frames: number;
  /** The mean of a frame's channels, where full scale is 1. */
  sampleAt(frame: number): number;
  /** The cycle's length, if Serum or Surge has marked it. */
  mark: number | undefined;
}

function refuse(problem: string): never {
  throw new TypeError(`The file ${problem}.`);
}

const refuseFormat = (format: string) =>
  refuse(`must be a WAV of 8- to 32-bit integers or of floats, but is ${format}`);

const textAt = (view: DataView, at: number, length: number) =>
  String.fromCharCode(...new Uint8Array(view.buffer, view.byteOffset + at, Math.min(length, view.byteLength - at)));

export function viewOf(bytes: ArrayBufferLike | ArrayBufferView, rule = 'bytes must be an ArrayBuffer'): DataView {
  if (ArrayBuffer.isView(bytes)) return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  // Not by `instanceof`, which fails for a buffer from another frame.
  if (/ArrayBuffer]/.test({}.toString.call(bytes))) return new DataView(bytes);
  throw new TypeError(`${rule} or a view of one, but is ${describe(bytes)}.`);
}

/** The first chunk of each name. The RIFF length is often wrong, so only the file's own length counts. */
function readChunks(file: DataView): Map<string, DataView> {
  const chunks = new Map<string, DataView>();
  const isHeader = (at: number) =>
    at + 8 <= file.byteLength &&
    /^\w[ -~]{3}/.test(textAt(file, at, 4)) &&
    at + 8 + file.getUint32(at + 4, true) <= file.byteLength;
  for (let at = 12, count = 0; at + 8 <= file.byteLength && count < MAX_CHUNKS; count++) {
    const name = textAt(file, at, 4);
    let size = file.getUint32(at + 4, true);
    at += 8;
    const left = file.byteLength - at;
    if (name === 'data' && (size >= UNKNOWN_SIZE || (size === 0 && !isHeader(at)))) size = left;
    if (size > left) {
      if (chunks.has('data') && chunks.has('fmt ')) break;
      refuse(`is cut short: its ${describe(name)} chunk has ${left} of ${size} bytes`);
    }
    if (!chunks.has(name)) chunks.set(name, new DataView(file.buffer, file.byteOffset + at, size));
    at += size;
    // An odd chunk is followed by a byte of padding, which some programs leave out.
    if (size % 2 && !isHeader(at)) at++;
  }
  return chunks;
}

function readMark(chunks: Map<string, DataView>): number | undefined {
  const serum = chunks.get('clm ');
  const surge = chunks.get('srge');
  const digits = serum && /^<!>(\d+)/.exec(textAt(serum, 0, 16));
  if (digits) return Number(digits[1]);
  return surge && surge.byteLength >= 8 ? surge.getUint32(4, true) : undefined;
}

/** Gives the reader of one sample that is `width` bytes wide. Narrower samples fill its upper bits. */
function decoderFor(data: DataView, encoding: number, width: number): (at: number) => number {
  if (encoding === FLOAT && width === 4) return (at) => data.getFloat32(at, true);
  if (encoding === FLOAT && width === 8) return (at) => data.getFloat64(at, true);
  if (encoding !== INTEGER && encoding !== FLOAT)
    refuseFormat(`in format ${encoding}, a compression such as ADPCM or µ-law`);
  if (encoding === FLOAT || ![1, 2, 3, 4].includes(width)) refuseFormat(`of ${8 * width}-bit samples`);
  if (width === 1) return (at) => data.getUint8(at) / 128 - 1;
  return (at) => {
    let value = 0;
    for (let i = 0; i < width; i++) value = (value >>> 8) | (data.getUint8(at + i) << 24);
    return value / 2 ** 31;
  };
}

export function readWav(bytes: ArrayBufferLike | ArrayBufferView): Wav {
  const file = viewOf(bytes);
  if (file.byteLength > MAX_FILE_BYTES)
    throw new RangeError(`The file must be at most ${MAX_FILE_BYTES / 1e6} MB, but is ${file.byteLength} bytes.`);
  const start = textAt(file, 0, 12);
  if (!/^RIFF.{4}WAVE/s.test(start)) {
    if (start.length < 12) refuse(`is cut short: it has ${start.length} bytes`);
    refuseFormat(Object.entries(OTHER_FORMATS).find(([, sign]) => sign.test(start))?.[0] ?? 'not a WAV');
  }
  const chunks = readChunks(file);
  const format = chunks.get('fmt ');
  const data = chunks.get('data');
  if (!format || !data) refuse(`is cut short or damaged: it has no ${format ? '"data"' : '"fmt "'} chunk`);
  const field = (at: number) =>
    at + 2 <= format.byteLength ? format.getUint16(at, true) : refuse('is damaged: its "fmt " chunk is too short');
  const channels = field(2) || refuse('is damaged: it has no channels');
  const width = Math.ceil(field(14) / 8);
  const decode = decoderFor(data, field(field(0) === EXTENSIBLE ? 24 : 0), width);
  if (field(12) > channels * width) refuse(`is damaged: its frames of ${field(12)} bytes do not match its samples`);
  return {
    frames: Math.floor(data.byteLength / (channels * width)),
    mark: readMark(chunks),
    sampleAt(frame) {
      let sum = 0;
      for (let i = 0; i < channels; i++) sum += decode((frame * channels + i) * width);
      return sum / channels;
    },
  };
}

import { describe, expect, test } from 'vitest';
import { createRandom } from '../common/random.ts';
import { readCycles } from '../settings/cycles.ts';
import { makeTable, RECORDINGS, sampled, TABLES } from '../testing/tables.ts';
import { chunk, dataChunk, type Format, formatChunk, integer, riff, text, wav } from '../testing/wav.ts';
import { readWavetable } from './read-wavetable.ts';
import { MAX_FILE_BYTES } from './wav.ts';

const SAMPLES = [0, 0.5, -1, -0.25, 0.75, 0.125, -0.5, 0.25];
const [FORMAT, DATA] = [formatChunk(), dataChunk(SAMPLES)];
const read = (...parts: Parameters<typeof readWavetable>) => readWavetable(...parts).cycles.map((cycle) => [...cycle]);
const serum = (length: number) => chunk('clm ', text(`<!>${length} 01000000 wavetable`));
const surge = (length: number) => chunk('srge', Buffer.concat([integer(1, 4), integer(length, 4)]));
const HALVES = [SAMPLES.slice(0, 4), SAMPLES.slice(4)];

describe('reads', () => {
  const formats: Format[] = [8, 12, 16, 20, 24, 32].map((bits) => ({ bits }));
  formats.push({ bits: 32, encoding: 3 }, { bits: 64, encoding: 3 });

  test.each(formats)('%o, plain and extensible, at any rate', (format) => {
    expect(read(wav(SAMPLES, format))).toEqual([SAMPLES]);
    expect(read(wav(SAMPLES, { ...format, isExtensible: true, rate: 96000 }))).toEqual([SAMPLES]);
  });

  test.each([16, 24])('the lowest of %i bits', (bits) => {
    const quiet = [1, -1, 255, -257].map((steps) => steps / 2 ** (bits - 1));
    expect(read(wav(quiet, { bits }))).toEqual([quiet]);
  });

  test('the mean of the channels', () => {
    expect(read(wav(SAMPLES, { channels: 2, bits: 24 }))).toEqual([[0.25, -0.625, 0.4375, -0.125]]);
  });

  test('floats beyond full scale', () => {
    expect(read(wav([0, 3, 0, -3], { bits: 32, encoding: 3 }))).toEqual([[0, 3, 0, -3]]);
  });

  test('a buffer, or any view of part of one', () => {
    const file = wav(SAMPLES);
    const padded = Uint8Array.from([9, 9, ...file, 9, 9]).buffer;
    const views = [new DataView(padded, 2, file.length), new Int16Array(padded, 2, file.length / 2)];
    for (const bytes of [Uint8Array.from(file).buffer, ...views]) expect(read(bytes)).toEqual([SAMPLES]);
  });

  const odd = chunk('note', text('odd'));
  test.each(
    Object.entries({
      'data first': riff(DATA, odd, FORMAT),
      'odd and unknown chunks': riff(odd, FORMAT, chunk('JUNK', text('')), odd, DATA, odd),
      'an odd chunk with no padding': riff(FORMAT, odd.subarray(0, -1), DATA),
      'an odd chunk padded with a letter': riff(FORMAT, odd.subarray(0, -1), text('x'), DATA),
      'a chunk with a strange name': riff(FORMAT, chunk('\xa9\0\0\0', text('ab')), DATA),
      'a RIFF length of 0': riff(FORMAT, DATA).fill(0, 4, 8),
      'a RIFF length too great': riff(FORMAT, DATA).fill(255, 4, 8),
      'a data size of 0': riff(FORMAT, chunk('data', DATA.subarray(8), 0)),
      'the data size of a stream': riff(FORMAT, chunk('data', DATA.subarray(8), -1)),
      'a tag at the end': Buffer.concat([riff(FORMAT, DATA), text('TAGA title'.padEnd(128))]),
      'zeros at the end': Buffer.concat([riff(FORMAT, DATA), Buffer.alloc(1e6)]),
    }),
  )('%s', (_, file) => expect(read(file)).toEqual([SAMPLES]));
});

describe("the cycle's length", () => {
  test('comes from a mark, before or after the data', () => {
    for (const mark of [serum(4), surge(4)])
      for (const file of [riff(FORMAT, mark, DATA), riff(FORMAT, DATA, mark)]) expect(read(file)).toEqual(HALVES);
  });

  test('comes from cycleLength before a mark, and drops the rest', () => {
    expect(read(wav(SAMPLES, {}, serum(8)), { cycleLength: 4 })).toEqual(HALVES);
    expect(read(wav(SAMPLES, {}, serum(2048)), { cycleLength: 5 })).toEqual([SAMPLES.slice(0, 5)]);
  });

  test.each([8, 16])('comes from samples of %i bits', (bits) => {
    const { cycles } = readWavetable(wav(makeTable(TABLES['opening filter'], 16, 2048), { bits }));
    expect([cycles.length, cycles[0].length]).toEqual([16, 2048]);
  });

  test('may be the greatest, in the most cycles', () => {
    const { cycles } = readWavetable(wav(new Float32Array(256 * 8192), { bits: 32, encoding: 3 }, serum(8192)));
    expect([cycles.length, cycles[255].length]).toEqual([256, 8192]);
  });
});

describe('refuses', () => {
  const silence = (frames: number, ...chunks: Buffer[]) =>
    riff(FORMAT, ...chunks, chunk('data', Buffer.alloc(2 * frames)));
  const floats = (value: number) => wav([0, 0, value, 0], { bits: 64, encoding: 3 });
  const cases: [string, Uint8Array, RegExp][] = [
    ['a recording', wav(sampled(65536, RECORDINGS.sine(440 / 44100, createRandom(1)))), /recording.*cycleLength/],
    ['a long recording', silence(3e6), /3000000 samples.*256 cycles.*cycleLength/],
    ['257 marked cycles', silence(257 * 4, serum(4)), /at most 256 cycles, but holds 257/],
    ['300 unmarked cycles', wav(makeTable(TABLES.FM, 300, 256)), /at most 256 cycles, but holds 300/],
    ['a mark that does not fit', wav(SAMPLES, {}, serum(5)), /cycles of 5.*8 samples.*cycleLength/],
    ['a mark of 0', wav(SAMPLES, {}, surge(0)), /cycles of 0.*cycleLength/],
    ['no samples', wav([]), /holds 0 samples/],
    ['NaN', floats(Number.NaN), /sample 2 is NaN/],
    ['infinity', floats(-Infinity), /sample 2 is -Infinity/],
    ['AIFF', text('FORM\0\0\0\x04AIFF'), /must be a WAV.*AIFF/],
    ['a tagged MP3', text('ID3\x04'.padEnd(99)), /must be a WAV.*MP3/],
    ['a bare MP3', text('\xff\xfb\x90'.padEnd(99)), /must be a WAV.*MP3/],
    ['RF64', text('RF64\xff\xff\xff\xffWAVEds64'), /must be a WAV.*RF64/],
    ['a web page', text('<!doctype html><title>Not found'), /must be a WAV/],
    ['ADPCM', riff(formatChunk({ encoding: 17, bits: 4 }), DATA), /17.*ADPCM/],
    ['16-bit floats', riff(formatChunk({ encoding: 3 }), DATA), /16-bit/],
    ['no channels', riff(formatChunk({ channels: 0 }), DATA), /no channels/],
    ['a file past the limit', new Uint8Array(MAX_FILE_BYTES + 1), /at most 64 MB/],
  ];
  test.each(cases)('%s', (_, file, message) => expect(() => readWavetable(file)).toThrow(message));

  test('a file that is cut anywhere', () => {
    const file = wav(SAMPLES, { isExtensible: true }, serum(4));
    for (let end = 0; end < file.length; end++) expect(() => readWavetable(file.subarray(0, end))).toThrow(/cut short/);
  });

  test('wrong arguments', () => {
    for (const bytes of [undefined, null, 'table.wav', [1, 2], new Blob([]), { byteLength: 3 }])
      expect(() => readWavetable(bytes as never)).toThrow(/bytes must be an ArrayBuffer/);
    for (const cycleLength of [0, 3, 4.5, 8193, Number.NaN, '4'])
      expect(() => readWavetable(wav(SAMPLES), { cycleLength } as never)).toThrow(/cycleLength must be .* 4 to 8192/);
    expect(() => readWavetable(wav(SAMPLES), { cycleLength: 9 })).toThrow(/8 samples.*cycleLength.* 9/);
    expect(() => readWavetable(wav(SAMPLES), { length: 4 } as never)).toThrow(/cycleLength/);
  });
});

test('a damaged file gives a playable table or an error of our own', () => {
  const random = createRandom(1);
  const below = (count: number) => Math.floor(random() * count);
  const table = makeTable(TABLES.FM, 2, 256);
  const files = [
    wav(table, { bits: 8 }),
    wav(table, { bits: 32, encoding: 3 }, serum(256)),
    wav(table, { bits: 24, channels: 2, isExtensible: true }, surge(64)),
    riff(DATA, chunk('note', text('odd')), FORMAT),
  ];
  const damages = [
    (bytes: number[], at: number) => bytes.splice(at, 1, below(256)),
    (bytes: number[], at: number) => bytes.splice(at, 4, ...integer([0, 1, 3, -1, 2 ** 31][below(5)], 4)),
    (bytes: number[], at: number) => bytes.splice(at, below(9)),
    (bytes: number[], at: number) => bytes.splice(at, 0, ...bytes.slice(below(40), below(80))),
  ];
  const outcomes = { read: 0, refused: 0 };
  for (let run = 0; run < 10000; run++) {
    const bytes = [...files[below(files.length)]];
    for (let n = below(3); n >= 0; n--)
      damages[below(damages.length)](bytes, below(random() < 0.7 ? 100 : bytes.length));
    try {
      readCycles(readWavetable(Uint8Array.from(bytes)));
      outcomes.read++;
    } catch (error) {
      expect((error as Error).message, `run ${run}`).toMatch(/^The file /);
      outcomes.refused++;
    }
  }
  expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(1000);
});

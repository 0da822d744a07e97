import { expect, test } from 'vitest';
import { resolveTuning } from '../settings/tuning.ts';
import { readScala } from './read-scala.ts';

const FILE =
  '! six.scl\n!\nGamme tempérée, 100%\n 6 notes\n!\n-5.5 cents\n\t4/3 F\n\n700.\n7 / 4!7th\n.5\n2\nThe end\n';
const CENTS = [-5.5, 498.045, 700, 968.826, 0.5, 1200].map((value) => expect.closeTo(value, 3));
const utf16 = (text: string) => Buffer.from(text, 'utf16le');

test.each(
  Object.entries({
    text: FILE,
    CRLF: FILE.replaceAll('\n', '\r\n'),
    CR: FILE.replaceAll('\n', '\r'),
    'an empty description': FILE.replace(/Gamme.*/, ''),
    'an empty description on the first line': FILE.replace(/.*%/s, ''),
    'a number as its description': FILE.replace(/Gamme.*/, '12'),
    'a blank line before its name': `\n${FILE}`,
    'the end mark of DOS': FILE.replace('\nThe end\n', '\x1a'),
    'Latin-1': Buffer.from(FILE, 'latin1'),
    'UTF-8 with a mark': Buffer.from(`\ufeff${FILE}`),
    'UTF-16, with a letter that holds the byte of a newline': utf16(`\ufeff${FILE.replace('G', '上')}`),
    'UTF-16, big-endian': utf16(`\ufeff${FILE}`).swap16(),
    'UTF-16 with no mark': utf16(FILE),
    'UTF-16, big-endian, with no mark': utf16(FILE).swap16(),
    'UTF-16 that was read as UTF-8': utf16(`\ufeff${FILE}`).toString(),
    'an ArrayBuffer': Uint8Array.from(Buffer.from(FILE)).buffer,
  }),
)('reads a scale: %s', (_, file) => {
  expect(resolveTuning(readScala(file))).toEqual({ cents: CENTS, root: 60 });
});

test.each([
  'fifth',
  '-3/2',
  '-2',
  '0',
  '3/0',
  '0/0',
  '3/',
  '3//2',
  '3 / x',
  '3/2.5',
  '701,955',
  '3:2',
  '1e3',
  '7\\12',
  '1.2.3',
  '100001.',
])('names the line of the degree %s', (value) => {
  expect(() => readScala(`!\r\n\r\n2\r\n!\r\n${value}\r\n2`)).toThrow(/^Line 5 .* degree 1 of 2/);
});

test.each(['0', '-1', '4097', '2.0', '3/2', 'many'])('names the line of the count %s', (count) => {
  expect(() => readScala(`Scale\n${count}\n3/2\n2`)).toThrow(/^Line 2 .* from 1 to 4096/);
});

test('refuses what is cut short, too long or no file', () => {
  expect(() => readScala('Scale\n3\n3/2\n2\n')).toThrow(/after line 4, without degree 3 of 3/);
  for (const empty of ['', new Uint8Array(0)]) expect(() => readScala(empty)).toThrow(/without the number of degrees/);
  expect(() => readScala(new Uint8Array(1e6 + 1))).toThrow(/at most 1000000/);
  expect(() => readScala(null)).toThrow(/must be a string, an ArrayBuffer .* but is null/);
  expect(() => readScala(Buffer.from('Scale\n1\né'))).toThrow('but is "é"');
});

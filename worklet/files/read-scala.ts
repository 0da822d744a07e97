// A Scala file as a tuning. After a description comes the number of degrees, and then a line for each: cents if it has a
// point, and otherwise a ratio. Lines that begin with "!" are comments, and so is what follows a value.
import { describe } from '../settings/check.ts';
import { MAX_DEGREE_CENTS, MAX_DEGREES } from '../settings/tuning.ts';
import { viewOf } from './wav.ts';

const MAX_LENGTH = 1e6;
/** Cents, or a ratio's one or two terms. What follows must not go on with the number, as in 701,955 or 3:2 or 1e3. */
const VALUE = /^(?:([+-]?(?:\d+\.\d*|\.\d+))|\+?(\d+)(?:\s*\/\s*(\d+)|(?!\s*\/)))(?![\d./^]|[^\s!][+-]?\d)/;

/** UTF-16 shows by its mark or by a zero byte. Otherwise, what is not UTF-8 is Latin-1. */
function decode(view: DataView): string {
  const start = view.byteLength > 1 ? view.getUint16(0) : 0;
  const isLittle = start === 0xfffe || start % 256 === 0;
  const size = isLittle || start === 0xfeff || start < 256 ? 2 : 1;
  let text = '';
  for (let at = 0; at + size <= view.byteLength; at += size)
    text += String.fromCharCode(size > 1 ? view.getUint16(at, isLittle) : view.getUint8(at));
  try {
    return size > 1
      ? text
      : decodeURIComponent(text.replace(/[%\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16)}`));
  } catch {
    return text;
  }
}

/** Reads a `.scl` file, from its text or its bytes, for the synth's option `tuning`. */
export function readScala(file: string | ArrayBufferLike | ArrayBufferView): { cents: number[] } {
  const source = typeof file === 'string' ? file : viewOf(file, 'The file must be a string, an ArrayBuffer');
  const length = typeof source === 'string' ? source.length : source.byteLength;
  if (length > MAX_LENGTH)
    throw new RangeError(`The file must be at most ${MAX_LENGTH} bytes or characters, but is ${length}.`);
  // UTF-16 that was read as UTF-8, as by `File.text()`, has a broken mark and zeros.
  const text = (typeof source === 'string' ? source : decode(source)).replace(/^\ufffd+|\0/g, '');
  const lines = text.split(/\r?\r?\n|\r/).map((line) => line.trim());
  // Blank lines before the comment that names the file are not its description.
  let at = lines.findIndex(Boolean);
  if (!/^!.*\.scl/i.test(lines[at])) at = 0;
  while (lines[at]?.[0] === '!') at++;

  /** Reads the next line that is neither blank nor a comment. */
  const next = (what: string, parse: (line: string) => number, low: number, high: number): number => {
    const before = at++;
    while (/^(!|$)/.test(lines[at])) at++;
    if (at >= lines.length) throw new TypeError(`The file ends after line ${before + 1}, without ${what}.`);
    const value = parse(lines[at]);
    if (value >= low && value <= high) return value;
    throw new (Number.isNaN(value) ? TypeError : RangeError)(
      `Line ${at + 1} of the file must be ${what}, but is ${describe(lines[at])}.`,
    );
  };
  const count = next(`the number of degrees, from 1 to ${MAX_DEGREES}`, countOf, 1, MAX_DEGREES);
  const allowed = `as cents such as 701.955 or a ratio such as 3/2, within ±${MAX_DEGREE_CENTS} cents`;
  return {
    cents: Array.from({ length: count }, (_, i) =>
      next(`degree ${i + 1} of ${count}, ${allowed}`, centsOf, -MAX_DEGREE_CENTS, MAX_DEGREE_CENTS),
    ),
  };
}

function countOf(line: string): number {
  const [, , whole, below] = VALUE.exec(line) ?? [];
  return below ? Number.NaN : Number(whole);
}

function centsOf(line: string): number {
  const [, cents, above, below = 1] = VALUE.exec(line) ?? [];
  return cents ? Number(cents) : 1200 * Math.log2(Number(above) / Number(below));
}

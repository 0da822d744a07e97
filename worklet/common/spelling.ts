// Writes WebAssembly as text that a script can hold, and that gzips a little better than the bytes would.

/** All printable characters that need no escape in any kind of string or in a page. The last two begin pairs. */
const LETTERS = ' !#%&()*+,-./0123456789:;=>?@ABCDEFGHIJKLMNOPQRSTUVWXYZ[]^_abcdefghijklmnopqrstuvwxyz{|}~';
const BASE = 87;

export interface Spelling {
  /** Each byte as its place in `byRank`: a letter for a common one, and two for any other. */
  text: string;
  byRank: number[];
  /** Where the operands begin in the text. */
  operandsAt: number;
}

/**
 * Whether a byte may be `local.get`, `local.set` or `local.tee`. The byte after such a one is kept apart, since code
 * repeats more often than the numbers of its locals do. That saves 4%.
 */
const takesLocal = (byte: number): boolean => byte >= 0x20 && byte <= 0x22;

export function spell(bytes: Uint8Array): Spelling {
  const counts = new Array<number>(256).fill(0);
  for (const byte of bytes) counts[byte]++;
  const byRank = [...counts.keys()].sort((a, b) => counts[b] - counts[a]);
  const words: string[] = [];
  for (const [rank, byte] of byRank.entries())
    words[byte] = (rank < BASE ? '' : LETTERS[BASE - 1 + Math.floor(rank / BASE)]) + LETTERS[rank % BASE];
  let [code, operands] = ['', ''];
  for (let i = 0; i < bytes.length; i++) {
    code += words[bytes[i]];
    if (takesLocal(bytes[i]) && i + 1 < bytes.length) operands += words[bytes[++i]];
  }
  return { text: code + operands, byRank, operandsAt: code.length };
}

export function readSpelling(text: string, byRank: number[], operandsAt: number): Uint8Array<ArrayBuffer> {
  const digits = new Uint8Array(128).map((_, code) => LETTERS.indexOf(String.fromCharCode(code)));
  const bytes = new Uint8Array(text.length);
  const at = [0, operandsAt];
  let size = 0;
  for (let part = 0; at[part] < (part === 0 ? operandsAt : text.length); size++) {
    const digit = digits[text.charCodeAt(at[part]++)];
    bytes[size] = byRank[digit < BASE ? digit : BASE * (digit - BASE + 1) + digits[text.charCodeAt(at[part]++)]];
    part = part === 0 && takesLocal(bytes[size]) ? 1 : 0;
  }
  return bytes.subarray(0, size);
}

// Offers the compiled core as a module.
import type { Plugin } from 'vite';
import { compileCore } from './compile-core.ts';

const ID = 'virtual:compiled-core';

/** All printable characters that need no escape in any kind of string or in a page. The last two begin pairs. */
const LETTERS = Array.from({ length: 95 }, (_, i) => String.fromCharCode(32 + i))
  .filter((letter) => !'"\'`\\$<'.includes(letter))
  .join('');

/** Text that gzips as well as the bytes would: a letter for each common byte, and two for any other. */
function spell(bytes: Uint8Array): string {
  const counts = new Array<number>(256).fill(0);
  for (const byte of bytes) counts[byte]++;
  const byRank = [...counts.keys()].sort((a, b) => counts[b] - counts[a]);
  const base = LETTERS.length - 2;
  const words: string[] = [];
  for (const [rank, byte] of byRank.entries())
    words[byte] = (rank < base ? '' : LETTERS[base - 1 + Math.floor(rank / base)]) + LETTERS[rank % base];
  const values = { letters: LETTERS, byRank, text: Array.from(bytes, (byte) => words[byte]).join('') };
  return Object.entries(values)
    .map(([name, value]) => `export const ${name} = ${JSON.stringify(value)};`)
    .join('');
}

/** With `isWhole` off, it has the default engine alone. With `isChecked`, an index out of bounds traps. */
export const corePlugin = (isWhole = true, isChecked = false): Plugin => ({
  name: 'blitloop-compiled-core',
  resolveId: (id) => (id === ID ? `\0${ID}` : undefined),
  async load(id) {
    if (id !== `\0${ID}`) return;
    const { bytes, files } = await compileCore(isWhole ? 'exports/whole.ts' : 'exports/oscillator.ts', isChecked);
    for (const file of files) this.addWatchFile(file);
    return spell(bytes);
  },
});

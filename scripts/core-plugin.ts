// Offers the compiled core as a module.
import type { Plugin } from 'vite';
import { spell } from '../worklet/common/spelling.ts';
import { compileCore } from './compile-core.ts';

const ID = 'virtual:compiled-core';

/** With `isWhole` off, it has the default engine alone. With `isChecked`, an index out of bounds traps. */
export const corePlugin = (isWhole = true, isChecked = false): Plugin => ({
  name: 'blitloop-compiled-core',
  resolveId: (id) => (id === ID ? `\0${ID}` : undefined),
  async load(id) {
    if (id !== `\0${ID}`) return;
    const { bytes, files } = await compileCore(isWhole ? 'exports/whole.ts' : 'exports/oscillator.ts', isChecked);
    for (const file of files) this.addWatchFile(file);
    return Object.entries(spell(bytes))
      .map(([name, value]) => `export const ${name} = ${JSON.stringify(value)};`)
      .join('');
  },
});

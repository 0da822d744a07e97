// Puts the descriptor and the thumbnail beside the Web Audio Module.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import type { Plugin } from 'vite';

const path = (file: string) => fileURLToPath(new URL(file, import.meta.url));

export const wamPlugin = (): Plugin => ({
  name: 'blitloop-wam',
  generateBundle() {
    for (const fileName of ['descriptor.json', 'thumbnail.png'])
      this.emitFile({ type: 'asset', fileName, source: readFileSync(path(`../main-thread/wam/${fileName}`)) });
  },
});

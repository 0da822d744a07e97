// For `blitloop/oscillator`: where a file `x.small.ts` lies beside `x.ts`, it takes that one's place.
import { existsSync } from 'node:fs';
import type { Plugin } from 'vite';

export const smallPlugin = (): Plugin => ({
  name: 'blitloop-small',
  enforce: 'pre',
  async resolveId(source, importer) {
    const resolved = await this.resolve(source, importer);
    const small = resolved?.id.replace(/\.ts$/, '.small.ts');
    return small?.endsWith('.small.ts') && existsSync(small) ? small : undefined;
  },
});

// Puts the descriptor and the thumbnail beside the Web Audio Module, and the whole folder into the demo's site.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build, type Plugin } from 'vite';

const path = (file: string) => fileURLToPath(new URL(file, import.meta.url));

export const wamPlugin = (): Plugin => ({
  name: 'blitloop-wam',
  generateBundle() {
    for (const fileName of ['descriptor.json', 'thumbnail.png'])
      this.emitFile({ type: 'asset', fileName, source: readFileSync(path(`../main-thread/wam/${fileName}`)) });
  },
});

export const wamInSitePlugin = (): Plugin => ({
  name: 'blitloop-wam-in-site',
  apply: 'build',
  async generateBundle() {
    const built = await build({
      configFile: path('../vite.config.ts'),
      mode: 'wam',
      logLevel: 'error',
      build: { write: false },
    });
    for (const file of [built].flat().flatMap((result) => ('output' in result ? result.output : [])))
      this.emitFile({
        type: 'asset',
        fileName: `wam/${file.fileName}`,
        source: 'code' in file ? file.code : file.source,
      });
  },
});

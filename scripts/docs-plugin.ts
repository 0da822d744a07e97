// Adds the manual, the plugin and the package's tarball to the demo's site, both in the build and on the dev server.
import { readdirSync, readFileSync } from 'node:fs';
import { extname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build, type Plugin } from 'vite';
import { htmlOf, listPages } from './docs-pages.ts';
import { pack, TARBALL } from './pack.ts';

type Files = [path: string, contents: string | Uint8Array][];

const path = (file: string) => fileURLToPath(new URL(`../${file}`, import.meta.url));

const TYPES: Record<string, string> = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.json': 'application/json',
  '.png': 'image/png',
  '.wasm': 'application/wasm',
};

/** Bundles one module as `NAME.js`, with its styles as `NAME.css`. */
async function bundle(entry: string, folder: string, name: string): Promise<Files> {
  const built = await build({
    configFile: false,
    logLevel: 'error',
    build: {
      write: false,
      target: 'es2022',
      lib: { entry: path(entry), formats: ['es'], fileName: () => `${name}.js`, cssFileName: name },
      rolldownOptions: { output: { minify: true } },
    },
  });
  const files = [built].flat().flatMap((result) => ('output' in result ? result.output : []));
  return files.map((file) => [`${folder}/${file.fileName}`, 'code' in file ? file.code : file.source]);
}

async function pageFiles(): Promise<Files> {
  return [
    ...listPages().map((page): Files[0] => [`docs/${page.file}`, htmlOf(page)]),
    ...readdirSync(path('docs/figures'))
      .map((name) => `docs/figures/${name}`)
      .map((file): Files[0] => [file, readFileSync(path(file))]),
    ['docs/sandbox.html', readFileSync(path('manual/sandbox.html'))],
    ...(await bundle('manual/main.ts', 'docs', 'manual')),
  ];
}

/** The tarball, and what the import map in manual/sandbox.html points to. So examples run on the package as it ships. */
async function packageFiles(): Promise<Files> {
  const [{ tarball, dist }, tone] = await Promise.all([
    pack(),
    bundle('node_modules/tone/build/esm/index.js', 'docs/lib', 'tone'),
  ]);
  return [
    [TARBALL, tarball],
    ...[...dist]
      .filter(([name]) => !name.endsWith('.d.ts'))
      .map(([name, bytes]): Files[0] => [name.startsWith('wam/') ? name : `docs/lib/blitloop/${name}`, bytes]),
    ...tone,
    ['docs/lib/wam-sdk.js', readFileSync(path('node_modules/@webaudiomodules/sdk/dist/index.js'))],
  ];
}

export const docsPlugin = (): Plugin => ({
  name: 'blitloop-docs',
  configureServer({ middlewares, watcher }) {
    const made = new Map<() => Promise<Files>, Promise<Files>>();
    watcher.on('all', () => made.clear());
    middlewares.use(({ url = '' }, response, next) => {
      const file = url.split('?')[0].slice(1).replace(/\/$/, '/index.html');
      const isOfPackage = file === TARBALL || /^(wam|docs\/lib)\//.test(file);
      if (!isOfPackage && !file.startsWith('docs/')) return next();
      const make = isOfPackage ? packageFiles : pageFiles;
      const making = made.get(make) ?? make();
      made.set(make, making);
      making.then((files) => {
        const contents = new Map(files).get(file);
        if (contents === undefined) return next();
        response.setHeader('content-type', TYPES[extname(file)] ?? 'application/octet-stream').end(contents);
      }, next);
    });
  },
  async generateBundle() {
    for (const [fileName, source] of (await Promise.all([packageFiles(), pageFiles()])).flat())
      this.emitFile({ type: 'asset', fileName, source });
  },
});

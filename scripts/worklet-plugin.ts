// Bundles the processors into plain scripts: as text for the loader, and as `worklet.js` for hosting.
import { createHash } from 'node:crypto';
import { fileURLToPath } from 'node:url';
import { build, type Plugin } from 'vite';
import { corePlugin } from './core-plugin.ts';
import { smallPlugin } from './small-plugin.ts';

const IDS = ['virtual:worklet', 'virtual:plain-path', 'virtual:plugin-worklet'];
const PLACEHOLDER = 'build-id-placeholder';
const PROCESSORS = { whole: 'entry', small: 'oscillator-entry', plugin: 'plugin-entry' };

async function bundle(file: string, isWhole: boolean): Promise<{ code: string; moduleIds: string[] }> {
  const entry = fileURLToPath(new URL(`../worklet/${file}.ts`, import.meta.url));
  const result = await build({
    configFile: false,
    logLevel: 'error',
    oxc: false, // As in vite.config.ts.
    plugins: [corePlugin(isWhole), !isWhole && smallPlugin()],
    define: { BUILD_ID: JSON.stringify(PLACEHOLDER) },
    build: {
      write: false,
      target: 'es2022',
      lib: { entry, formats: ['iife'], name: 'blitloop' },
      // The bridge imports enums from the core, which must not bring in the files that they stand in.
      rolldownOptions: { treeshake: { moduleSideEffects: false } },
    },
  });
  const [first] = [result].flat();
  if (!('output' in first)) throw new Error('The worklet build gave no output.');
  return first.output[0];
}

/** Gzip looks back 32 kB. With the WebAssembly's text first, this script and the page's code after it share their words. */
function withCoreFirst(code: string): string {
  const text = code.match(/(["'`])[^"'`]{32768,}\1/)?.[0];
  if (!text) throw new Error("The worklet's script lacks the WebAssembly.");
  return `{const coreText=${text};${code.replace(text, 'coreText')}}`;
}

async function bundleScripts(kind: keyof typeof PROCESSORS) {
  const isWhole = kind !== 'small';
  const { code, moduleIds } = await bundle(`processors/${PROCESSORS[kind]}`, isWhole);
  const plain = await bundle(isWhole ? 'dsp/exports/whole' : 'dsp/exports/oscillator', isWhole);
  // The linter cannot tell a type from a value, and the checks would only make the audio thread's script larger.
  if (kind !== 'plugin' && code.includes('must be a number'))
    throw new Error('The audio thread has the option checks.');
  // Processor names carry this hash, so two releases in one context never run each other's code.
  const buildId = createHash('sha256').update(code).update(plain.code).digest('hex').slice(0, 10);
  return {
    buildId,
    source: withCoreFirst(code).replaceAll(PLACEHOLDER, buildId),
    // It runs only when it is called, so a script that has both paths pays nothing for this one.
    plainSource: `;globalThis[Symbol.for('blitloop-plain-${buildId}')]??=()=>{${plain.code};return blitloop};`,
    files: [...moduleIds, ...plain.moduleIds].filter((file) => !file.startsWith('\0')),
  };
}

const asModule = (texts: Record<string, string>): string =>
  Object.entries(texts)
    .map(([name, text]) => `export const ${name} = ${JSON.stringify(text)};`)
    .join('');

/** With `isWhole` off, the scripts have the default engine alone. */
export function workletPlugin({ emitFile, isWhole }: { emitFile: boolean; isWhole: boolean }): Plugin {
  return {
    name: 'blitloop-worklet',
    resolveId: (id) => (IDS.includes(id) ? `\0${id}` : undefined),
    async load(resolved) {
      const id = resolved.slice(1);
      if (!IDS.includes(id)) return;
      const kind = id === 'virtual:plugin-worklet' ? 'plugin' : isWhole ? 'whole' : 'small';
      const { source, plainSource, buildId, files } = await bundleScripts(kind);
      for (const file of files) this.addWatchFile(file);
      if (id === 'virtual:plain-path') return asModule({ source: plainSource });
      if (kind === 'plugin') return asModule({ source: source + plainSource, buildId });
      if (emitFile) {
        this.emitFile({ type: 'asset', fileName: 'worklet.js', source: source + plainSource });
        this.emitFile({ type: 'asset', fileName: 'worklet.d.ts', source: 'export {};\n' });
      }
      return asModule({ source, buildId, wholeBuildId: isWhole ? buildId : (await bundleScripts('whole')).buildId });
    },
  };
}

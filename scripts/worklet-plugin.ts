// Bundles the processors into one plain script: as text for the loader, and as `worklet.js` for hosting.
import { createHash } from 'node:crypto';
import { fileURLToPath } from 'node:url';
import { build, type Plugin } from 'vite';
import { smallPlugin } from './small-plugin.ts';
import { vectorPlugin } from './vector-plugin.ts';

const ID = 'virtual:worklet';
const PLUGIN_ID = 'virtual:plugin-worklet';
const PLACEHOLDER = 'build-id-placeholder';

async function bundle(
  name: 'entry' | 'oscillator-entry' | 'plugin-entry',
): Promise<{ source: string; buildId: string; files: string[] }> {
  const isWhole = name !== 'oscillator-entry';
  const entry = fileURLToPath(new URL(`../worklet/processors/${name}.ts`, import.meta.url));
  const result = await build({
    configFile: false,
    logLevel: 'error',
    oxc: false, // As in vite.config.ts.
    plugins: [vectorPlugin(isWhole), !isWhole && smallPlugin()],
    define: { BUILD_ID: JSON.stringify(PLACEHOLDER) },
    build: {
      write: false,
      target: 'es2022',
      lib: { entry, formats: ['iife'], name: 'blitloop' },
    },
  });
  const [first] = [result].flat();
  if (!('output' in first)) throw new Error('The worklet build gave no output.');
  const [{ code, moduleIds }] = first.output;
  // The linter cannot tell a type from a value, and the checks would only make the audio thread's script larger.
  const stray = moduleIds.find((id) => id.includes('/dsp/options/'));
  if (stray && name !== 'plugin-entry') throw new Error(`The audio thread may import only types from ${stray}.`);
  // Processor names carry this hash, so two releases in one context never run each other's code.
  const buildId = createHash('sha256').update(code).digest('hex').slice(0, 10);
  return { source: code.replaceAll(PLACEHOLDER, buildId), buildId, files: moduleIds };
}

/** With `isWhole` off, the script has the default engine alone. */
export function workletPlugin({ emitFile, isWhole }: { emitFile: boolean; isWhole: boolean }): Plugin {
  return {
    name: 'blitloop-worklet',
    resolveId: (id) => (id === ID || id === PLUGIN_ID ? `\0${id}` : undefined),
    async load(id) {
      if (id !== `\0${ID}` && id !== `\0${PLUGIN_ID}`) return;
      const whole = await bundle(id.endsWith(PLUGIN_ID) ? 'plugin-entry' : 'entry');
      const { source, buildId, files } = isWhole ? whole : await bundle('oscillator-entry');
      for (const file of files) if (!file.startsWith('\0')) this.addWatchFile(file);
      if (emitFile) {
        this.emitFile({ type: 'asset', fileName: 'worklet.js', source });
        this.emitFile({ type: 'asset', fileName: 'worklet.d.ts', source: 'export {};\n' });
      }
      const exported = Object.entries({ source, buildId, wholeBuildId: whole.buildId });
      return exported.map(([name, text]) => `export const ${name} = ${JSON.stringify(text)};`).join('');
    },
  };
}

import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';
import { bindImportsPlugin } from './scripts/bind-imports-plugin.ts';
import { corePlugin } from './scripts/core-plugin.ts';
import { docsPlugin } from './scripts/docs-plugin.ts';
import { smallPlugin } from './scripts/small-plugin.ts';
import { solverPlugin } from './scripts/solver-plugin.ts';
import { wamPlugin } from './scripts/wam-plugin.ts';
import { workletPlugin } from './scripts/worklet-plugin.ts';

const path = (file: string) => fileURLToPath(new URL(file, import.meta.url));

/** The package is built in parts, so that the main entry is not cut up into chunks to share with the others. */
const PARTS: Record<string, Record<string, string>> = {
  nodes: { index: path('main-thread/index.ts'), tone: path('main-thread/tone/index.ts') },
  small: { oscillator: path('main-thread/oscillator/index.ts') },
  tools: { dsp: path('worklet/bridge/index.ts'), design: path('main-thread/design/index.ts') },
  wam: { index: path('main-thread/wam/index.ts') },
};

/** The main entry gzips better as one chunk than as its own code beside what it shares with the Tone classes. */
const ONE_CHUNK = { groups: [{ name: 'nodes', test: /main-thread.(oscillator|synth)./ }] };

// A part's name as the mode builds that part. Any other mode serves or builds the demo, on the package's source.
export default defineConfig(({ mode }) => ({
  base: './',
  // Without this step the bundler strips the types itself, and can put the values of enums in place across files.
  oxc: PARTS[mode] ? false : undefined,
  plugins: [
    corePlugin(true, mode === 'test'),
    workletPlugin({ emitFile: mode === 'nodes', isWhole: mode !== 'small' }),
    mode === 'test' && bindImportsPlugin(),
    mode === 'small' && smallPlugin(),
    mode === 'tools' && solverPlugin(),
    mode === 'wam' && wamPlugin(),
    !PARTS[mode] && docsPlugin(),
  ],
  resolve: {
    alias: Object.entries({ ...PARTS.nodes, ...PARTS.tools }).map(([name, replacement]) => ({
      find: new RegExp(name === 'index' ? '^blitloop$' : `^blitloop/${name}$`),
      replacement,
    })),
  },
  // The demo's design Worker loads the solver on demand. Found only then, it would make the dev server reload the page.
  worker: { format: 'es', plugins: () => [corePlugin()] },
  optimizeDeps: { exclude: ['highs'] },
  build: PARTS[mode]
    ? {
        target: 'es2022',
        copyPublicDir: false,
        outDir: mode === 'wam' ? 'dist/wam' : 'dist',
        emptyOutDir: mode === 'nodes',
        lib: { entry: PARTS[mode], formats: ['es'] },
        rolldownOptions: {
          external: ['tone'],
          output: {
            minify: true,
            chunkFileNames: `${mode}-[hash].js`,
            // The plugin is one file.
            codeSplitting: mode === 'nodes' ? ONE_CHUNK : mode !== 'wam',
          },
        },
      }
    : { target: 'es2022', outDir: 'site' },
  test: {
    testTimeout: 120_000,
    maxWorkers: '100%',
    isolate: false,
    setupFiles: ['worklet/testing/fresh-modules.ts'],
    sequence: { setupFiles: 'list' },
    projects: [
      { extends: true, test: { name: 'vector', include: ['{worklet,main-thread,demo,scripts}/**/*.test.ts'] } },
      // The tests that call `effort`, at their full length.
      {
        extends: true,
        test: {
          name: 'long',
          include: ['worklet/**/{bursts,contract,waveguide}.test.ts'],
          env: { FULL_EFFORT: 'yes' },
        },
      },
      // What is compiled twice is tested twice.
      {
        extends: true,
        test: {
          name: 'plain',
          include: ['worklet/{dsp,bridge}/**/*.test.ts'],
          // These choose their own paths.
          exclude: ['**/{paths,twins}.test.ts'],
          setupFiles: ['worklet/testing/plain-path.ts'],
          env: { FULL_EFFORT: 'yes' },
        },
      },
    ],
  },
}));

// The package as users get it: installed outside the checkout, and built by their tools.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from '@playwright/test';
import { filesIn, installApp, run, tool } from './support/installed-app.mjs';
import { bundle, pageFor, plainChunksOf, serve } from './support/serve.mjs';

/** Plays a saw with `blit` options, and leaves its RMS for the test. */
const app = ({ main = 'blitloop', load = '{}', blit = '{}', more = '' }) => `
import { AnalogOscillatorNode, AnalogSynthNode, loadWorklet } from '${main}';
${more}
const rms = (x) => Math.sqrt(x.reduce((sum, value) => sum + value * value, 0) / x.length);
globalThis.result = (async () => {
  const context = new OfflineAudioContext(1, 9600, 48000);
  await loadWorklet(context, ${load});
  const oscillator = new AnalogOscillatorNode(context, { type: 'sawtooth', frequency: 200, blit: ${blit} });
  const synth = new AnalogSynthNode(context, { envelope: { attack: 0 } });
  for (const node of [oscillator, synth]) node.connect(context.destination);
  oscillator.start();
  oscillator.stop(0.1);
  synth.noteOn(69, 1, 0.1);
  const x = (await context.startRendering()).getChannelData(0);
  return [rms(x.subarray(0, 4800)), rms(x.subarray(4800)), ...(await globalThis.extra?.(rms) ?? [])].map((level) => level.toFixed(2));
})();`;

const SOLVED = "await designKernel({ method: 'minimax', equalize: true })";
const EVERY_ENTRY = app({
  blit: `{ kernel: ${SOLVED} }`,
  more: `import { designKernel } from 'blitloop/design';
import { AnalogOscillator } from 'blitloop/tone';
import { Offline } from 'tone';
globalThis.extra = async (rms) => [rms((await Offline(() => void new AnalogOscillator().toDestination().start(0), 0.1, 1)).getChannelData(0))];`,
});

async function play(page, files, headers) {
  const server = await serve({ 'index.html': pageFor('/main.js'), ...files }, { headers });
  try {
    await page.goto(server.url);
    const levels = await page.evaluate(() => globalThis.result);
    return { levels, plainChunks: plainChunksOf(files).filter((path) => server.fetched.includes(path)).length };
  } finally {
    server.close();
  }
}

/** `build` gives the files of a page from the name of its script. */
async function expectBothPaths(page, build) {
  expect(await play(page, await build('main.js'))).toEqual({ levels: ['0.49', '0.18', '0.71'], plainChunks: 0 });
  expect(await play(page, await build('plain.js'))).toEqual({ levels: ['0.49', '0.18'], plainChunks: 1 });
}

for (const from of ['tarball', 'git']) {
  test.describe(`installed from a ${from}`, { tag: from === 'git' ? '@others' : [] }, () => {
    let installed;
    const served = () => filesIn(join(installed.folder, 'node_modules/blitloop/dist'), 'lib/');

    test.beforeAll(() => {
      test.setTimeout(600_000);
      installed = installApp(from);
      installed.write('main.js', EVERY_ENTRY);
      installed.write('plain.js', app({ load: '{ simd: false }' }));
    });
    test.afterAll(() => installed.remove());

    test('it brings no other package', () => expect(installed.installed).toEqual(['blitloop']));

    test('each entry compiles under strict TypeScript, with its declarations checked', () => {
      for (const entry of ['', '/oscillator', '/tone', '/dsp', '/design', '/wam']) {
        installed.write('entry.ts', `export * as all from 'blitloop${entry}';`);
        const flags = '--pretty false --strict --noEmit --target es2022 --module preserve entry.ts'.split(' ');
        const { stdout } = spawnSync(tool('tsc'), flags, { cwd: installed.folder, encoding: 'utf8' });
        // One of Tone's own dependencies has an error of its own.
        const errors = stdout
          .split('\n')
          .filter((line) => /^\S/.test(line) && !line.includes('standardized-audio-context'));
        expect(errors, entry).toEqual([]);
      }
    });

    test('it plays in a minified Vite build, which fetches the plain path only to run it', ({ page }) =>
      expectBothPaths(page, (script) => bundle(join(installed.folder, script), { root: installed.folder })));

    test('it plays in a webpack build, which fetches the plain path only to run it @others', ({ page }) =>
      expectBothPaths(page, async (script) => {
        const path = join(installed.folder, 'out', script);
        const { default: webpack } = await import('webpack');
        const stats = await promisify(webpack)({
          mode: 'production',
          context: installed.folder,
          entry: `./${script}`,
          output: { path },
          performance: false,
        });
        expect([...stats.compilation.errors, ...stats.compilation.warnings].map(String)).toEqual([]);
        return filesIn(path);
      }));

    test('it plays from a plain module script', async ({ page }) => {
      const main = app({
        main: '/lib/index.js',
        blit: `{ kernel: ${SOLVED} }`,
        more: "import { designKernel } from '/lib/design.js';",
      });
      expect(await play(page, { ...served(), 'main.js': main })).toEqual({ levels: ['0.49', '0.18'], plainChunks: 0 });
    });

    test('it plays under a strict Content Security Policy', async ({ page }) => {
      const main = app({ main: '/lib/index.js', load: "{ url: '/lib/worklet.js' }" });
      const headers = { 'content-security-policy': "default-src 'none'; script-src 'self'" };
      expect(await play(page, { ...served(), 'main.js': main }, headers)).toEqual({
        levels: ['0.49', '0.18'],
        plainChunks: 0,
      });
    });

    test('every entry imports in Node, where the engines render and the solver runs', () => {
      installed.write(
        'node.js',
        `for (const entry of ['', '/oscillator', '/tone', '/wam', '/worklet.js']) await import('blitloop' + entry);
        const [{ createControls, createEngine }, { designKernel }] = [await import('blitloop/dsp'), await import('blitloop/design')];
        const x = new Float32Array(4800);
        createEngine(48000, { type: 'sawtooth', blit: { kernel: ${SOLVED} } }).render(createControls({ frequency: 200 }), [x], 0, 4800);
        console.log(Math.sqrt(x.reduce((sum, value) => sum + value * value, 0) / 4800).toFixed(2));`,
      );
      expect(run(installed.folder, process.execPath, 'node.js').trim()).toBe('0.49');
    });

    if (from === 'git') return;
    test('the links and pictures of its README and manual work from where it is installed', () => {
      const root = join(installed.folder, 'node_modules/blitloop');
      const pages = [
        'README.md',
        ...readdirSync(join(root, 'docs'))
          .filter((name) => name.endsWith('.md'))
          .map((name) => `docs/${name}`),
      ];
      const anchorsOf = (file) =>
        Array.from(readFileSync(file, 'utf8').matchAll(/^#+ (.*)/gm), ([, title]) =>
          title
            .toLowerCase()
            .replace(/[^\w\- ]/g, '')
            .replaceAll(' ', '-'),
        );
      for (const page of pages.map((name) => join(root, name))) {
        for (const [link, path, anchor] of readFileSync(page, 'utf8').matchAll(/\]\((?!http)([^)#]*)#?([^)]*)\)/g)) {
          const target = path ? join(dirname(page), path) : page;
          expect
            .soft(existsSync(target) && (!anchor || anchorsOf(target).includes(anchor)), `${link} in ${page}`)
            .toBe(true);
        }
      }
    });

    test('publint and Are the Types Wrong pass', () => {
      expect(run('.', tool('publint'), 'run', installed.source, '--strict')).toContain('All good');
      expect(run('.', tool('attw'), installed.source, '--profile', 'esm-only')).not.toMatch(/💀.*bundler/);
    });
  });
}

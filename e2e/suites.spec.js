import { fileURLToPath } from 'node:url';
import { test } from '@playwright/test';
import { tests } from './suites/index.js';
import { once } from './support/once.mjs';
import { bundle, serve } from './support/serve.mjs';

/** Pages run side by side, and opening one takes about a second. */
const TESTS_IN_A_PAGE = 24;
const ENTRY = fileURLToPath(new URL('support/suites-page.js', import.meta.url));

test.describe.configure({ mode: 'parallel' });

/** The last page comes first, since Tone's tests take longest. */
const pagesOf = (names) =>
  Array.from({ length: Math.ceil(names.length / TESTS_IN_A_PAGE) }, (_, i) =>
    names.slice(i * TESTS_IN_A_PAGE, (i + 1) * TESTS_IN_A_PAGE),
  ).reverse();

function run(title, isChosen, { config, search = '' } = {}) {
  const chosen = [...tests].filter(([name, { only }]) => isChosen(name) && (!only || only.includes('chromium')));

  for (const names of pagesOf(chosen.map(([name]) => name))) {
    test.describe(title, () => {
      let server;
      let page;

      test.describe.configure({ mode: 'default' });
      test.beforeAll(async ({ browser }) => {
        server = await serve(await once(`${ENTRY} ${JSON.stringify(config)}`, () => bundle(ENTRY, config)));
        page = await browser.newPage();
        await page.goto(server.url + search);
        await page.waitForFunction(() => globalThis.runTest);
      });
      test.afterAll(async () => {
        await page?.close();
        server?.close();
      });

      for (const name of names) test(name, () => page.evaluate((given) => globalThis.runTest(given), name));
    });
  }
}

run('in a page', () => true);
run('with the oldest Tone @others', (name) => name.startsWith('tone:'), {
  config: { resolve: { alias: { tone: 'tone-oldest' } } },
});
run('without WebAssembly @others', (name) => /^(modulation|synth):/.test(name), { search: '?plain' });

import { fileURLToPath } from 'node:url';
import { test } from '@playwright/test';
import { tests } from './suites/index.js';
import { bundle, serve } from './support/serve.mjs';

function run(title, isChosen, { config, search = '' } = {}) {
  test.describe(title, () => {
    let server;
    let page;

    test.beforeAll(async ({ browser }) => {
      server = await serve(await bundle(fileURLToPath(new URL('support/suites-page.js', import.meta.url)), config));
      page = await browser.newPage();
      await page.goto(server.url + search);
      await page.waitForFunction(() => globalThis.runTest);
    });
    test.afterAll(() => server.close());

    for (const [name, { only }] of tests) {
      if (!isChosen(name) || (only && !only.includes('chromium'))) continue;
      test(name, () => page.evaluate((chosen) => globalThis.runTest(chosen), name));
    }
  });
}

run('in a page', () => true);
run('with the oldest Tone @others', (name) => name.startsWith('tone:'), {
  config: { resolve: { alias: { tone: 'tone-oldest' } } },
});
run('without WebAssembly @others', (name) => /^(modulation|synth):/.test(name), { search: '?plain' });

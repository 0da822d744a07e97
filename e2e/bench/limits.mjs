// npm run limits: measures the two limits of the browser that docs/migrating.md states, in Chromium on Linux.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { chromium } from '@playwright/test';
import { chromiumOptions } from '../support/browsers.mjs';
import { bundle, serve } from '../support/serve.mjs';

const CONTEXTS = 100;
const server = await serve(await bundle(fileURLToPath(new URL('limits-page.js', import.meta.url))));

async function residentMegabytes(browser) {
  const { processInfo } = await (await browser.newBrowserCDPSession()).send('SystemInfo.getProcessInfo');
  const kilobytes = ({ id }) => Number(readFileSync(`/proc/${id}/status`, 'utf8').match(/VmRSS:\s*(\d+)/)[1]);
  return processInfo.filter(({ type }) => type === 'renderer').reduce((sum, info) => sum + kilobytes(info), 0) / 1024;
}

/** Gives `use` a way to call the page's functions, in a fresh browser. */
async function inBrowser(use) {
  const browser = await chromium.launch(chromiumOptions());
  try {
    const page = await browser.newPage();
    await page.goto(server.url);
    await use((...args) => page.evaluate(([name, ...rest]) => globalThis[name](...rest), args), browser);
  } finally {
    await browser.close();
  }
}

await inBrowser(async (call) => {
  for (const kind of ['native', 'nodes', 'synth'])
    console.log(`500 notes in 30 s, ${kind}: rendered in ${(await call('timeSong', kind)).toFixed(2)} s`);
});
for (const kind of ['native', 'bare', 'nodes']) {
  await inBrowser(async (call, browser) => {
    await call('countKept', kind, 20);
    const before = await residentMegabytes(browser);
    const kept = await call('countKept', kind, CONTEXTS);
    const each = ((await residentMegabytes(browser)) - before) / CONTEXTS;
    console.log(`${CONTEXTS} offline contexts, ${kind}: ${kept} kept, ${each.toFixed(1)} MB each`);
  });
}
server.close();

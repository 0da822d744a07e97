// npm run figures -- [NAME...]: draws the docs' plots from the built package, in Chromium.
import { fileURLToPath } from 'node:url';
import { chromium } from '@playwright/test';
import { chromiumOptions } from '../support/browsers.mjs';
import { bundle, serve } from '../support/serve.mjs';

const pathOf = (path) => fileURLToPath(new URL(path, import.meta.url));
const wanted = process.argv.slice(2);

const server = await serve(await bundle(pathOf('page.js')));
const browser = await chromium.launch(chromiumOptions());
try {
  const page = await browser.newPage({ deviceScaleFactor: 1.5 });
  page.on('pageerror', console.error);
  await page.goto(server.url);
  const names = await page.evaluate(() => Object.keys(window.figures));
  const unknown = wanted.find((name) => !names.includes(name));
  if (unknown) throw new Error(`There is no figure "${unknown}". The figures are: ${names.join(', ')}.`);
  for (const name of wanted.length > 0 ? wanted : names) {
    await page.evaluate(async (name) => document.body.replaceChildren(await window.figures[name]()), name);
    const file = name === 'thumbnail' ? 'main-thread/wam/thumbnail.png' : `docs/figures/${name}.png`;
    await page.locator('main').screenshot({ path: pathOf(`../../${file}`) });
    console.log(file);
  }
} finally {
  await browser.close();
  server.close();
}

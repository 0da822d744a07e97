// What a page is told when the solver cannot load.
import { expect, test } from '@playwright/test';
import { filesIn } from './support/installed-app.mjs';
import { pageFor, serve } from './support/serve.mjs';

const MAIN = `import { designKernel } from '/design.js';
globalThis.attempt = () => designKernel({ method: 'minimax' }).then(({ taps }) => taps, (error) => error.message);`;

/** Serves the built files that `isServed` accepts. `use` gets a function that designs a kernel, and the files. */
async function withPage(page, { isServed = () => true, headers }, use) {
  const built = Object.entries(filesIn('dist')).filter(([name]) => isServed(name));
  const files = { ...Object.fromEntries(built), 'main.js': MAIN, 'index.html': pageFor('/main.js') };
  const server = await serve(files, { headers });
  try {
    await page.goto(server.url);
    await use(() => page.evaluate(() => globalThis.attempt()), files);
  } finally {
    server.close();
  }
}

test('a missing highs.wasm is named, and the remedy works', ({ page }) =>
  withPage(page, { isServed: (name) => name !== 'highs.wasm' }, async (attempt, files) => {
    const message = /highs.wasm is missing.*Copy node_modules\/blitloop\/dist\/highs.wasm/;
    expect(await attempt()).toMatch(message);
    // A single-page app's server answers any path with its page.
    files['highs.wasm'] = files['index.html'];
    expect(await attempt()).toMatch(message);
    files['highs.wasm'] = filesIn('dist')['highs.wasm'];
    expect(await attempt()).toBe(4);
  }));

test('a policy that forbids WebAssembly is named', ({ page }) =>
  withPage(page, { headers: { 'content-security-policy': "default-src 'self'" } }, async (attempt) => {
    expect(await attempt()).toMatch(/Content Security Policy must allow 'wasm-unsafe-eval'/);
  }));

// The built files, loaded with no bundler under the conditions that pages impose.
import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from '@playwright/test';
import { pageFor, serve } from './support/serve.mjs';

const built = (folder = '') =>
  Object.fromEntries(
    readdirSync('dist')
      .filter((name) => name.endsWith('.js'))
      .map((name) => [folder + name, readFileSync(`dist/${name}`, 'utf8')]),
  );

/** `attempt` loads each copy of the library into one context, plays a note from each, and gives the peak or the error. */
const MAIN = `globalThis.attempt = async (copies, options, sound) => {
  try {
    const context = new OfflineAudioContext(1, 4800, 48000);
    for (const copy of copies) {
      const { loadWorklet, AnalogOscillatorNode } = await import(copy);
      await loadWorklet(context, options);
      const node = new AnalogOscillatorNode(context, sound);
      node.setPeriodicWave({ imag: [0, 1] });
      node.connect(context.destination);
      node.start();
    }
    return Math.round(Math.max(...(await context.startRendering()).getChannelData(0)));
  } catch (error) {
    return error.message;
  }
}`;

async function attempt(page, { copies = ['/index.js'], options, sound, policy, files, prepare }) {
  const headers = policy ? { 'content-security-policy': policy } : {};
  const server = await serve({ ...built(), ...files, 'main.js': MAIN, 'index.html': pageFor('/main.js') }, { headers });
  try {
    await page.goto(prepare ? await prepare(server.url) : server.url);
    return await page.evaluate((given) => globalThis.attempt(...given), [copies, options, sound]);
  } finally {
    server.close();
  }
}

const STRICT = "default-src 'none'; script-src 'self'";

test('a second copy, as after a hot reload, shares the context', async ({ page }) => {
  expect(await attempt(page, { copies: ['/index.js', '/copy/index.js'], files: built('copy/') })).toBe(2);
});

test('another release shares the context', async ({ page }) => {
  const [, buildId] = built()['worklet.js'].match(/blitloop-([0-9a-f]{10})/);
  const renamed = Object.entries(built('next/')).map(([name, text]) => [name, text.replaceAll(buildId, '0123456789')]);
  expect(await attempt(page, { copies: ['/index.js', '/next/index.js'], files: Object.fromEntries(renamed) })).toBe(2);
});

test('a strict policy gets an error that names the fix, and the fix works', async ({ page }) => {
  expect(await attempt(page, { policy: STRICT })).toMatch(/Content Security Policy.*loadWorklet\(context, \{ url \}\)/);
  expect(await attempt(page, { policy: STRICT, options: { url: '/worklet.js' } })).toBe(1);
});

test('blitloop/oscillator plays alone, hosted, and beside the main entry in either order', async ({ page }) => {
  const [small, whole] = ['/oscillator.js', '/index.js'];
  expect(await attempt(page, { copies: [small] })).toBe(1);
  expect(await attempt(page, { copies: [small], policy: STRICT, options: { url: '/worklet.js' } })).toBe(1);
  expect(await attempt(page, { copies: [small, whole, small] })).toBe(3);
  expect(await attempt(page, { copies: [whole, small, whole] })).toBe(3);
});

test('blitloop/oscillator names the main entry for another engine', async ({ page }) => {
  const message = await attempt(page, { copies: ['/oscillator.js'], sound: { engine: 'delay-loop' } });
  expect(message).toMatch(/"delay-loop", import from "blitloop"/);
});

test('a missing or wrong file is named', async ({ page }) => {
  expect(await attempt(page, { options: { url: '/absent.js' } })).toMatch(/from \/absent.js/);
  expect(await attempt(page, { options: { url: '/old.js' }, files: { 'old.js': ';' } })).toMatch(/from this release/);
});

test('an insecure page is told to use https', async ({ page }) => {
  // The name is never looked up: every request for it is answered from the local server.
  const prepare = async (url) => {
    await page.route('http://insecure.test/**', async (route) => {
      await route.fulfill({
        response: await route.fetch({ url: route.request().url().replace('http://insecure.test/', url) }),
      });
    });
    return 'http://insecure.test/';
  };
  expect(await attempt(page, { prepare })).toMatch(/secure page.*https/);
});

test('importing in Node does nothing', async () => {
  const before = Object.keys(globalThis);
  const { loadWorklet } = await import('blitloop');
  expect(Object.keys(globalThis)).toEqual(before);
  await expect(loadWorklet({})).rejects.toThrow(/context must be an AudioContext/);
});

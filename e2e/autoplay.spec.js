// Chromium's real autoplay policy. The page posts its results, since Playwright's `evaluate` counts as a gesture.
import { fileURLToPath } from 'node:url';
import { expect, test } from '@playwright/test';
import { chromiumOptions } from './support/browsers.mjs';
import { bundle, serve } from './support/serve.mjs';

test.use({ launchOptions: chromiumOptions({ autoplayPolicy: 'document-user-activation-required' }), trace: 'off' });

test('a note in a click wakes a context from page load, unless the page has suspended it', async ({ page }) => {
  const posts = [];
  const files = await bundle(fileURLToPath(new URL('support/autoplay-page.js', import.meta.url)));
  const server = await serve(files, { onPost: (result) => posts.push(result) });
  const nth = (i) => expect.poll(() => posts[i], { timeout: 60_000 });
  try {
    await page.goto(server.url, { waitUntil: 'commit' });
    await nth(0).toEqual({ running: [] });
    await page.mouse.click(10, 10);
    const tone = ['AnalogOscillator', 'AnalogSynth', 'AnalogPolySynth'];
    const loading = ['AnalogOscillator, loading', 'AnalogPolySynth, loading'];
    await nth(1).toBeDefined();
    expect(posts[1]).toEqual({ running: ['native', 'oscillator', 'synth', ...tone, ...loading], silent: [] });
  } finally {
    server.close();
  }
});

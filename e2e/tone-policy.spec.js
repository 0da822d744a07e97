// blitloop/tone on a page whose Content Security Policy refuses blob: URLs.

import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test } from '@playwright/test';
import { bundle, serve } from './support/serve.mjs';

for (const policy of ["script-src 'self'", "default-src 'self'; script-src 'self' blob:"]) {
  test(`under "${policy}" the import is quiet, Tone's context names the fix, and the fix works`, async ({ page }) => {
    const files = await bundle(fileURLToPath(new URL('support/tone-policy-page.js', import.meta.url)));
    const headers = { 'content-security-policy': policy };
    const server = await serve({ ...files, 'worklet.js': readFileSync('dist/worklet.js') }, { headers });
    const errors = [];
    page.on('pageerror', (error) => errors.push(error.message));
    page.on('console', (line) => line.text().includes('blitloop') && errors.push(line.text()));
    try {
      await page.goto(server.url);
      await page.waitForFunction(() => globalThis.playHosted);
      await page.evaluate(() => globalThis.loaded());
      expect(errors).toEqual([]);
      expect(await page.evaluate(() => globalThis.playHosted())).toBeCloseTo(1, 2);
      // The policy refuses WebAssembly as well.
      expect(errors).toEqual([expect.stringContaining("add 'wasm-unsafe-eval'")]);
      expect(await page.evaluate(() => globalThis.playDefault())).toMatch(/script-src and connect-src.*\{ url \}/);
    } finally {
      server.close();
    }
  });
}

// The tutorial's examples, as they are printed, in the page that it gives, under the autoplay policy that users have.
import { readFileSync } from 'node:fs';
import { expect, test } from '@playwright/test';
import { chromiumOptions } from './support/browsers.mjs';
import { filesIn } from './support/installed-app.mjs';
import { serve } from './support/serve.mjs';

const TEXT = readFileSync('docs/tutorial.md', 'utf8');
const blocksOf = (language) =>
  [...TEXT.matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, 'gms'))].map(([, code]) => code);

/** Keeps the peak of all that reaches the speakers. */
function listen() {
  const { connect } = AudioNode.prototype;
  const samples = new Float32Array(2048);
  globalThis.peak = 0;
  AudioNode.prototype.connect = function (target, ...rest) {
    if (target instanceof AudioDestinationNode) {
      const ear = connect.call(this, new AnalyserNode(this.context));
      setInterval(() => {
        ear.getFloatTimeDomainData(samples);
        globalThis.peak = Math.max(globalThis.peak, ...samples);
      }, 20);
    }
    return connect.call(this, target, ...rest);
  };
}

test.use({ launchOptions: chromiumOptions({ autoplayPolicy: 'document-user-activation-required' }) });

for (const [i, code] of blocksOf('js').entries()) {
  test(`the tutorial's example ${i + 1} is heard`, async ({ page }) => {
    const library = filesIn('dist', 'node_modules/blitloop/dist/');
    const server = await serve({ ...library, 'index.html': blocksOf('html')[0], 'example.js': code });
    await page.addInitScript(listen);
    await page.goto(server.url);
    await page.getByRole('button', { name: 'Run' }).click();
    await expect.poll(() => page.evaluate(() => globalThis.peak), { timeout: 20_000 }).toBeGreaterThan(0.01);
    server.close();
  });
}

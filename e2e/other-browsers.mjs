// node e2e/other-browsers.mjs [firefox] [webkit] [--only TEXT]: runs the in-page suites in Firefox and WebKitGTK.
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { runPage } from './support/run-page.mjs';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { only: { type: 'string', default: '' } },
});
const entry = fileURLToPath(new URL('support/suites-page.js', import.meta.url));

/** No offline context is ever collected, and hundreds of them slow a page until its live tests miss their times. */
const parts = values.only ? 1 : 6;

for (const browser of positionals.length > 0 ? positionals : ['firefox', 'webkit']) {
  let [passed, failed] = [0, 0];
  for (let part = 0; part < parts; part++)
    await runPage(browser, entry, { browser, only: values.only, part, parts }, ({ name, error }) => {
      if (error) console.log(`${browser} failed "${name}": ${error}`);
      if (error) failed++;
      else passed++;
    });
  console.log(`${browser}: ${passed} passed, ${failed} failed`);
  if (failed > 0 || passed === 0) process.exitCode = 1;
}

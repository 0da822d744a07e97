// node e2e/other-browsers.mjs [firefox] [webkit] [--only TEXT]: runs the in-page suites in Firefox and WebKitGTK.
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { runPage } from './support/run-page.mjs';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { only: { type: 'string', default: '' } },
});
const entry = fileURLToPath(new URL('support/suites-page.js', import.meta.url));

for (const browser of positionals.length > 0 ? positionals : ['firefox', 'webkit']) {
  let [passed, failed] = [0, 0];
  for (let total = 1, from = -1; from < passed + failed && passed + failed < total; ) {
    from = passed + failed;
    await runPage(browser, entry, { browser, only: values.only, from }, ({ name, count, error }) => {
      total = count;
      if (error) console.log(`${browser} failed "${name}": ${error}`);
      if (error) failed++;
      else passed++;
    });
  }
  console.log(`${browser}: ${passed} passed, ${failed} failed`);
  if (failed > 0 || passed === 0) process.exitCode = 1;
}

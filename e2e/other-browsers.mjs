// node e2e/other-browsers.mjs [firefox] [webkit] [--only TEXT] [--verbose]: runs the in-page suites in Firefox and WebKitGTK.
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { runPage } from './support/run-page.mjs';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { only: { type: 'string', default: '' }, verbose: { type: 'boolean' } },
});
const entry = fileURLToPath(new URL('support/suites-page.js', import.meta.url));

for (const browser of positionals.length > 0 ? positionals : ['firefox', 'webkit']) {
  let [passed, failed, total] = [0, 0, 1];
  let running;
  const end = (error) => {
    const seconds = ((performance.now() - running.since) / 1000).toFixed(1);
    if (error) console.log(`${browser} failed "${running.name}": ${error}`);
    else if (values.verbose) console.log(`${browser} passed "${running.name}" in ${seconds} s`);
    if (error) failed++;
    else passed++;
    running = undefined;
  };
  const onPost = ({ begins, count, error }) => {
    if (begins) [running, total] = [{ name: begins, since: performance.now() }, count];
    else end(error);
  };
  for (let from = -1; from < passed + failed && passed + failed < total; ) {
    from = passed + failed;
    // A test that hangs or crashes its page fails under its own name, and the rest still run.
    await runPage(browser, entry, { browser, only: values.only, from }, onPost).catch((error) => {
      if (!running) throw error;
      end(error);
    });
  }
  console.log(`${browser}: ${passed} passed, ${failed} failed`);
  if (failed > 0 || passed === 0) process.exitCode = 1;
}

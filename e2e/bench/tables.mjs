// The benchmark's results as tables, for the console and for the docs.
import { fileURLToPath } from 'node:url';
import { fixed, table } from '../measure/markdown.mjs';
import { runPage } from '../support/run-page.mjs';
import { worstBlocks } from './worst-block.mjs';

const TITLES = { chromium: 'Chromium', firefox: 'Firefox', webkit: 'WebKit' };

export async function speedTable(browsers = Object.keys(TITLES), options = {}) {
  const rows = new Map();
  for (const browser of browsers) {
    // Offline contexts are never collected, so each row gets a new browser.
    for (let row = 0, count = 1; row < count; row++) {
      const query = { only: '', seconds: 4, rounds: 3, ...options, row };
      await runPage(browser, fileURLToPath(new URL('page.js', import.meta.url)), query, (result) => {
        const { name, ratios, oursNs } = result;
        const cells = ratios.map((ratio) => (ratio === null ? '' : fixed(ratio, 2)));
        rows.set(name, [...(rows.get(name) ?? [name, fixed(oursNs)]), ...cells]);
        count = result.count;
      });
    }
  }
  const head = [
    'Ours / theirs',
    `Ours in ${TITLES[browsers[0]]}, ns`,
    ...browsers.flatMap((name) => [TITLES[name], 'plain']),
  ];
  return table(head, [...rows.values()]);
}

export async function worstBlockTable() {
  const measure = async (simd) => [...(await worstBlocks('synth', simd)), ...(await worstBlocks('plugin', simd))];
  const [vector, plain] = [await measure(true), await measure(false)];
  const cell = ({ median, highest }) => `${fixed(median, 2)} (${fixed(highest, 2)})`;
  return table(
    ['Worst block, ms', 'WebAssembly', 'plain'],
    vector.map((step, i) => [step.name, cell(step), cell(plain[i])]),
  );
}

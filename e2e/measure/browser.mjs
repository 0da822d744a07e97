// The sections that are measured in Chromium, on real nodes.
import { fileURLToPath } from 'node:url';
import { chromium } from '@playwright/test';
import { chromiumOptions } from '../support/browsers.mjs';
import { runPage } from '../support/run-page.mjs';
import { fixed, table } from './markdown.mjs';
import { hardware } from './timing.mjs';

async function postsOf(path, query, browser = 'chromium') {
  const posts = [];
  await runPage(browser, fileURLToPath(new URL(path, import.meta.url)), query, (post) => posts.push(post));
  return posts;
}

async function version() {
  const browser = await chromium.launch(chromiumOptions());
  const text = `Chromium ${browser.version()}`;
  await browser.close();
  return text;
}

export const inBrowser = (section) => async () => {
  const [head, ...rows] = await postsOf('alias-page.js', { section });
  return `${table(head, rows)}\n\nRendered in ${await version()}.`;
};

export async function tableSpeed() {
  const rows = [];
  for (const name of ['Chromium', 'Firefox', 'WebKit']) {
    const [times] = await postsOf('tables-page.js', {}, name.toLowerCase());
    rows.push([name, ...times.map((milliseconds) => fixed(milliseconds))]);
  }
  const head = ['Browser', '`OscillatorNode`, ms', 'Left to the Worker, ms', 'Built on the page, ms'];
  return `${table(head, rows)}\n\nTimed on ${hardware()}.`;
}

export async function benchmark() {
  const posts = await postsOf('../bench/page.js', { only: '', seconds: 4 });
  const rows = posts.map(({ name, ratio, oursNs, theirsNs }) => [
    name,
    fixed(ratio, 2),
    fixed(oursNs),
    fixed(theirsNs),
  ]);
  const head = ['Ours / theirs', 'Ratio', 'Ours, ns', 'Theirs, ns'];
  return `${table(head, rows)}\n\nTimed in ${await version()} on ${hardware()}.`;
}

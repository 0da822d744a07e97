// The sections that are measured in Chromium, on real nodes.
import { fileURLToPath } from 'node:url';
import { chromium } from '@playwright/test';
import { speedTable, worstBlockTable } from '../bench/tables.mjs';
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
  const [[head, ...rows], [, ...plain]] = await Promise.all([
    postsOf('alias-page.js', { section }),
    postsOf('alias-page.js', { section, plain: '' }),
  ]);
  const gaps = rows.flatMap((row, i) => row.map((cell, k) => (typeof cell === 'number' ? plain[i][k] - cell : 0)));
  const gap = Math.max(0, ...gaps);
  return `${table(head, rows)}\n\nRendered in ${await version()}. Without WebAssembly, no figure is more than ${gap + 1} dB worse.`;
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

export async function longTableCost() {
  const rows = [];
  for (const name of ['Chromium', 'Firefox', 'WebKit']) {
    const [rounds] = await postsOf('long-table-page.js', {}, name.toLowerCase());
    const sorted = (key) => rounds.map((round) => round[key]).sort((a, b) => a - b);
    const median = (key) => sorted(key)[rounds.length >> 1];
    const most = (key) => sorted(key).at(-1);
    const cells = [median('ready'), median('call'), median('again'), most('audio'), rounds[0].grown, most('grown')];
    rows.push([name, ...cells.map((value) => String(Math.round(value)))]);
  }
  const times = ['Heard after, ms', 'The call, ms', 'For another node, ms', 'Longest message, ms'];
  return `${table(['Browser', ...times, 'One table, MB', 'After seven, MB'], rows)}\n\nTimed on ${hardware()}.`;
}

export const benchmark = async () => `${await speedTable()}\n\nTimed with ${await version()} on ${hardware()}.`;

export const worstBlock = async () => `${await worstBlockTable()}\n\nTraced in ${await version()} on ${hardware()}.`;

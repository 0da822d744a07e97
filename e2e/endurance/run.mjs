// npm run endurance -- [nodes] [hour] [allocation]: long runs in Chromium. It fails if anything grows, hangs or throws.
import { setTimeout as wait } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { chromium } from '@playwright/test';
import { chromiumOptions } from '../support/browsers.mjs';
import { bundle, serve } from '../support/serve.mjs';
import { watchAudioThread } from './audio-thread.mjs';

/** Compiled code and the browser's own tables grow a little. A leak of 150 bytes a node would exceed this. */
const SLACK_KILOBYTES = 1500;

/**
 * V8 allocates when it compiles a function again, which it may do at any time. One number boxed in one node in each
 * block would take 405,000 bytes.
 */
const ALLOCATION_BUDGET = 200_000;

const server = await serve(await bundle(fileURLToPath(new URL('page.js', import.meta.url))));
const browser = await chromium.launch(chromiumOptions());
const page = await browser.newPage();
const audioThread = await watchAudioThread(page);
const system = await browser.newBrowserCDPSession();
const call = (name, ...args) =>
  page.evaluate(([method, given]) => globalThis.endurance[method](...given), [name, args]);

function report(name, figure, holds) {
  console.log(`${holds ? 'ok    ' : 'FAILED'} ${name}: ${figure}`);
  if (!holds) process.exitCode = 1;
}

function reportMemory(name, before, after) {
  for (const thread of ['page', 'audio']) {
    report(
      `${name}, ${thread} memory`,
      `${before[thread]} kB, then ${after[thread]} kB`,
      after[thread] < before[thread] + SLACK_KILOBYTES,
    );
  }
}

async function rendererSeconds() {
  const { processInfo } = await system.send('SystemInfo.getProcessInfo');
  return processInfo.filter(({ type }) => type === 'renderer').reduce((sum, { cpuTime }) => sum + cpuTime, 0);
}

/** The percentage of a core that the page's process uses while `work` renders this many seconds. */
async function load(seconds, work) {
  const from = await rendererSeconds();
  await work();
  return (100 * ((await rendererSeconds()) - from)) / seconds;
}

function reportLoad(name, before, after) {
  report(`${name}, idle CPU`, `${before.toFixed(2)}%, then ${after.toFixed(2)}%`, after < 2 * before + 0.2);
}

const RUNS = {
  async nodes() {
    const rest = async () => {
      await wait(500);
      return [await audioThread.memory(), await load(5, () => wait(5000))];
    };
    await call('openLive');
    await call('playNodes', 1000);
    const before = await rest();
    await call('playNodes', 10_000);
    const after = await rest();
    reportMemory('10,000 nodes', before[0], after[0]);
    reportLoad('10,000 nodes', before[1], after[1]);
  },

  async hour() {
    const rest = async (at) => {
      await call('renderTo', at + 5);
      return [await audioThread.memory(), await load(95, () => call('renderTo', at + 100))];
    };
    await call('openOffline', 4102);
    await call('playSynth', 0, 300);
    const before = await rest(300);
    await call('playSynth', 400, 4000);
    const after = await rest(4000);
    reportMemory('an hour of synth', before[0], after[0]);
    reportLoad('an hour of synth', before[1], after[1]);
    const [loudest, last] = await call('finish');
    report(
      'an hour of synth, peak and last second',
      `${loudest.toFixed(2)} and ${last}`,
      loudest > 0.1 && loudest < 50 && last === 0,
    );
  },

  async allocation() {
    await call('openOffline', 301);
    await call('playEverything', 300);
    const cold = await audioThread.allocations(() => call('renderTo', 0.5));
    report(
      'places that allocate before they are compiled, which shows that the profiler sees them',
      cold.length,
      cold.length > 0,
    );
    await call('renderTo', 210);
    const sites = await audioThread.allocations(() => call('renderTo', 300));
    const bytes = sites.reduce((sum, [, size]) => sum + size, 0);
    report(
      `bytes allocated in 90 s of every engine and the synth, once warm (at most ${ALLOCATION_BUDGET})`,
      bytes,
      bytes <= ALLOCATION_BUDGET,
    );
    for (const [path, size] of sites) console.log(`  ${size} ${path}`);
    await call('finish');
  },
};

try {
  for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(RUNS)) {
    await page.goto(server.url);
    await RUNS[name]();
    const failures = await page.evaluate(() => globalThis.endurance.state.failures);
    report(`${name}, failed processors`, failures, failures === 0);
  }
} finally {
  await browser.close();
  server.close();
}

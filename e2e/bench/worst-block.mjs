// The longest that the audio thread is busy at a stretch, in a live context in Chromium, from the browser's own trace.
import { fileURLToPath } from 'node:url';
import { chromium } from '@playwright/test';
import { chromiumOptions } from '../support/browsers.mjs';
import { bundle, serve } from '../support/serve.mjs';

const ROUNDS = 5;
const BLOCK = 'RealtimeAudioDestinationHandler::Render';
const CATEGORIES = [
  'webaudio',
  'disabled-by-default-audio-worklet',
  'devtools.timeline',
  'toplevel',
  'blink.user_timing',
];

/** The worst sum of a block and the tasks before it, in milliseconds of the thread's own time, from one time to another. */
function worstOf(events, from, to) {
  const { pid, tid } = events.find(({ name }) => name === BLOCK);
  const own = events.filter(
    (event) => event.pid === pid && event.tid === tid && event.ph === 'X' && event.ts >= from && event.ts < to,
  );
  const blocks = own.filter(({ name }) => name === BLOCK);
  const holdsBlock = ({ ts, dur }) => blocks.some((block) => block.ts >= ts && block.ts < ts + dur);
  const tasks = own.filter((event) => event.name.endsWith('::RunTask') && !holdsBlock(event));
  let [sum, worst] = [0, 0];
  for (const { name, tdur = 0 } of [...blocks, ...tasks].sort((a, b) => a.ts - b.ts)) {
    sum += tdur;
    worst = Math.max(worst, sum);
    if (name === BLOCK) sum = 0;
  }
  return worst / 1000;
}

/** For each step of the page's 'synth' or 'plugin', the median and the highest of its worst blocks over some fresh contexts. */
export async function worstBlocks(subject, simd) {
  const server = await serve(await bundle(fileURLToPath(new URL('worst-block-page.js', import.meta.url))));
  const steps = new Map();
  for (let round = 0; round < ROUNDS; round++) {
    const browser = await chromium.launch(chromiumOptions());
    const page = await browser.newPage();
    await page.goto(server.url);
    await page.evaluate((given) => globalThis.load(...given), [subject, simd]);
    await browser.startTracing(page, { categories: CATEGORIES });
    await page.evaluate(() => globalThis.play());
    const { traceEvents } = JSON.parse(await browser.stopTracing());
    await browser.close();
    const marks = traceEvents.filter(({ name }) => name.startsWith('step: ')).sort((a, b) => a.ts - b.ts);
    for (const [i, { name, ts }] of marks.slice(0, -1).entries()) {
      steps.set(name, [...(steps.get(name) ?? []), worstOf(traceEvents, ts, marks[i + 1].ts)]);
    }
  }
  server.close();
  return [...steps].map(([name, times]) => {
    times.sort((a, b) => a - b);
    return { name: name.slice('step: '.length), median: times[ROUNDS >> 1], highest: times.at(-1) };
  });
}

// Lets Playwright run the in-page tests one by one. Given ?browser=, it runs them from ?from= on, and posts the results.
import { tests } from '../suites/index.js';
import { post, query } from './post.js';

globalThis.runTest = (name) => tests.get(name).run();

const browser = query('browser');
if (browser) {
  const chosen = [...tests].filter(
    ([name, { only }]) => name.includes(query('only')) && (!only || only.includes(browser)),
  );
  // No offline context is ever collected, and they slow a page until its live tests miss their times. So after a few, the
  // rest is left to a new browser.
  let renders = 0;
  const { startRendering } = OfflineAudioContext.prototype;
  OfflineAudioContext.prototype.startRendering = function () {
    renders++;
    return startRendering.call(this);
  };
  for (let i = Number(query('from')); i < chosen.length && renders < 20; i++) {
    const [name, { run }] = chosen[i];
    await post({ name, count: chosen.length, error: await run().then(() => undefined, String) });
  }
  await post('done');
}

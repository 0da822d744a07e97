// Lets Playwright run the in-page tests one by one. Given ?browser=, it runs them from ?from= on, and posts the results.
import { loaded } from 'tone';
import { tests } from '../suites/index.js';
import { post, query } from './post.js';

// Importing blitloop/tone begins a load. Any test may come first in a page, and none should meet that.
await loaded();
globalThis.runTest = (name) => tests.get(name).run();

const browser = query('browser');
if (browser) {
  const chosen = [...tests].filter(
    ([name, { only }]) => name.includes(query('only')) && (!only || only.includes(browser)),
  );
  // Used contexts are not collected, and they slow a page until its live tests miss their times. So after a few, the rest
  // is left to a new browser.
  let burden = 0;
  const count = (prototype, method, weight) => {
    const original = prototype[method];
    prototype[method] = function () {
      burden += weight;
      return original.call(this);
    };
  };
  count(OfflineAudioContext.prototype, 'startRendering', 1);
  count(AudioContext.prototype, 'close', 4);
  for (let i = Number(query('from')); i < chosen.length && burden < 20; i++) {
    const [name, { run }] = chosen[i];
    await post({ begins: name, count: chosen.length });
    await post({ error: await run().then(() => undefined, String) });
  }
  await post('done');
}

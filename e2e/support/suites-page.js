// Lets Playwright run the in-page tests one by one. Given ?browser=, it runs them all and posts the results.
import { tests } from '../suites/index.js';
import { post, query } from './post.js';

globalThis.runTest = (name) => tests.get(name).run();

const browser = query('browser');
if (browser) {
  const chosen = [...tests].filter(
    ([name, { only }]) => name.includes(query('only')) && (!only || only.includes(browser)),
  );
  const [from, to] = [0, 1].map((end) => Math.round((chosen.length * (Number(query('part')) + end)) / query('parts')));
  for (const [name, { run }] of chosen.slice(from, to))
    await post({ name, error: await run().then(() => undefined, String) });
  await post('done');
}

// Which path runs, seen from the page and from inside the audio thread, by a script that is loaded before the library's.
import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test } from '@playwright/test';
import { bundle, pageFor, plainChunksOf, serve } from './support/serve.mjs';

const SPY = `const seen = { tries: 0, instances: 0 };
const { Module, Instance } = WebAssembly;
let memory;
WebAssembly.Module = function (bytes) { seen.tries++; return new Module(bytes); };
WebAssembly.Instance = function (...given) {
  const made = new Instance(...given);
  seen.instances++;
  memory = new WeakRef(made.exports.memory);
  return made;
};
registerProcessor('spy', class extends AudioWorkletProcessor {
  constructor() {
    super();
    this.port.onmessage = () => this.port.postMessage({ ...seen, bytes: memory?.deref()?.buffer.byteLength });
  }
  process() { return true; }
});`;

/** As when a page has used up its WebAssembly memories, which only the audio thread finds out. */
const NO_MEMORY = "WebAssembly.Instance = function () { throw new RangeError('Out of memory'); };";

const MAIN = `async function spied(context, { entry = '/index.js', options, before = [] }) {
  const library = await import(entry);
  for (const script of ['/spy.js', ...before]) await context.audioWorklet.addModule(script);
  const { port } = new AudioWorkletNode(context, 'spy');
  const { simd } = await library.loadWorklet(context, options);
  const read = () => new Promise((resolve) => { port.onmessage = ({ data }) => resolve(data); port.postMessage(0); });
  return { ...library, simd, read };
}
globalThis.playOffline = async (setup) => {
  const context = new OfflineAudioContext(1, 4800, 48000);
  const { AnalogOscillatorNode, simd, read } = await spied(context, setup);
  const { tries, instances } = await read();
  const node = new AnalogOscillatorNode(context, { type: 'sawtooth', frequency: 200 });
  node.connect(context.destination);
  node.start();
  const x = (await context.startRendering()).getChannelData(0);
  return { simd, tries, instances, rms: Math.sqrt(x.reduce((sum, value) => sum + value * value, 0) / 4800).toFixed(2) };
};
globalThis.loadInTurn = async (loads) => {
  const [context, results] = [new AudioContext(), []];
  for (const [entry, options] of loads) results.push(await (await import(entry)).loadWorklet(context, options));
  await context.close();
  return results;
};
globalThis.bytesAfterEachSynth = async (sizes) => {
  const context = new AudioContext();
  const { AnalogSynthNode, read } = await spied(context, {});
  const bytes = [(await read()).bytes];
  for (const maxPolyphony of sizes) {
    const oscillator = { type: 'square', unison: { count: 32 } };
    const synth = new AnalogSynthNode(context, { maxPolyphony, oscillator, oscillator2: oscillator, sub: {} });
    synth.connect(context.destination);
    for (const step of [() => synth.noteOn(60, 0.01), () => synth.dispose()]) {
      step();
      for (const end = context.currentTime + 0.1; context.currentTime < end; ) await read();
    }
    bytes.push((await read()).bytes);
  }
  await context.close();
  return bytes;
};`;

const ALLOWED = "'self' blob: 'wasm-unsafe-eval'";
const REFUSED = "'self' blob:";
const HOSTED = { url: '/worklet.js' };
const REMEDY = expect.stringMatching(/plain JavaScript.*'wasm-unsafe-eval'.*simd: false/);
const FAST = { simd: true, tries: 1, instances: 1, rms: '0.49' };
const PLAIN = { simd: false, tries: 0, instances: 0, rms: '0.49' };

function built() {
  const scripts = readdirSync('dist').filter((name) => name.endsWith('.js'));
  const files = Object.fromEntries(scripts.map((name) => [name, readFileSync(`dist/${name}`, 'utf8')]));
  return { ...files, 'spy.js': SPY, 'main.js': MAIN, 'index.html': pageFor('/main.js') };
}

/** Gives what `act` returns in the page, with the library's complaints and the number of plain chunks fetched. */
async function inPage(page, { policy = ALLOWED, files = built() }, act, given) {
  const headers = {
    'content-security-policy': `default-src 'none'; connect-src 'self' blob:; worker-src blob:; script-src ${policy}`,
  };
  const server = await serve({ ...files, 'no-memory.js': NO_MEMORY }, { headers });
  const warnings = [];
  page.on('console', (message) => message.text().includes('blitloop') && warnings.push(message.text()));
  page.on('pageerror', (error) => warnings.push(String(error)));
  try {
    await page.goto(server.url);
    const result = await page.evaluate(act, given);
    const chunks = plainChunksOf(files);
    return { result, warnings, plainChunks: server.fetched.filter((path) => chunks.includes(path)).length };
  } finally {
    server.close();
  }
}

const playTwice = async (setup) => [await globalThis.playOffline(setup), await globalThis.playOffline(setup)];

const CASES = {
  'WebAssembly runs where it is allowed': { played: FAST, warnings: [], plainChunks: 0 },
  'where it is refused, plain JavaScript runs and says so once': {
    policy: REFUSED,
    played: PLAIN,
    warnings: [REMEDY],
    plainChunks: 1,
  },
  'so it does where the audio thread finds no memory': {
    before: ['/no-memory.js'],
    played: { ...PLAIN, tries: 1 },
    warnings: [REMEDY],
    plainChunks: 1,
  },
  'simd: false never tries it, and says nothing': { simd: false, played: PLAIN, warnings: [], plainChunks: 1 },
};

for (const entry of ['/index.js', '/oscillator.js']) {
  for (const [title, { policy, simd, before, played, warnings, plainChunks }] of Object.entries(CASES)) {
    // The second context gets the first one's module, if that could compile it.
    const twice = (first) => [first, policy === REFUSED ? first : { ...first, tries: 0 }];

    test(`${entry}: ${title}`, async ({ page }) => {
      const seen = await inPage(page, { policy }, playTwice, { entry, before, options: { simd } });
      expect(seen).toEqual({ result: twice(played), warnings, plainChunks });
    });

    test(`${entry} with a hosted worklet, which has both paths: ${title}`, async ({ page }) => {
      const seen = await inPage(page, { policy }, playTwice, { entry, before, options: { ...HOSTED, simd } });
      // Only the audio thread finds out about the policy.
      const hosted = { ...played, tries: simd === false ? 0 : 1 };
      expect(seen).toEqual({ result: twice(hosted), warnings, plainChunks: 0 });
    });
  }
}

for (const simd of [true, false]) {
  test(`the first load in a live context decides, with simd: ${simd}`, async ({ page }) => {
    const loads = [
      ['/index.js', { simd }],
      ['/index.js', { simd: !simd }],
      ['/oscillator.js', { simd: !simd }],
    ];
    const seen = await inPage(page, {}, (given) => globalThis.loadInTurn(given), loads);
    expect(seen).toEqual({ result: [{ simd }, { simd }, { simd }], warnings: [], plainChunks: simd ? 0 : 1 });
  });
}

test('a plain chunk that is missing is named as the fault', async ({ page }) => {
  const files = built();
  for (const path of plainChunksOf(files)) delete files[path];
  for (const setup of [{ options: { simd: false } }, { before: ['/no-memory.js'] }]) {
    const { result } = await inPage(page, { files }, (given) => globalThis.playOffline(given).catch(String), setup);
    expect(result).toMatch(/Could not fetch the script that blitloop runs without WebAssembly/);
  }
});

test("Tone's own context falls back too when the audio thread finds no memory", async ({ page }) => {
  const files = await bundle(fileURLToPath(new URL('support/tone-fallback-page.js', import.meta.url)));
  const seen = await inPage(page, { files }, () => globalThis.playAfter('/no-memory.js'));
  expect(seen).toEqual({ result: '0.71', warnings: [REMEDY], plainChunks: 1 });
});

test('finished offline contexts leave room for the next one @others', async ({ page }) => {
  test.setTimeout(180_000);
  const seen = await inPage(page, {}, async () => {
    let sum = 0;
    for (let i = 0; i < 130; i++) sum += (await globalThis.playOffline({})).instances;
    return sum;
  });
  expect(seen).toEqual({ result: 130, warnings: [], plainChunks: 0 });
});

test("a disposed synth's memory serves the next, of its size or of any smaller one", async ({ page }) => {
  const sizes = [256, 256, 256, 256, 255, 200, 129, 64, 1, 256];
  const { result } = await inPage(page, {}, (given) => globalThis.bytesAfterEachSynth(given), sizes);
  const [atFirst, afterOne, afterTwo] = result;
  expect(afterOne).toBeGreaterThan(atFirst);
  expect(result.at(-1)).toBe(afterTwo);
});

// Which path runs, seen from inside the audio thread by a script that is loaded before the library's.
import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from '@playwright/test';
import { pageFor, serve } from './support/serve.mjs';

const SPY = `const seen = { tries: 0, instances: 0, pages: 0 };
const { Module, Instance, Memory } = WebAssembly;
WebAssembly.Module = function (bytes) { seen.tries++; return new Module(bytes); };
WebAssembly.Instance = function (...given) { const made = new Instance(...given); seen.instances++; return made; };
const { grow } = Memory.prototype;
Memory.prototype.grow = function (pages) { seen.pages += pages; return grow.call(this, pages); };
registerProcessor('spy', class extends AudioWorkletProcessor {
  constructor() { super(); this.port.onmessage = () => this.port.postMessage(seen); }
  process() { return true; }
});`;

const MAIN = `import { AnalogOscillatorNode, AnalogSynthNode, loadWorklet } from '/index.js';
async function spied(context, options) {
  await context.audioWorklet.addModule('/spy.js');
  const { port } = new AudioWorkletNode(context, 'spy');
  await loadWorklet(context, { url: '/worklet.js', ...options });
  return () => new Promise((resolve) => { port.onmessage = ({ data }) => resolve(data); port.postMessage(0); });
}
globalThis.playOffline = async (options) => {
  const context = new OfflineAudioContext(1, 4800, 48000);
  const { tries, instances } = await (await spied(context, options))();
  const node = new AnalogOscillatorNode(context, { type: 'sawtooth', frequency: 200 });
  node.connect(context.destination);
  node.start();
  const x = (await context.startRendering()).getChannelData(0);
  return { tries, instances, rms: Math.sqrt(x.reduce((sum, value) => sum + value * value, 0) / 4800).toFixed(2) };
};
globalThis.pagesAfterEachSynth = async (count) => {
  const context = new AudioContext();
  const [read, pages] = [await spied(context), []];
  for (let i = 0; i < count; i++) {
    const oscillator = { type: 'square', unison: { count: 32 } };
    const synth = new AnalogSynthNode(context, { maxPolyphony: 256, oscillator, oscillator2: oscillator, sub: {} });
    synth.connect(context.destination);
    for (const step of [() => synth.noteOn(60, 0.01), () => synth.dispose()]) {
      step();
      for (const end = context.currentTime + 0.1; context.currentTime < end; ) await read();
    }
    pages.push((await read()).pages);
  }
  await context.close();
  return pages;
};`;

async function inPage(page, policy, act) {
  const scripts = readdirSync('dist').filter((name) => name.endsWith('.js'));
  const files = Object.fromEntries(scripts.map((name) => [name, readFileSync(`dist/${name}`, 'utf8')]));
  const server = await serve(
    { ...files, 'spy.js': SPY, 'main.js': MAIN, 'index.html': pageFor('/main.js') },
    { headers: { 'content-security-policy': `default-src 'none'; script-src ${policy}` } },
  );
  try {
    await page.goto(server.url);
    return await page.evaluate(act);
  } finally {
    server.close();
  }
}

const ALLOWED = "'self' 'wasm-unsafe-eval'";

test('WebAssembly runs where it is allowed, and plain JavaScript where it is refused', async ({ page }) => {
  const play = () => globalThis.playOffline();
  expect(await inPage(page, ALLOWED, play)).toEqual({ tries: 1, instances: 1, rms: '0.49' });
  expect(await inPage(page, "'self'", play)).toEqual({ tries: 1, instances: 0, rms: '0.49' });
});

test('simd: false never tries it', async ({ page }) => {
  const seen = await inPage(page, ALLOWED, () => globalThis.playOffline({ simd: false }));
  expect(seen).toEqual({ tries: 0, instances: 0, rms: '0.49' });
});

test('finished offline contexts leave room for the next one @others', async ({ page }) => {
  test.setTimeout(180_000);
  const instances = await inPage(page, ALLOWED, async () => {
    let sum = 0;
    for (let i = 0; i < 130; i++) sum += (await globalThis.playOffline()).instances;
    return sum;
  });
  expect(instances).toBe(130);
});

test("a disposed synth's memory serves the next", async ({ page }) => {
  const pages = await inPage(page, ALLOWED, () => globalThis.pagesAfterEachSynth(6));
  expect(pages[0]).toBeGreaterThan(0);
  expect(pages.at(-1)).toBe(pages[1]);
});

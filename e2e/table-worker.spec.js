// Large wavetables are built in a Worker, and on the page wherever that is refused.
import { expect, test } from '@playwright/test';
import { filesIn } from './support/installed-app.mjs';
import { pageFor, serve } from './support/serve.mjs';

/** Chooses a table well before its note, waits for it to go to the audio thread, and gives the note's peak. */
const MAIN = `import { AnalogOscillatorNode, loadWorklet } from '/index.js';
globalThis.play = async (options) => {
  const seen = { answers: 0, builtOnPage: 0, violations: 0 };
  addEventListener('securitypolicyviolation', () => seen.violations++);
  const sent = new Promise((resolve) => {
    globalThis.Worker &&= class extends Worker {
      constructor(...given) { super(...given); this.addEventListener('message', () => setTimeout(resolve, 0, seen.answers++)); }
    };
    const { postMessage } = MessagePort.prototype;
    MessagePort.prototype.postMessage = function (...given) { if (given[0].wavetable) resolve(seen.builtOnPage++); postMessage.apply(this, given); };
  });
  const context = new OfflineAudioContext(1, 4800, 48000);
  await loadWorklet(context, options);
  const node = new AnalogOscillatorNode(context);
  node.setPeriodicWave({ imag: new Float32Array(2048).fill(1e-6).fill(0.5, 1, 2), disableNormalization: true });
  await sent;
  node.connect(context.destination);
  node.start();
  return { peak: Math.max(...(await context.startRendering()).getChannelData(0)).toFixed(2), ...seen };
};`;

for (const [name, { policy, options, prepare }, expected] of [
  ['a Worker builds a table that is not yet needed', {}, { answers: 1, builtOnPage: 0, violations: 0 }],
  ['the page builds it when a policy forbids Workers', { policy: "worker-src 'none'" }, { builtOnPage: 1 }],
  ['the page builds it when there are no Workers', { prepare: 'delete globalThis.Worker' }, { builtOnPage: 1 }],
  [
    'a page that hosts the worklet breaks no policy',
    { policy: "script-src 'self'", options: { url: '/worklet.js' } },
    { builtOnPage: 1, violations: 0 },
  ],
]) {
  test(name, async ({ page }) => {
    const files = { ...filesIn('dist'), 'main.js': MAIN, 'index.html': pageFor('/main.js') };
    const server = await serve(files, { headers: policy ? { 'content-security-policy': policy } : {} });
    if (prepare) await page.addInitScript(prepare);
    await page.goto(server.url);
    const result = await page.evaluate((given) => globalThis.play(given), options).finally(server.close);
    expect(result).toMatchObject({ peak: '0.50', ...expected });
  });
}

/** A long table, whose last cycle alone is at half of full level, from either entry. Gives its peak there. */
const LONG = `globalThis.play = async (entry) => {
  const { AnalogOscillatorNode, loadWorklet } = await import(entry);
  const seen = { wholeTables: 0, sendsSlices: false };
  const { postMessage } = MessagePort.prototype;
  MessagePort.prototype.postMessage = function (...given) {
    if (given[0].wavetable) seen.wholeTables++;
    if (given[0].slice) seen.sendsSlices = true;
    postMessage.apply(this, given);
  };
  const context = new OfflineAudioContext(1, 4800, 48000);
  await loadWorklet(context);
  const cycles = Array.from({ length: 32 }, (_, n) =>
    Float32Array.from({ length: 1024 }, (_, i) => (n < 31 ? 1 : 0.5) * Math.sin((Math.PI * i) / 512)));
  const node = new AnalogOscillatorNode(context, { periodicWave: { cycles }, position: 1 });
  node.connect(context.destination);
  node.start();
  return { peak: Math.max(...(await context.startRendering()).getChannelData(0)).toFixed(2), ...seen };
};`;

for (const entry of ['/index.js', '/oscillator.js']) {
  for (const [who, headers] of [
    ['a Worker', {}],
    ['the page', { 'content-security-policy': "worker-src 'none'" }],
  ]) {
    test(`${who} sends a long table of ${entry} in slices, for which an offline render waits`, async ({ page }) => {
      const files = { ...filesIn('dist'), 'main.js': LONG, 'index.html': pageFor('/main.js') };
      const server = await serve(files, { headers });
      await page.goto(server.url);
      const result = await page.evaluate((given) => globalThis.play(given), entry).finally(server.close);
      expect(result).toEqual({ peak: '0.50', wholeTables: 0, sendsSlices: who === 'the page' });
    });
  }
}

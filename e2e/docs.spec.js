// Every `js` example in the manual is type-checked against the installed package, and run. So are the recipes for a page
// and for Node.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@playwright/test';
import tonejsMidi from '@tonejs/midi';
import { writeMidi } from 'midi-file';
import { filesIn, installApp, run, tool } from './support/installed-app.mjs';
import { bundle, serve } from './support/serve.mjs';

const PAGES = [
  'README.md',
  ...readdirSync('docs')
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const examplesIn = (language) =>
  PAGES.flatMap((page) =>
    [...readFileSync(page, 'utf8').matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, 'gms'))].map(
      ([, code], i) => ({
        code,
        name: `${page.replaceAll(/\W/g, '-')}-${i + 1}`,
      }),
    ),
  );
const EXAMPLES = examplesIn('js');

/** Gives the example a `context`, or Tone one of its own, and then renders that and gives the peak. */
const runner = ({ name, code }) => `
globalThis.result = (async () => {
  const Tone = ${code.includes('blitloop/tone') ? "await import('tone')" : 'undefined'};
  const context = Tone ? new Tone.OfflineContext(1, 1, 48000) : new OfflineAudioContext(1, 48000, 48000);
  Tone?.setContext(context);
  Object.assign(globalThis, { context, AudioContext: function () { return context; } });
  await import('./${name}.ts');
  const buffer = await (Tone ? context.render() : context.startRendering());
  return buffer.getChannelData(0).reduce((most, value) => Math.max(most, Math.abs(value)), 0);
})();`;

let installed;

test.beforeAll(() => {
  installed = installApp('tarball');
  for (const { name, code } of EXAMPLES) installed.write(`${name}.ts`, `${code}\nexport {};`);
});
test.afterAll(() => installed.remove());

test('the examples type-check', () => {
  expect(EXAMPLES.length).toBeGreaterThan(5);
  installed.write('context.d.ts', 'declare const context: AudioContext;');
  const compilerOptions = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    target: 'es2022',
    module: 'nodenext',
    types: [],
  };
  installed.write('tsconfig.json', JSON.stringify({ compilerOptions }));
  expect(run(installed.folder, tool('tsc'))).toBe('');
});

for (const example of EXAMPLES) {
  test(`${example.name} runs`, async ({ page }) => {
    installed.write('main.js', runner(example));
    const server = await serve(await bundle(join(installed.folder, 'main.js'), { root: installed.folder }));
    await page.goto(server.url);
    const peak = await page.evaluate(() => globalThis.result).finally(server.close);
    expect(peak > 0.01).toBe(/destination/i.test(example.code));
  });
}

test('the classic script plays', async ({ page }) => {
  const files = filesIn(join(installed.folder, 'node_modules/blitloop/dist'), 'blitloop/');
  const server = await serve({ ...files, 'index.html': examplesIn('html')[0].code });
  await page.goto(server.url);
  await page.evaluate(async () => {
    globalThis.ear = (await ready).connect(new AnalyserNode(context));
  });
  const peak = async () => {
    await page.getByRole('button').click();
    return page.evaluate(() => {
      const samples = new Float32Array(2048);
      ear.getFloatTimeDomainData(samples);
      return Math.max(...samples);
    });
  };
  await expect.poll(peak).toBeGreaterThan(0.1);
  server.close();
});

test('the recipes for Node render', () => {
  const song = new tonejsMidi.Midi();
  song.addTrack().addCC({ number: 64, value: 1, time: 0 }).addNote({ midi: 69, time: 0.25, duration: 0.1 });
  installed.write('song.mid', song.toArray());
  const levels = examplesIn('mjs').map(({ code }) => {
    const rms = 'Math.hypot(...rendered.getChannelData(0).subarray(from, from + 9600)) / Math.sqrt(9600)';
    installed.write('recipe.mjs', `${code}for (const from of [0, 36000]) console.log((${rms}).toFixed(2));`);
    return run(installed.folder, process.execPath, 'recipe.mjs').trim().split('\n').map(Number);
  });
  expect(levels).toEqual([
    [0.73, 0.73],
    [0, 0.07],
  ]);
});

test('the recipe for a MIDI file follows its tempo, pan, bend and pedal, and does not clip', () => {
  const event = (deltaTime, type, fields) => ({ deltaTime, type, channel: 2, ...fields });
  const control = (deltaTime, controllerType, value) => event(deltaTime, 'controller', { controllerType, value });
  const chord = (type, channels) =>
    channels.map((channel) => event(0, type, { channel, noteNumber: 69, velocity: 127 }));
  const channels = [0, 1, 2, 3, 4, 5, 6, 7];
  const toAll = (one) => channels.map((channel) => ({ ...one, channel }));
  const tracks = [
    [{ deltaTime: 0, type: 'setTempo', microsecondsPerBeat: 1e6 }],
    [control(0, 10, 0), control(0, 64, 127), event(0, 'pitchBend', { value: -8192 })].flatMap(toAll),
    [...chord('noteOn', channels), control(100, 7, 127), ...chord('noteOff', channels), control(200, 64, 0)],
  ];
  installed.write('song.mid', Uint8Array.from(writeMidi({ header: { format: 1, ticksPerBeat: 100 }, tracks })));
  const report = `
const [left, right] = [0, 1].map((side) => rendered.getChannelData(side).subarray(96000, 144000));
const cycles = left.filter((sample, i) => sample >= 0 && left[i - 1] < 0).length;
console.log(JSON.stringify([rendered.duration, cycles, Math.max(...left), Math.max(...right), rendered.getChannelData(0).at(-1)]));`;
  installed.write('recipe.mjs', examplesIn('mjs')[1].code + report);
  const measured = JSON.parse(run(installed.folder, process.execPath, 'recipe.mjs'));
  expect(measured).toEqual([6, expect.closeTo(392, -0.5), expect.closeTo(0.89, 2), expect.closeTo(0, 5), 0]);
});

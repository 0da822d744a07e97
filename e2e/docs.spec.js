// The manual's examples against the installed package: their types, the tutorial's page, and the recipes that the site
// cannot run. manual.spec.js runs every `js` example.
import { join } from 'node:path';
import { expect, test } from '@playwright/test';
import tonejsMidi from '@tonejs/midi';
import { writeMidi } from 'midi-file';
import { blocksOf, listPages } from '../scripts/docs-pages.ts';
import { chromiumOptions } from './support/browsers.mjs';
import { heard, installEar } from './support/ear.js';
import { filesIn, installApp, run, tool } from './support/installed-app.mjs';
import { serve } from './support/serve.mjs';

const [TUTORIAL, RECIPES] = [{ source: 'docs/tutorial.md' }, { source: 'docs/recipes.md' }];

let installed;

const library = (prefix) => filesIn(join(installed.folder, 'node_modules/blitloop/dist'), prefix);

test.use({ launchOptions: chromiumOptions({ autoplayPolicy: 'document-user-activation-required' }) });
test.beforeAll(() => {
  installed = installApp('tarball');
});
test.afterAll(() => installed.remove());

test('the examples type-check', () => {
  const examples = listPages().flatMap((page) =>
    [...blocksOf(page, 'js'), ...blocksOf(page, 'ts')].map((code, i) => [`${page.file}-${i + 1}.ts`, code]),
  );
  expect(examples.length).toBeGreaterThan(20);
  for (const [name, code] of examples) installed.write(name, code);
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

/** Opens a page, presses its one button, and waits for sound. */
async function expectToPlay(page, files) {
  const server = await serve(files);
  await page.addInitScript(installEar);
  await page.goto(server.url);
  await page.getByRole('button').click();
  await expect.poll(async () => (await heard(page)).peak, { timeout: 20_000, intervals: [50] }).toBeGreaterThan(0.1);
  server.close();
}

test("the tutorial's page plays its first example, and has all that the others import", async ({ page }) => {
  const examples = blocksOf(TUTORIAL, 'js');
  expect(new Set(examples.join().match(/from '.*'/g))).toEqual(new Set(["from 'blitloop'"]));
  const files = { 'index.html': blocksOf(TUTORIAL, 'html')[0], 'example.js': examples[0] };
  await expectToPlay(page, { ...library('node_modules/blitloop/dist/'), ...files });
});

test('the classic script plays', ({ page }) =>
  expectToPlay(page, { ...library('blitloop/'), 'index.html': blocksOf(RECIPES, 'html')[0] }));

test('the recipes for Node render @alone', () => {
  const song = new tonejsMidi.Midi();
  song.addTrack().addCC({ number: 64, value: 1, time: 0 }).addNote({ midi: 69, time: 0.25, duration: 0.1 });
  installed.write('song.mid', song.toArray());
  const levels = blocksOf(RECIPES, 'mjs').map((code) => {
    const rms = 'Math.hypot(...rendered.getChannelData(0).subarray(from, from + 9600)) / Math.sqrt(9600)';
    installed.write('recipe.mjs', `${code}for (const from of [0, 36000]) console.log((${rms}).toFixed(2));`);
    return run(installed.folder, process.execPath, 'recipe.mjs').trim().split('\n').map(Number);
  });
  expect(levels).toEqual([
    [0.73, 0.73],
    [0, 0.07],
  ]);
});

test('the recipe for a MIDI file follows its tempo, pan, bend and pedal, and does not clip @alone', () => {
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
  installed.write('recipe.mjs', blocksOf(RECIPES, 'mjs')[1] + report);
  const measured = JSON.parse(run(installed.folder, process.execPath, 'recipe.mjs'));
  expect(measured).toEqual([6, expect.closeTo(392, -0.5), expect.closeTo(0.89, 2), expect.closeTo(0, 5), 0]);
});

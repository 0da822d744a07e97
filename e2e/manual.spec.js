// The manual on the built site, in a folder of its host, under the autoplay policy that users have.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { AxeBuilder } from '@axe-core/playwright';
import { createServer } from 'vite';
import { blocksOf, listPages } from '../scripts/docs-pages.ts';
import { chromiumOptions } from './support/browsers.mjs';
import { expect, test } from './support/demo.js';
import { heard, installEar } from './support/ear.js';
import { filesIn, run } from './support/installed-app.mjs';
import { tableWav } from './support/table-file.js';

const PAGES = listPages();
const MANIFEST = JSON.parse(readFileSync('package.json', 'utf8'));
const TARBALL = `blitloop-${MANIFEST.version}.tgz`;
const OFTEN = { intervals: [30] };

test.use({ launchOptions: chromiumOptions({ autoplayPolicy: 'document-user-activation-required' }) });

/** Opens a page of the manual, and gives its examples. */
async function open(page, site, file) {
  await page.addInitScript(installEar);
  await page.goto(new URL(`docs/${file}`, site).href);
  return page.locator('.block', { has: page.getByRole('button', { name: 'Run' }) }).all();
}

const press = (block, name) => block.getByRole('button', { name }).click();
const expectSound = (page) => expect.poll(async () => (await heard(page)).peak, OFTEN).toBeGreaterThan(0.01);
const expectContexts = (page, count) => expect.poll(async () => (await heard(page)).contexts, OFTEN).toBe(count);
const rewrite = (block, code) => block.locator('code').evaluate((own, text) => own.replaceChildren(text), code);

for (const source of PAGES.filter((each) => blocksOf(each, 'js').length > 0)) {
  test(`each example of ${source.source} runs as printed, and stops`, async ({ page, site }) => {
    const blocks = await open(page, site, source.file);
    const examples = blocksOf(source, 'js');
    expect(await page.locator('[data-runs] code').allTextContents()).toEqual(examples);
    for (const [i, code] of examples.entries()) {
      const block = blocks[i];
      await press(block, 'Run');
      await expect(block.getByRole('status')).toHaveText(/destination/i.test(code) ? 'Running' : 'Done');
      if (code.includes("type: 'file'")) {
        const file = { name: 'table.wav', mimeType: 'audio/wav', buffer: tableWav([2, 4]) };
        await block.locator('iframe:visible').contentFrame().getByLabel('A wavetable').setInputFiles(file);
      }
      if (/destination/i.test(code)) await expectSound(page);
      if (code.includes('console.log')) await expect(block.getByRole('log')).toContainText(/\d/);
      await expect(block.getByRole('log')).not.toContainText(/blitloop|Error|NaN/);
      await press(block, 'Stop');
      await expectContexts(page, 0);
    }
  });
}

test('an example stops the one before, with its timers and its Transport', async ({ page, site }) => {
  const [first, second] = await open(page, site, 'tutorial.html');
  await rewrite(
    first,
    `import * as Tone from 'tone';
    top.calls = { timer: 0, transport: 0 };
    new Tone.Oscillator().toDestination().start();
    setInterval(() => top.calls.timer++, 10);
    Tone.getTransport().scheduleRepeat(() => top.calls.transport++, 0.01);
    Tone.getTransport().start();`,
  );
  await press(first, 'Run');
  await page.waitForFunction(() => globalThis.calls?.timer > 0 && calls.transport > 0);
  await press(second, 'Run');
  await expect(first.locator('iframe')).toHaveCount(1);
  const calls = await page.evaluate(() => globalThis.calls);
  await page.waitForFunction(() => records[1]?.context.currentTime > 0.5);
  await expectContexts(page, 1);
  expect(await page.evaluate(() => globalThis.calls)).toEqual(calls);
  await expect(first.getByRole('button', { name: 'Stop' })).toBeDisabled();
});

test('an error stops the example, and is shown as text', async ({ page, site }) => {
  const [block] = await open(page, site, 'index.html');
  const playing = blocksOf(PAGES[0], 'js')[0];
  for (const [code, message] of [
    [`${playing}\nnew AnalogOscillatorNode(context, { type: '<img src=x>' });`, /TypeError.*<img src=x>/],
    [`${playing}\nsetTimeout(() => { throw new RangeError('late'); }, 50);`, 'RangeError: late'],
    [`${playing}\nPromise.reject(new Error('lost'));`, 'Error: lost'],
    ['const = 1;', /SyntaxError/],
  ]) {
    await rewrite(block, code);
    await press(block, 'Run');
    await expect(block.getByRole('log')).toHaveText(message);
    await expectContexts(page, 0);
  }
});

test('the keyboard runs, stops and copies an example, whose scope and spectrum move', async ({ page, site }) => {
  await page.context().grantPermissions(['clipboard-read', 'clipboard-write']);
  const [block] = await open(page, site, 'index.html');
  const keys = async (...names) => {
    for (const name of names) await page.keyboard.press(name);
  };
  await block.getByRole('button', { name: 'Run' }).focus();
  await keys('Enter');
  await expectSound(page);
  /** The height in pixels of the amber trace. Silence is a flat line. */
  const traceHeight = (canvas) => {
    const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
    const isAmber = (i) => data[i] > 240 && data[i + 2] < 90 && data[i + 3] > 150;
    const [top, bottom] = ['findIndex', 'findLastIndex'].map((find) => data[find]((_, i) => i % 4 === 0 && isAmber(i)));
    return (bottom - top) / 4 / canvas.width;
  };
  for (const name of ['The waveform', 'The spectrum'])
    await expect.poll(() => block.getByRole('img', { name }).evaluate(traceHeight), OFTEN).toBeGreaterThan(30);
  await keys('Tab', 'Enter');
  await expectContexts(page, 0);
  await keys('Enter');
  await expectSound(page);
  await keys('Escape', 'Tab', 'Enter');
  await expectContexts(page, 0);
  await expect(block.getByRole('button', { name: 'Copied' })).toBeVisible();
  expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(`${blocksOf(PAGES[0], 'js')[0]}\n`);
});

test('every link and figure leads somewhere in the site, and no page is wider than a phone', async ({ page, site }) => {
  await page.setViewportSize({ width: 360, height: 740 });
  const [targets, found] = [new Set(), new Set()];
  for (const { file } of PAGES) {
    await page.goto(new URL(`docs/${file}`, site).href);
    const { links, ids, width } = await page.evaluate(() => ({
      links: [...document.querySelectorAll('a, img')].map(({ href, src }) => href ?? src),
      ids: [...document.querySelectorAll('[id]')].map(({ id }) => `${location.href}#${id}`),
      width: document.documentElement.scrollWidth,
    }));
    expect(width, file).toBeLessThanOrEqual(360);
    for (const link of links) if (link.startsWith(new URL(site).origin)) targets.add(link);
    for (const id of ids) found.add(id);
  }
  expect(targets.size).toBeGreaterThan(100);
  for (const link of targets)
    expect.soft(link.includes('#') ? found.has(link) : (await page.request.get(link)).ok(), link).toBe(true);
});

async function expectNoViolations(page) {
  const { violations } = await new AxeBuilder({ page }).setLegacyMode().options({ iframes: false }).analyze();
  expect(violations.map(({ id, nodes }) => `${page.url()} ${id}: ${nodes[0].html}`)).toEqual([]);
}

test('axe finds no fault beside a running example, on a laptop or a phone', async ({ page, site }) => {
  await page.setViewportSize({ width: 1366, height: 650 });
  await press((await open(page, site, 'index.html'))[0], 'Run');
  await expectSound(page);
  await expect(page.getByRole('navigation').getByRole('link', { name: 'Limits' })).toBeVisible();
  await expectNoViolations(page);
  await page.setViewportSize({ width: 360, height: 740 });
  await expect(page.getByRole('navigation').getByRole('link')).toHaveCount(0);
  await page.getByText('Contents').click();
  await expectNoViolations(page);
});

test('axe finds no fault in any page @others', async ({ page, site }) => {
  for (const { file } of PAGES) {
    await page.goto(new URL(`docs/${file}`, site).href);
    await expectNoViolations(page);
  }
});

/** Installs the tarball at the root of a site. It must hold all that the checkout's own package would. */
async function expectWholePackage(request, site, folder) {
  mkdirSync(folder, { recursive: true });
  writeFileSync(`${folder}/package.json`, '{}');
  writeFileSync(`${folder}/${TARBALL}`, await (await request.get(new URL(TARBALL, site).href)).body());
  run(folder, 'npm', 'install', '--offline', TARBALL);
  const { 'package.json': manifest, ...files } = filesIn(`${folder}/node_modules/blitloop`);
  const expected = Object.assign({}, ...MANIFEST.files.map((name) => filesIn(name, `${name}/`)));
  for (const name of ['README.md', 'LICENSE']) expected[name] = readFileSync(name);
  expect(Object.keys(files).sort()).toEqual(Object.keys(expected).sort());
  expect(Object.keys(files).filter((name) => !files[name].equals(expected[name]))).toEqual([]);
  expect({ ...JSON.parse(manifest), scripts: MANIFEST.scripts }).toEqual(MANIFEST);
}

test('the site offers the whole package', ({ request, site }, { outputDir }) =>
  expectWholePackage(request, site, outputDir));

test('the dev server has the manual and the package too @others', async ({ page, request }, { outputDir }) => {
  const cacheDir = `${outputDir}/cache`;
  const server = await createServer({ logLevel: 'error', cacheDir, server: { host: '127.0.0.1', port: 0 } });
  try {
    const [site] = (await server.listen()).resolvedUrls.local;
    await expectWholePackage(request, site, `${outputDir}/app`);
    await press((await open(page, site, ''))[0], 'Run');
    await expectSound(page);
  } finally {
    await server.close();
  }
});

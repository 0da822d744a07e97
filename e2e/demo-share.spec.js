import { readFileSync } from 'node:fs';
import { expect, test } from './support/demo.js';
import { filesIn } from './support/installed-app.mjs';
import { serve } from './support/serve.mjs';
import { dropFile, tableWav } from './support/table-file.js';

/** The links of the first release's presets, each with the code that it exported for them. */
const RELEASED = JSON.parse(readFileSync('demo/share/link-v1-presets.fixture.json', 'utf8'));

/**
 * That release's carrier heard its modulator 23 frames late. A link keeps the timbre that this gave, but today's nodes
 * are on time, so its code needs a delay to sound as it did.
 */
const withReleasedLag = (code) =>
  code.replace(
    'modulator.connect(new GainNode',
    'modulator.connect(new DelayNode(context, { delayTime: 23 / 48000 })).connect(new GainNode',
  );

/** Runs in a page. It gives the largest gap in dB between a WAV and what a module plays, over octaves and time. */
async function distance([wav, code]) {
  const offline = (channels) => new OfflineAudioContext(channels, 2 * 48000, 48000);
  async function levelsOf(buffer) {
    const bands = [125, 250, 500, 1000, 2000, 4000, 8000];
    const context = offline(bands.length);
    const source = new AudioBufferSourceNode(context, { buffer });
    const merger = new ChannelMergerNode(context, { numberOfInputs: bands.length });
    for (const [i, frequency] of bands.entries()) {
      source.connect(new BiquadFilterNode(context, { type: 'bandpass', frequency, Q: 2 })).connect(merger, 0, i);
    }
    merger.connect(context.destination);
    source.start();
    const split = await context.startRendering();
    const level = (x) => 10 * Math.log10(x.reduce((sum, value) => sum + value * value, 0));
    return bands.flatMap((_, i) =>
      [0, 1, 2, 3].map((part) => level(split.getChannelData(i).subarray(part * 24000, (part + 1) * 24000))),
    );
  }
  const context = offline(2);
  await (await import(URL.createObjectURL(new Blob([code], { type: 'text/javascript' })))).play(context);
  const rendered = await context.startRendering();
  // The WAV is turned down where it would clip.
  const peak = [0, 1].reduce(
    (most, side) => rendered.getChannelData(side).reduce((top, x) => Math.max(top, Math.abs(x)), most),
    1,
  );
  const played = (await levelsOf(rendered)).map((db) => db - 20 * Math.log10(peak));
  const saved = await levelsOf(
    await offline(2).decodeAudioData(Uint8Array.from(atob(wav), (c) => c.charCodeAt(0)).buffer),
  );
  const floor = Math.max(...played) - 40;
  return floor > -50
    ? Math.max(...played.map((db, i) => Math.abs(Math.max(floor, db) - Math.max(floor, saved[i]))))
    : Number.NaN;
}

test('old links sound as they did, and exported code sounds like the WAV @others', async ({ page, browser, demo }) => {
  const importMap = `<script type="importmap">{ "imports": { "blitloop": "/index.js" } }</script>`;
  const server = await serve({ ...filesIn('dist'), 'index.html': importMap });
  // A tab beside the demo's would put it in the background, where it is slowed down.
  const runner = await browser.newPage();
  await runner.goto(server.url);

  // The lag of a version-1 link's FM varied with the sample rate.
  await page.addInitScript(() => {
    globalThis.AudioContext = new Proxy(AudioContext, { construct: (Native) => new Native({ sampleRate: 48000 }) });
  });
  await demo.open();

  async function check(name, code) {
    const wav = (await demo.download('Save WAV')).toString('base64');
    expect
      .soft(await runner.evaluate(distance, [wav, code ?? (await page.locator('#code').inputValue())]), name)
      .toBeLessThan(0.5);
  }

  try {
    for (const { name, link, code } of RELEASED) {
      const before = await page.locator('#link').inputValue();
      await page.goto(`${demo.url}#${link}`);
      await expect(page.locator('#link')).not.toHaveValue(before);
      await check(name, withReleasedLag(code.join('\n')));
    }
    for (const name of ['Steel string', 'Tine piano', 'Wind', 'Ladder bass', 'Talking lead', 'Pulsing pad']) {
      await demo.preset(name);
      await check(name);
    }
    await dropFile(page.locator('blitloop-panel'), 'wide.scl', Buffer.from('wide\n1\n150.\n'));
    await expect(page.locator('#code')).toHaveValue(/tuning: { cents: \[150\], root: 60 }/);
    await check('a scale');
    await demo.button('Play it on the keys').click();
    await check('a designed kernel');
  } finally {
    await runner.close();
    server.close();
  }
});

test('carries the patch in the link, the clipboard and the address, and through a chat program', async ({
  page,
  context,
  demo,
}) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  await demo.preset('Sync lead');
  await demo.button('Copy link').click();
  await expect(page.locator('#share-status')).toHaveText('The link is copied.');
  const link = await page.evaluate(() => navigator.clipboard.readText());
  await expect(page).toHaveURL(link);
  await demo.open(`${link.replaceAll('&', '&amp;')}).`);
  await expect(demo.presets).toHaveValue('Sync lead');

  for (const [broken, word] of [
    [link.slice(0, -40), 'damaged'],
    [link.replace('v=2', 'v=3'), 'newer'],
    [`${demo.url}#%E0%A4%A<b>`, 'damaged'],
  ]) {
    await page.goto(broken);
    await expect(page.getByRole('alert')).toContainText(word);
    await expect(demo.presets).toHaveValue('Sync lead');
    await demo.button('Dismiss').click();
  }
});

test('undoes an edit, and keeps patches in the browser and as files', async ({ page, demo }) => {
  const cutoff = page.getByLabel('Filter Cutoff');
  await cutoff.press('Home');
  await page.keyboard.press('Control+z');
  await expect(cutoff).toHaveAttribute('aria-valuetext', '1.5 kHz');
  await demo.button('Redo').click();
  await page.getByLabel('Patch name').pressSequentially('<b>dark</b>');
  expect((await demo.hear()).peak).toBe(0);
  await demo.button('Save').click();
  const saved = await demo.download('Save file');

  await demo.open();
  await page.getByLabel('Patch name').fill('<b>dark</b>');
  await demo.button('Save').click();
  await expect(page.locator('#saved option')).toHaveText(['Saved patches…', '<b>dark</b>', '<b>dark</b> 2']);
  await page.getByLabel('Saved patches').selectOption('<b>dark</b>');
  await expect(cutoff).toHaveAttribute('aria-valuetext', '20 Hz');
  await demo.button('Delete').click();
  await expect(page.locator('#saved option')).toHaveCount(2);

  // An edit is saved over its own patch, and another preset is not.
  await demo.button('Save').click();
  await cutoff.press('End');
  await demo.button('Save').click();
  await expect(page.locator('#saved option')).toHaveCount(3);
  await demo.preset('Supersaw');
  await demo.button('Save').click();
  await expect(page.locator('#saved option')).toHaveCount(4);

  const load = (buffer) =>
    page.getByLabel('Open file').setInputFiles({ name: 'a.json', mimeType: 'text/plain', buffer });
  await load(saved.subarray(0, 200));
  await expect(page.getByRole('alert')).toContainText('a cannot be opened. A saved patch must be JSON');
  await expect(demo.presets).toHaveValue('Supersaw');
  await load(Buffer.from(`\ufeff${saved}`, 'utf16le'));
  await expect(cutoff).toHaveAttribute('aria-valuetext', '20 Hz');
});

test('offers the package, and Tone.js code or what stands in its way', async ({ page, demo }) => {
  const file = `blitloop-${JSON.parse(readFileSync('package.json')).version}.tgz`;
  await expect(page.getByRole('link', { name: file })).toHaveAttribute('href', file);
  expect((await page.request.get(new URL(file, demo.url).href)).ok()).toBe(true);
  await expect(page.locator('#install')).toHaveText(`npm install ${new URL(file, demo.url)}`);
  await demo.button('Tone.js').click();
  await expect(page.locator('#code')).toHaveValue(/^import { AnalogPolySynth } from 'blitloop\/tone'/);
  await demo.presets.selectOption('Trance pluck');
  await expect(page.locator('#code')).toHaveValue(/no Tone.js code.*slope of 24 dB/s);
  await expect(demo.button('Copy code')).toBeDisabled();
  await demo.button('Web Audio').click();
  await expect(page.locator('#code')).toHaveValue(/slope: 24/);
  await expect(demo.button('Copy code')).toBeEnabled();
});

test('serves the manual and the plugin beside itself', async ({ page, demo }) => {
  expect((await page.request.get(new URL('wam/descriptor.json', demo.url).href)).ok()).toBe(true);
  const manual = await page.context().newPage();
  await manual.goto(await page.getByRole('link', { name: 'Docs' }).evaluate(({ href }) => href));
  await manual.getByRole('link', { name: 'Tutorial' }).first().click();
  await expect(manual.locator('h1')).toHaveText('Tutorial');
});

test('plays a dropped wavetable, and carries it in a file, and in a link or says that it cannot', async ({
  page,
  demo,
}) => {
  const [panel, caption] = [page.locator('blitloop-panel'), page.locator('blitloop-panel figcaption')];
  await demo.preset('Pure saw');
  await dropFile(panel, 'small.wav', tableWav([2, 4]));
  await expect(caption).toContainText('small.wav: 2 cycles');
  await expect(page.locator('#code')).toHaveValue(/fetch\('.\/small.wav'\)/);
  await demo.open(await page.locator('#link').inputValue());
  await demo.button('Table').click();
  await expect(caption).toContainText('small.wav: 2 cycles');
  await page.keyboard.down('a');
  await demo.sounds();
  await demo.listenFor(0.3);
  const [note] = (await demo.hear()).notes;
  await page.getByLabel('Wavetable Position', { exact: true }).press('End');
  await demo.plays(note + 12);
  await page.keyboard.up('a');

  await dropFile(panel, 'large.wav', tableWav(Array.from({ length: 256 }, (_, i) => i + 1)));
  await expect(page.locator('#link-status')).toContainText('leaves out your wavetable');
  const buffer = await demo.download('Save file');
  await demo.open(await page.locator('#link').inputValue());
  await expect(page.getByRole('alert')).toContainText('without its wavetable');
  await page.getByLabel('Open file').setInputFiles({ name: 'a.json', mimeType: 'text/plain', buffer });
  await expect(caption).toContainText('large.wav: 256 cycles');
});

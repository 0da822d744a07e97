// The built plugin, loaded by its URL from another origin into a host that is made on the SDK.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test } from '@playwright/test';
import { filesIn } from './support/installed-app.mjs';
import { bundle, serve } from './support/serve.mjs';
import { dropFile, tableWav } from './support/table-file.js';

const midi = (time, ...bytes) => ({ type: 'wam-midi', time, data: { bytes } });
const automation = (time, id, value) => ({ type: 'wam-automation', time, data: { id, value } });
let host;
let shelf;

test.beforeAll(async () => {
  host = await serve(await bundle(fileURLToPath(new URL('support/host-page.js', import.meta.url))));
  shelf = await serve(filesIn('dist/wam'), { headers: { 'access-control-allow-origin': '*' } });
});
test.afterAll(() => [host, shelf].map((server) => server.close()));

/** Opens a live host, with two of the plugin's panels in its page. */
async function open(page, score) {
  await page.goto(host.url);
  await page.evaluate(
    async ([url, events]) => {
      const context = new AudioContext();
      await context.suspend();
      Object.assign(globalThis, await openHost(context, url, undefined, events));
      document.body.append(await plugin.createGui(), await plugin.createGui());
      await context.resume();
    },
    [`${shelf.url}index.js`, score],
  );
  return [0, 1].map((i) => page.locator('blitloop-panel').nth(i));
}

const stateOf = (page) => page.evaluate(() => plugin.audioNode.getState());
const reads = (panel, name, text) =>
  expect(panel.getByLabel(name, { exact: true })).toHaveAttribute('aria-valuetext', text);

/** Runs in the page. It names the menus that are narrower than their longest choice needs. */
const clippedMenus = (menus) =>
  menus.flatMap((menu) => {
    const copy = menu.parentNode.appendChild(menu.cloneNode(true));
    Object.assign(copy.style, { position: 'fixed', width: 'max-content' });
    const needed = copy.offsetWidth;
    copy.remove();
    return needed > menu.offsetWidth ? [`${menu.ariaLabel}: ${menu.offsetWidth} of ${needed}`] : [];
  });

test('the folder holds one module, its descriptor and its thumbnail', () => {
  const files = filesIn('dist/wam');
  const { thumbnail, version } = JSON.parse(files['descriptor.json']);
  expect(Object.keys(files).sort()).toEqual(['descriptor.json', 'index.js', thumbnail]);
  expect(version).toBe(JSON.parse(readFileSync('package.json')).version);
});

test('a sequencer plays it through an effect, and what is saved exports the same sound', async ({ page }) => {
  const panels = await open(page, [
    automation(0.1, 'type', 2.9),
    automation(0.1, 'output', 0),
    midi(0.2, 0x90, 69, 127),
  ]);
  const peak = () =>
    page.evaluate(() => {
      const samples = new Float32Array(2048);
      analyser.getFloatTimeDomainData(samples);
      return Math.max(...samples);
    });
  // The synth's headroom, its sustain level and the effect.
  const level = 0.25 * 0.8 * 0.5;
  await expect.poll(peak).toBeCloseTo(level, 3);
  for (const panel of panels) await reads(panel, 'Voice Output', '0 dB');

  const saved = JSON.stringify(await stateOf(page));
  const exported = await page.evaluate(
    async ([url, json, score]) => {
      const context = new OfflineAudioContext(2, 48000, 48000);
      await (await openHost(context, url, undefined, score)).plugin.audioNode.setState(JSON.parse(json));
      const x = (await context.startRendering()).getChannelData(1);
      return [
        x.findIndex((value) => Math.abs(value) > 1e-9),
        Math.max(...x.subarray(20000, 24000)),
        Math.max(...x.subarray(40000)),
      ];
    },
    [`${shelf.url}index.js`, saved, [midi(0.1, 0x90, 69, 127), midi(0.6, 0x80, 69, 0)]],
  );
  expect(exported).toEqual([4801, expect.closeTo(level, 3), 0]);

  await expect(page.evaluate(() => plugin.audioNode.setState({ version: 2, parameters: {} }))).rejects.toThrow(/newer/);
  expect(JSON.stringify(await stateOf(page))).toBe(saved);
  await page.evaluate(() => plugin.audioNode.destroy());
  await expect.poll(peak).toBe(0);
});

test('the panel fits a rack, and works by mouse, touch and keyboard', async ({ page }) => {
  const [panel, other] = await open(page, []);
  for (const name of ['Engine', 'Table', 'Routes', 'Time & tuning', 'Sound']) {
    await panel.getByRole('button', { name, exact: true }).click();
    const { width, height } = await panel.boundingBox();
    expect([width, height <= 450], name).toEqual([840, true]);
    expect(await panel.locator('select:visible').evaluateAll(clippedMenus), name).toEqual([]);
  }
  const knob = panel.locator('.knob', { hasText: 'Cutoff' });
  await expect(knob).toHaveClass(/dim/);
  await panel.getByLabel('Filter Cutoff').press('End');
  await expect(knob).not.toHaveClass(/dim/);
  await expect(panel.locator('.help')).toContainText('at which the filter acts');
  expect((await stateOf(page)).parameters).toMatchObject({ filter: 'lowpass', cutoff: 20000 });

  for (const key of ['ArrowDown', 'Shift+ArrowDown']) await panel.getByLabel('Oscillator Level').press(key);
  await reads(other, 'Oscillator Level', '98.9%');
  const face = panel.locator('.knob', { hasText: 'Tune' }).first().locator('.face');
  const { x, y } = await face.boundingBox();
  await page.mouse.move(x + 20, y + 20);
  await page.mouse.down();
  await page.mouse.move(x + 20, y - 25);
  await page.keyboard.down('Shift');
  await page.mouse.move(x + 65, y - 25);
  await page.mouse.up();
  await page.keyboard.up('Shift');
  await reads(other, 'Oscillator Tune', '1320 ct');
  await face.dblclick();
  const devtools = await page.context().newCDPSession(page);
  for (const [type, offset] of [['touchStart', 20], ['touchMove', 65], ['touchEnd']])
    await devtools.send('Input.dispatchTouchEvent', {
      type,
      touchPoints: offset ? [{ x: x + offset, y: y + 20 }] : [],
    });
  await reads(other, 'Oscillator Tune', '1200 ct');

  await panel.getByLabel('Preset', { exact: true }).selectOption('Supersaw');
  await expect(other.getByLabel('Preset', { exact: true })).toHaveValue('Supersaw');
  expect((await stateOf(page)).parameters).toMatchObject({ count: 7, detune: 0 });
});

test('the graphs are dragged by mouse and touch, and follow the knobs and the presets', async ({ page }) => {
  const [panel, other] = await open(page, []);
  const handleOf = (own, name, i) => own.getByRole('img', { name }).locator('.handle').nth(i);
  const centreOf = async (handle) => {
    const { x, y, width, height } = await handle.boundingBox();
    return { x: x + width / 2, y: y + height / 2 };
  };
  const near = ({ x, y }) => ({ x: expect.closeTo(x, 0), y: expect.closeTo(y, 0) });

  const cutoff = handleOf(panel, "The filter's curve", 0);
  const from = await centreOf(cutoff);
  await page.mouse.move(from.x, from.y);
  await page.mouse.down();
  await page.mouse.move(from.x - 60, from.y - 15, { steps: 3 });
  await page.mouse.up();
  await page.mouse.move(from.x, from.y);
  await expect.poll(() => centreOf(cutoff)).toEqual(near({ x: from.x - 60, y: from.y - 15 }));
  const { parameters } = await stateOf(page);
  expect([parameters.filter, parameters.cutoff < 1000, parameters.resonance > 5]).toEqual(['lowpass', true, true]);
  await reads(other, 'Filter Cutoff', `${parameters.cutoff} Hz`);
  await page.mouse.dblclick(from.x - 60, from.y - 15);
  await reads(other, 'Filter Cutoff', '2 kHz');

  const decay = handleOf(panel, 'The amp envelope', 1);
  const start = await centreOf(decay);
  const devtools = await page.context().newCDPSession(page);
  const touch = (type, ...touchPoints) => devtools.send('Input.dispatchTouchEvent', { type, touchPoints });
  await touch('touchStart', start);
  for (const step of [10, 20, 23]) await touch('touchMove', { x: start.x + step, y: start.y + step });
  await touch('touchEnd');
  await reads(other, 'Amp envelope Sustain', '30%');
  await expect.poll(() => centreOf(decay)).toEqual(near({ x: start.x + 23, y: start.y + 23 }));

  await panel.getByLabel('Amp envelope Sustain').press('End');
  await expect.poll(() => centreOf(decay)).toEqual(near({ x: start.x + 23, y: start.y - 9.2 }));
  await panel.getByLabel('Preset', { exact: true }).selectOption('Pure saw');
  await expect.poll(() => centreOf(decay)).toEqual(near(start));
});

test('moves on the panel reach listeners as automation, and a preset keeps the setup', async ({ page }) => {
  const [panel] = await open(page, []);
  await page.evaluate(() => {
    globalThis.moves = [];
    plugin.audioNode.addEventListener('wam-automation', ({ detail }) =>
      moves.push([detail.data.id, detail.data.value]),
    );
    return plugin.audioNode.setParameterValues({ mpe: { value: 1 }, bendRange: { value: 12 } });
  });
  await panel.getByLabel('Filter Shift').press('End');
  expect(await page.evaluate(() => moves)).toEqual([
    ['filter', 1],
    ['cutoffShift', 8],
  ]);
  await panel.getByLabel('Preset', { exact: true }).selectOption('Supersaw');
  await expect(panel.getByLabel('Preset', { exact: true })).toHaveValue('Supersaw');
  expect(await page.evaluate(() => moves)).toContainEqual(['count', 7]);
  expect((await stateOf(page)).parameters).toMatchObject({ mpe: 'on', bendRange: 12 });
  await page.evaluate((event) => plugin.audioNode.scheduleEvents(event), midi(undefined, 0xc0, 2));
  await expect(panel.getByLabel('Preset', { exact: true })).toHaveValue('Acid bass');
});

for (const width of [860, 390]) {
  test(`the panel keeps within a window of ${width} pixels`, async ({ page }) => {
    await page.setViewportSize({ width, height: 700 });
    const [panel] = await open(page, []);
    for (const name of ['Engine', 'Table', 'Routes', 'Time & tuning', 'Sound']) {
      await panel.getByRole('button', { name, exact: true }).click();
      const edges = await panel
        .locator('.module, .knob, select, button')
        .evaluateAll((all) => all.map((each) => each.getBoundingClientRect().right));
      expect(Math.max(...edges), name).toBeLessThan(width);
      expect(await page.evaluate(() => document.documentElement.scrollWidth), name).toBeLessThanOrEqual(width);
    }
  });
}

test('a finger that scrolls across a knob does not turn it', async ({ page }) => {
  await page.setViewportSize({ width: 390, height: 700 });
  const [panel] = await open(page, []);
  const before = await stateOf(page);
  const { x, y } = await panel.locator('.knob', { hasText: 'Cutoff' }).first().locator('.face').boundingBox();
  const devtools = await page.context().newCDPSession(page);
  const touch = (type, ...touchPoints) => devtools.send('Input.dispatchTouchEvent', { type, touchPoints });
  await touch('touchStart', { x: x + 20, y: y + 20 });
  for (let step = 1; step <= 20; step++) await touch('touchMove', { x: x + 20 + 2 * step, y: y + 20 - 6 * step });
  await touch('touchEnd');
  await expect.poll(() => page.evaluate(() => scrollY)).toBeGreaterThan(50);
  expect(await stateOf(page)).toEqual(before);
});

test('a dropped file plays, is drawn as it moves, and is in the state; a bad one changes nothing', async ({ page }) => {
  const [panel, other] = await open(page, [automation(0, 'sustain', 1), midi(0, 0x90, 69, 127)]);
  const partial = () =>
    page.evaluate(() => {
      analyser.smoothingTimeConstant = 0;
      const levels = new Float32Array(analyser.frequencyBinCount);
      analyser.getFloatFrequencyData(levels);
      return Math.round((levels.indexOf(Math.max(...levels)) * analyser.context.sampleRate) / analyser.fftSize / 440);
    });
  await expect.poll(partial).toBe(1);
  await dropFile(panel, '<b>two</b>.wav', tableWav([2, 5]));
  await expect(panel.locator('figcaption')).toHaveText('<b>two</b>.wav: 2 cycles of 2048 samples');
  await expect.poll(partial).toBe(2);
  await page.evaluate(
    (events) => plugin.audioNode.scheduleEvents(...events),
    [
      automation(0, 'route1From', 8),
      automation(0, 'route1To', 12),
      automation(0, 'route1Amount', 1),
      midi(undefined, 0x90, 69, 127),
      midi(undefined, 0xb0, 1, 127),
    ],
  );
  await expect.poll(partial).toBe(5);
  await expect(panel.getByRole('img')).toHaveAccessibleName('The wavetable, at 100%');

  const saved = await stateOf(page);
  expect(saved.wavetable).toMatchObject({ name: '<b>two</b>.wav', cycleCount: 2, encoding: 'int16' });
  const buffer = Buffer.from('<html>This is no sound.</html>');
  await panel.getByLabel('Wavetable file').setInputFiles({ name: '<i>.wav', mimeType: 'audio/wav', buffer });
  await expect(panel.getByRole('status')).toContainText(/^<i>.wav cannot be read. .*WAV/);
  expect(await stateOf(page)).toEqual(saved);

  await dropFile(panel, 'four.wav', tableWav([2, 5]));
  await expect(panel.getByRole('status')).toContainText('holds four.wav');
  await panel.getByLabel('Cycle length').fill('1024');
  await panel.getByLabel('Cycle length').press('Enter');
  await expect(other.locator('figcaption')).toHaveText('four.wav: 4 cycles of 1024 samples');
  await panel.getByRole('button', { name: 'Remove' }).click();
  await expect(panel.locator('figcaption')).toContainText('sine-to-saw');
  expect((await stateOf(page)).wavetable).toBeUndefined();
  await expect.poll(partial).toBe(1);
  await page.evaluate((state) => plugin.audioNode.setState(state), saved);
  await expect.poll(partial).toBe(5);
});

test('a dropped scale retunes the keys, outlasts presets and is in the state; a bad one changes nothing', async ({
  page,
}) => {
  const [panel, other] = await open(page, []);
  const strike = () => page.evaluate((event) => plugin.audioNode.scheduleEvents(event), midi(undefined, 0x90, 61, 127));
  const key = () =>
    page.evaluate(() => {
      analyser.smoothingTimeConstant = 0;
      const levels = new Float32Array(analyser.frequencyBinCount);
      analyser.getFloatFrequencyData(levels);
      const hertz = (levels.indexOf(Math.max(...levels)) * analyser.context.sampleRate) / analyser.fftSize;
      return Math.round(69 + 12 * Math.log2(hertz / 440));
    });
  await dropFile(panel, '<b>wide</b>.SCL', Buffer.from('! wide\r\n\r\n 2\r\n 4/1 two octaves\r\n 3600.\r\n'));
  await expect(panel.getByRole('status')).toHaveText('The keys play <b>wide</b>.SCL.');
  await expect(panel.getByRole('listitem')).toHaveText(['C40 ct', 'C♯42400 ct', 'D43600 ct']);
  await panel.getByLabel('Preset', { exact: true }).selectOption('Supersaw');
  await page.evaluate((event) => plugin.audioNode.scheduleEvents(event), midi(undefined, 0xc0, 4));
  await expect(other.getByLabel('Preset', { exact: true })).toHaveValue('Pure saw');
  await strike();
  await expect.poll(key).toBe(84);

  const saved = await stateOf(page);
  expect(saved.tuning).toMatchObject({ name: '<b>wide</b>.SCL', cents: [2400, 3600] });
  const buffer = Buffer.from('bad\n2\n100.\nfifth\n');
  await panel.getByLabel('Scale file').setInputFiles({ name: '<i>.scl', mimeType: 'text/plain', buffer });
  await expect(panel.getByRole('status')).toContainText(/^<i>.scl cannot be read. .*line 4/i);
  expect(await stateOf(page)).toEqual(saved);
  await panel.getByRole('button', { name: 'Remove' }).click();
  expect((await stateOf(page)).tuning).toBeUndefined();
  await page.evaluate((state) => plugin.audioNode.setState(state), saved);
  await panel.getByLabel('Scale Root').press('Shift+ArrowUp');
  await reads(other, 'Scale Root', 'C♯4');
  expect((await stateOf(page)).tuning).toEqual(saved.tuning);
});

test("the ladder's knobs take the places of Q and Slope, and the host's tempo that of the knob", async ({ page }) => {
  const [panel] = await open(page, [{ type: 'wam-transport', time: 0, data: { tempo: 93, playing: false } }]);
  const controls = panel.getByRole('group', { name: 'Filter', exact: true }).locator('.knob:visible, .menu:visible');
  await expect(controls).toContainText(['Cutoff', 'Q', 'Amount', 'Track', 'Slope', 'Shift']);
  await panel.getByRole('radio', { name: 'ladder' }).check();
  await expect(controls).toHaveText([/Cutoff/, /Amount/, /Track/, /Shift/, /Reso/, /Drive/]);
  expect((await panel.boundingBox()).height).toBeLessThanOrEqual(450);
  await reads(panel, 'Clock Tempo', '93 bpm');
  await page.evaluate(() => plugin.audioNode.setState({ parameters: { tempo: 60 } }));
  expect((await stateOf(page)).parameters.tempo).toBe(93);
});

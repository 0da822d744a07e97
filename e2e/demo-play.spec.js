import AxeBuilder from '@axe-core/playwright';
import { ENGINE_NAMES } from '../worklet/settings/engine-table.ts';
import { expect, test } from './support/demo.js';

test('starts silent, and plays quietly by mouse, sliding from key to key', async ({ page, demo }) => {
  expect((await demo.hear()).peak).toBe(0);
  await demo.button('A4').hover({ position: { x: 20, y: 70 } });
  await page.mouse.down();
  await demo.plays(69);
  expect((await demo.hear()).peak).toBeLessThan(0.2);
  await demo.button('C5').hover({ position: { x: 10, y: 70 } });
  await demo.plays(72);
  await expect(page.locator('#piano [aria-pressed=true]')).toHaveCount(1);
  await page.mouse.move(5, 5);
  await page.mouse.up();
  await demo.isSilent();
});

test('plays chords by computer keys, and leaves no note hanging', async ({ page, demo }) => {
  const interruptions = {
    async octave() {
      await page.keyboard.press('x');
      await page.keyboard.up('h');
      await page.keyboard.press('z');
    },
    async preset() {
      for (const name of ['Steel string', 'Pure saw']) await demo.presets.selectOption(name);
      await demo.listenFor(0.3);
      await demo.plays(69);
      await page.keyboard.up('h');
    },
    blur: () => page.evaluate(() => dispatchEvent(new Event('blur'))),
    escape: () => page.keyboard.press('Escape'),
    hidden: () =>
      page.evaluate(() => {
        Object.defineProperty(document, 'hidden', { value: true });
        document.dispatchEvent(new Event('visibilitychange'));
      }),
  };
  await demo.preset('Pure saw');
  for (const key of 'adg') await page.keyboard.down(key);
  await demo.plays(60, 64, 67);
  for (const key of 'adg') await page.keyboard.up(key);
  for (const [name, interrupt] of Object.entries(interruptions)) {
    await test.step(name, async () => {
      await page.keyboard.down('h');
      await demo.plays(69);
      await interrupt();
      await demo.isSilent();
      await page.keyboard.up('h');
    });
  }
});

test('plays MIDI notes, pedal and wheel, and lets go when the device leaves', async ({ page, demo }) => {
  await page.evaluate(() => {
    globalThis.port = { id: '1', name: '<b>Keys</b>', state: 'connected' };
    globalThis.access = { inputs: new Map([['1', port]]) };
    navigator.requestMIDIAccess = async () => access;
  });
  const send = (...bytes) => page.evaluate((data) => port.onmidimessage({ data: Uint8Array.from(data) }), bytes);
  await demo.preset('Pure saw');
  await demo.button('MIDI').click();
  await expect(page.locator('#midi-status')).toHaveText('MIDI: <b>Keys</b>');
  await send(0xb0, 64, 127);
  for (const velocity of [100, 0, 100, 0]) await send(0x90, 69, velocity);
  await demo.listenFor(0.5);
  await demo.plays(69);
  await send(0xe0, 127, 127);
  await demo.plays(71);
  await send(0xb0, 64, 0);
  await demo.isSilent();

  await send(0xb3, 64, 127);
  await send(0x93, 72, 100);
  await demo.sounds();
  await page.evaluate(() => access.onstatechange({ port: Object.assign(port, { state: 'disconnected' }) }));
  await demo.isSilent();
});

test('a preset that is chosen plays a few notes, and then rests', async ({ demo }) => {
  for (const name of ['Acid bass', 'Clavinet']) {
    await demo.presets.selectOption(name);
    await demo.sounds();
    await demo.isSilent();
  }
});

test('plays every engine in tune', async ({ page, demo }) => {
  await demo.preset('Pure saw');
  await demo.button('Engine').click();
  for (const [i, engine] of ENGINE_NAMES.toReversed().entries()) {
    await demo.choose('Engine', engine);
    await page.keyboard.down('asdfghjkl'[i]);
    await demo.plays([60, 62, 64, 65, 67, 69, 71, 72, 74][i]);
    await page.keyboard.up('asdfghjkl'[i]);
  }
  await demo.isSilent();
});

test('on a small laptop the first screen holds it all, and says when the sound is paused', async ({ page, demo }) => {
  await page.setViewportSize({ width: 1366, height: 650 });
  const keys = await page.locator('.keybed').boundingBox();
  for (const part of ['.masthead code', '.masthead > a', '#proof', '#scope', 'blitloop-panel']) {
    const { y, height } = await page.locator(part).boundingBox();
    expect(y + height, part).toBeLessThan(keys.y);
  }
  await demo.button('Stop').click();
  await expect(page.locator('#held')).toBeHidden();
  await page.evaluate(() => liveContext.suspend());
  await expect(page.locator('#held')).toBeVisible();
  await page.keyboard.down('h');
  await demo.sounds();
});

test('limits a loud cluster', async ({ page, demo }) => {
  await page.getByLabel('Master Volume').press('End');
  for (const key of 'awsedftgyhujkolp') await page.keyboard.down(key);
  await demo.listenFor(0.4);
  const { peak } = await demo.hear();
  expect(peak).toBeGreaterThan(0.3);
  expect(peak).toBeLessThan(1);
});

test('loads Tone on demand for its loop, which starts, stops and starts again', async ({ page, demo }) => {
  const banner = page.waitForEvent('console', (message) => message.text().includes('Tone.js v'));
  for (let round = 0; round < 2; round++) {
    await demo.button('Tone.js loop').click();
    await banner;
    await demo.sounds();
    await demo.button('Tone.js loop').click();
    await demo.isSilent();
  }
});

test('works by keyboard alone, and names and explains every control', async ({ page, demo }) => {
  for (const key of ['Tab', 'Tab', 'Tab', 'Enter']) await page.keyboard.press(key);
  await expect(demo.button('C4')).toBeFocused();
  for (let i = 0; i < 2; i++) await page.keyboard.press('ArrowRight');
  await page.keyboard.down('Space');
  await demo.plays(62);
  await page.keyboard.press('Tab');
  await demo.isSilent();
  await page.keyboard.up('Space');

  await page.getByRole('radio', { name: 'sawtooth' }).first().press('ArrowRight');
  for (const key of ['Tab', 'Tab', 'ArrowLeft']) await page.keyboard.press(key);
  await expect(page.getByLabel('Oscillator Duty')).toHaveAttribute('aria-valuetext', '49%');
  await expect(page.locator('#code')).toHaveValue(/duty: 0.49/);
  const unnamed = /- (button|slider|radio|radiogroup|combobox|textbox|img)(?! ")\b/;
  expect(await page.locator('main').ariaSnapshot()).not.toMatch(unnamed);
  const unexplained = (controls) =>
    controls.filter((each) => !each.closest('[title]')).map(({ outerHTML }) => outerHTML);
  expect(
    await page
      .locator('main :is(button, input, select):not(#piano *), blitloop-panel :is(input, select)')
      .evaluateAll(unexplained),
  ).toEqual([]);
});

test('axe finds no violation, on any page of the panel', async ({ page, demo: _ }) => {
  await page.locator('blitloop-panel .page').evaluateAll((pages) => {
    for (const each of pages) each.hidden = false;
  });
  const { violations } = await new AxeBuilder({ page }).setLegacyMode().analyze();
  expect(violations.map(({ id, nodes }) => [id, nodes.map(({ html }) => html)])).toEqual([]);
});

test.describe('on a phone', () => {
  test.use({ viewport: { width: 390, height: 844 }, hasTouch: true });

  test('fits, and plays by several fingers', async ({ page, demo }) => {
    const overflowing = await page.evaluate(() =>
      [...document.querySelectorAll('body *')].filter((each) => each.getBoundingClientRect().right > innerWidth),
    );
    expect(overflowing).toEqual([]);
    await expect(page.getByText('type A to L')).toBeHidden();
    await demo.preset('Pure saw');
    await page.getByLabel('Amp envelope Attack').scrollIntoViewIfNeeded();
    for (const part of ['#scope', '#piano']) await expect(page.locator(part)).toBeInViewport({ ratio: 1 });

    const devtools = await page.context().newCDPSession(page);
    const boxes = await Promise.all(['E4', 'B4'].map((name) => demo.button(name).boundingBox()));
    const touchPoints = boxes.map(({ x, y }, id) => ({ id, x: x + 20, y: y + 70 }));
    for (const type of ['touchEnd', 'touchCancel']) {
      await devtools.send('Input.dispatchTouchEvent', { type: 'touchStart', touchPoints });
      await demo.plays(64, 71);
      await devtools.send('Input.dispatchTouchEvent', { type, touchPoints: [] });
      await demo.isSilent();
    }
  });
});

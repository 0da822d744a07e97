import { expect, test } from './support/demo.js';

/** Waits for the readout's figure, and returns it. */
async function aliasDb(page) {
  let text;
  await expect.poll(async () => (text = await page.locator('#alias').textContent())).toMatch(/dB/);
  return Number.parseFloat(text);
}

test('measures the first note that is played, however short', async ({ page, demo }) => {
  await expect(page.locator('#alias')).toHaveText('Play a note');
  await demo.button('C4').click({ position: { x: 10, y: 70 } });
  expect(await aliasDb(page)).toBeLessThan(-120);
  await expect(page.locator('#alias-note')).toContainText('C4, rendered as a held note');
  await expect(page.locator('#scope-alias')).toHaveText(/Alias level -1\d\d dB/);
  await demo.isSilent();
  await expect.poll(() => demo.litPixels(page.locator('#spectrum'))).toBeGreaterThan(900);
  await page.getByLabel('Filter Cutoff').press('ArrowUp');
  await expect(page.locator('#alias')).toHaveText('Play a note');
});

test('draws a held note, and reads out its alias level only where there is one', async ({ page, demo }) => {
  const note = page.locator('#alias-note');
  await demo.preset('Pure saw');
  await page.keyboard.down('h');
  expect(await aliasDb(page)).toBeLessThan(-110);
  for (const id of ['#scope', '#spectrum', '#spectrogram']) {
    expect(await demo.litPixels(page.locator(id)), id).toBeGreaterThan(900);
  }
  await demo.button('Engine').click();
  await page.getByLabel('Engine Kernel').selectOption('hann-sinc');
  await expect.poll(() => aliasDb(page)).toBeGreaterThan(-80);
  await page.keyboard.down('k');
  await expect(note).toContainText('Play one note');
  await demo.presets.selectOption('Supersaw');
  await expect(note).toContainText('Detuning and noise are not periodic');
  await expect(page.locator('#alias')).toHaveText('Not measurable');
});

test("one click plays a phrase on the browser's oscillator and then on ours, under their spectrograms", async ({
  page,
  demo,
}) => {
  const cards = page.locator('#proof .card');
  await expect(cards.locator('.labelled')).toHaveText([/Alias level-[2-5]\d dB/, /Alias level-1\d\d dB/]);
  await page.locator('#proof-play').click();
  for (const card of await cards.all()) {
    await expect(card.locator('button')).toHaveAttribute('aria-pressed', 'true');
    await demo.sounds();
    expect(await demo.litPixels(card.locator('canvas'))).toBeGreaterThan(1000);
  }
});

test('compares four oscillators at one loudness, and plays them in turn @others', async ({ page, demo }) => {
  const cards = page.locator('#rivals .card');
  await page.locator('#compare').scrollIntoViewIfNeeded();
  await expect(page.locator('#compare-status')).toContainText('through zero');
  for (const [trial, summary] of Object.entries({ Sweep: 'rises', PWM: 'swings', FM: 'through zero' })) {
    await page.locator('#trials').getByRole('button', { name: trial }).click();
    await expect(page.locator('#compare-status')).toContainText(summary);
    await demo.sounds();
    const [native, ours, naive, tone] = (await cards.locator('.figure').allTextContents()).map(Number.parseFloat);
    expect(ours).toBeLessThan(-100);
    expect(Math.min(naive, tone)).toBeGreaterThan(-50);
    expect(native).toBeLessThan(trial === 'FM' ? -20 : -70);
    expect(new Set(await cards.locator('.level').allTextContents()).size).toBe(1);
    const [clean, aliased] = await Promise.all([1, 2].map((i) => demo.litPixels(cards.nth(i).locator('canvas'))));
    expect(clean).toBeGreaterThan(1000);
    expect(aliased).toBeGreaterThan(1.3 * clean);
    if (trial === 'PWM') await expect(cards.nth(0)).toContainText('stands in');
  }
  await expect(demo.button('Play Naive')).toHaveAttribute('aria-pressed', 'true');
  await demo.button('Stop').click();
  await demo.isSilent();
});

test('designs a kernel with the solver, which is then heard, linked, saved and loaded @others', async ({
  page,
  demo,
}) => {
  const status = page.locator('#design-status');
  await page.getByLabel('Recipe Method').selectOption('minimax');
  await page.getByLabel('Recipe Taps').press('Home');
  for (let taps = 2; taps < 4; taps++) await page.keyboard.press('Shift+ArrowUp');
  await page.locator('#design-run').click();
  await expect(status).toContainText('Ready: 4 taps');
  expect(await demo.litPixels(page.locator('#kernel-response'))).toBeGreaterThan(300);
  await demo.button('Play it on the keys').click();
  await demo.sounds();
  const saved = await demo.download('Save kernel');
  const code = await page.locator('#code').inputValue();
  expect(code).toContain(JSON.parse(saved).samples.join(', '));

  await demo.open(await page.locator('#link').inputValue());
  await expect(page.locator('#code')).toHaveValue(code);
  await page.keyboard.down('h');
  await demo.plays(69);

  await demo.open();
  const load = (buffer) =>
    page.getByLabel('Load kernel').setInputFiles({ name: 'k.json', mimeType: 'application/json', buffer });
  await load(Buffer.from('<b>no</b>'));
  await expect(status).toContainText('must be JSON, but "<b>no</b>"');
  await load(Buffer.from(`\ufeff${saved}`, 'utf16le'));
  await expect(status).toContainText('Ready: 4 taps');
  expect(await demo.download('Save kernel')).toEqual(saved);
});

test('searches with progress while the keys still play, and can be cancelled @others', async ({ page, demo }) => {
  const status = page.locator('#design-status');
  // The solver runs for every candidate, so this search is a long one.
  await page.getByLabel('Recipe Method').selectOption('least-squares');
  await demo.button('Find shortest').click();
  await expect(page.getByLabel('Design progress')).toHaveAttribute('value');
  await page.keyboard.down('h');
  await demo.button('Cancel').click();
  await expect(status).toHaveText('Cancelled.');
  await demo.plays(69);

  await page.getByLabel('Recipe Method').selectOption('kaiser-sinc');
  await demo.button('Find shortest').click();
  await expect(status).toContainText('The shortest found');
});

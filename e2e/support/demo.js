// What the demo's tests share: the built site, and an ear at the speakers.
import { test as base, expect as baseExpect } from '@playwright/test';
import { once } from './once.mjs';
import { serve } from './serve.mjs';

export const expect = baseExpect.configure({ timeout: 20_000 });

/** Builds with the project's own Vite config, in memory. The files lie in a folder, as they may on a static host. */
async function buildFiles() {
  const { build } = await import('vite');
  const { output } = await build({ logLevel: 'error', build: { write: false } });
  return Object.fromEntries(output.map((file) => [`site/${file.fileName}`, file.code ?? file.source]));
}

/** Runs in the page. It listens to whatever is connected to a live destination. */
function installEar() {
  const { connect } = AudioNode.prototype;
  let analyser;
  AudioNode.prototype.connect = function (target, ...rest) {
    if (target instanceof AudioDestinationNode && this.context instanceof AudioContext) {
      globalThis.liveContext ??= this.context;
      analyser ??= new AnalyserNode(this.context, { fftSize: 8192, smoothingTimeConstant: 0 });
      if (analyser.context === this.context) connect.call(this, analyser);
    }
    return connect.call(this, target, ...rest);
  };
  globalThis.hear = () => {
    const [samples, levels] = [new Float32Array(8192), new Float32Array(4096)];
    analyser.getFloatTimeDomainData(samples);
    analyser.getFloatFrequencyData(levels);
    const loudest = Math.max(...levels);
    const isPeak = (db, i) => db > Math.max(-80, loudest - 12) && db > levels[i - 1] && db >= levels[i + 1];
    const noteOf = (bin) => Math.round(69 + 12 * Math.log2((bin * analyser.context.sampleRate) / 8192 / 440));
    return {
      peak: Math.max(...samples.map(Math.abs)),
      notes: [...levels].flatMap((db, i) => (isPeak(db, i) ? [noteOf(i)] : [])),
      time: analyser.context.currentTime,
    };
  };
}

function demoIn(page, url) {
  const hear = () => page.evaluate(() => hear());
  const peak = async () => (await hear()).peak;
  return {
    url,
    hear,
    async open(link = url) {
      await page.goto('about:blank');
      await page.goto(link);
      await expect(page.locator('#design-status')).toContainText('Ready');
    },
    button: (name) => page.getByRole('button', { name, exact: true }),
    presets: page.getByLabel('Preset', { exact: true }),
    /** Chooses a preset, and stops the notes that it plays. */
    async preset(name) {
      await this.presets.selectOption(name);
      await this.button('Stop').click();
    },
    choose: (group, name) =>
      page.getByRole('radiogroup', { name: group, exact: true }).getByRole('radio', { name, exact: true }).check(),
    sounds: () => expect.poll(peak, { intervals: [30] }).toBeGreaterThan(0.01),
    isSilent: () => expect.poll(peak, { intervals: [50] }).toBeLessThan(1e-4),
    /** Waits until these MIDI notes are among the strong partials. */
    plays: (...notes) =>
      expect.poll(async () => (await hear()).notes, { intervals: [30] }).toEqual(expect.arrayContaining(notes)),
    /** Waits on the audio clock. */
    async listenFor(seconds) {
      await page.waitForFunction((time) => hear().time > time, (await hear()).time + seconds);
    },
    /** How many pixels of a canvas are brightly lit. */
    litPixels: (canvas) =>
      canvas.evaluate((own) => {
        const { data } = own.getContext('2d').getImageData(0, 0, own.width, own.height);
        return data.filter((red, i) => i % 4 === 0 && red > 90 && data[i + 3] > 200).length;
      }),
    async download(name) {
      const [file] = await Promise.all([page.waitForEvent('download'), this.button(name).click()]);
      return Buffer.concat(await (await file.createReadStream()).toArray());
    },
  };
}

export const test = base.extend({
  site: [
    async ({ browserName: _ }, use) => {
      const server = await serve(await once('site', buildFiles));
      await use(`${server.url}site/index.html`);
      server.close();
    },
    { scope: 'worker' },
  ],
  /** The page, opened. Any error or message that it is left with fails the test. */
  demo: async ({ page, site }, use) => {
    const errors = [];
    page.on('pageerror', (error) => errors.push(error.message));
    page.on('console', (message) => message.text().startsWith('blitloop ignored') && errors.push(message.text()));
    await page.addInitScript(installEar);
    const demo = demoIn(page, site);
    await demo.open();
    await use(demo);
    expect(errors).toEqual([]);
    await expect(page.locator('#notice')).toBeHidden();
  },
});

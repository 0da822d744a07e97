// The demo's Tone.js code, run as it is printed, against its Web Audio code.
import { expect, test } from '@playwright/test';
import { build } from 'vite';
import { FIRST_PATCH } from '../demo/patch/store.ts';
import { codeFor } from '../demo/share/code.ts';
import { toneCodeFor } from '../demo/share/tone-code.ts';
import { toneObstacles } from '../demo/share/tone-obstacles.ts';
import { PRESETS } from '../worklet/settings/patch/presets.ts';
import { filesIn } from './support/installed-app.mjs';
import { serve } from './support/serve.mjs';

const FM = { filter: 'off', type: 'sine', type2: 'sine', level2: 0, fmIndex: 2.5 };
const toCutoff = { route1From: 'lfo2', route1To: 'cutoff', route1Amount: 0.2 };
/** What the presets leave untried, as changes to the first patch. */
const EDITS = {
  'the first patch': {},
  'a high-pass, and no decay': { filter: 'highpass', cutoffShift: -1, decay: 0, filterDecay: 0, sustain: 0.3 },
  'a long decay': { decay: 8.5, sustain: 0, filterDecay: 4, filterSustain: 0, octaves: 4, cutoff: 200, release: 2 },
  ladder: { filter: 'ladder', ladderResonance: 0.7, drive: 12, cutoff: 400 },
  wobble: { ...toCutoff, lfo2Type: 'triangle', lfo2Beats: '1/2', lfo2Phase: 0.25, tempo: 90, subLevel: 0.5 },
  sync: { syncRatio: 3.4, syncSweep: 0.5, rate: 0.5, phase: 0.3, level: 0.5 },
  wavetable: { type: 'wavetable', wavetable: 'vowels', position: 0.6, type2: 'wavetable', semitones2: 7 },
  FM,
  'FM of a saw, with its modulator heard': { ...FM, type: 'sawtooth', semitones2: 12, level2: 0.5, phase2: 0.2 },
  mono: { voicing: 'mono', glide: 0, subLevel: 0.5, subOctaves: '2', type: 'square', pwm: 0.3, rate: 1 },
  legato: { voicing: 'legato', glide: 0.1, vibrato: 40, detune: -1200 },
};

/** Runs in a page. It gives the largest gap in dB between two modules' sounds, over sides, octaves and time. */
async function distance(codes) {
  const [RATE, SECONDS, SLICE] = [48000, 2.5, 12000];
  const Tone = await import('tone');
  const [plain, tone] = await Promise.all(
    codes.map((code) => import(URL.createObjectURL(new Blob([code], { type: 'text/javascript' })))),
  );
  const context = new OfflineAudioContext(2, SECONDS * RATE, RATE);
  await plain.play(context);
  const sounds = [await context.startRendering(), (await Tone.Offline(tone.play, SECONDS, 2, RATE)).get()];
  const { spectrum } = await import('/design.js');
  const [wanted, heard] = sounds.map((sound) => {
    const levels = [];
    for (const side of [0, 1])
      for (let at = 0; at < sound.length; at += SLICE) {
        const { amplitudes, binHz } = spectrum(sound.getChannelData(side).subarray(at, at + 8192), RATE);
        for (let hz = 90; hz < 10000; hz *= 2) {
          const band = amplitudes.subarray(Math.round(hz / binHz), Math.round((2 * hz) / binHz));
          levels.push(10 * Math.log10(band.reduce((sum, value) => sum + value * value, 0)));
        }
      }
    return levels;
  });
  const floor = Math.max(...wanted) - 30;
  const gaps = wanted.map((db, i) => Math.abs(Math.max(floor, db) - Math.max(floor, heard[i])));
  return floor > -70 ? Math.max(...gaps) : Number.NaN;
}

test('the Tone.js code sounds like the synth, for every preset that has it', async ({ page }) => {
  const lib = { entry: 'node_modules/tone/build/esm/index.js', formats: ['es'] };
  const [{ output }] = await build({
    configFile: false,
    logLevel: 'error',
    build: { write: false, minify: false, lib },
  });
  const imports = { blitloop: '/index.js', 'blitloop/tone': '/tone.js', tone: '/tone-itself.js' };
  const server = await serve({
    ...filesIn('dist'),
    'tone-itself.js': output[0].code,
    'index.html': `<script type="importmap">${JSON.stringify({ imports })}</script>`,
  });
  const warnings = [];
  page.on('console', (message) => message.text().startsWith('blitloop') && warnings.push(message.text()));
  const presets = Object.values(PRESETS)
    .flatMap(Object.entries)
    .filter(([, patch]) => toneObstacles(patch).length === 0);
  const edits = Object.entries(EDITS).map(([name, changes]) => [name, { ...FIRST_PATCH, ...changes }]);
  expect(presets.map(([name]) => name)).toEqual(expect.arrayContaining(['Supersaw', 'PWM strings', 'Steel string']));
  try {
    await page.goto(server.url);
    for (const [name, patch] of [...presets, ...edits]) {
      expect(toneObstacles(patch), name).toEqual([]);
      const gap = await page.evaluate(distance, [codeFor(patch), toneCodeFor(patch)]);
      expect.soft(gap, name).toBeLessThan(1);
    }
  } finally {
    server.close();
  }
  expect(warnings).toEqual([]);
});

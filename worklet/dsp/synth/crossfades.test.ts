// Changes that replace a held note's oscillator, or its rate, leave no dip and no click.
import { describe, expect, test } from 'vitest';
import { ENGINE_NAMES } from '../../settings/engine-table.ts';
import { aliasLevel, decibels, spectrum } from '../../tables/analysis/spectrum.ts';
import { createWavetable } from '../../tables/wavetable.ts';
import { clickLevel, keyHz, lowPass, minus, peak, RATE, rms } from '../../testing/measure.ts';
import { on, play, settingsOf } from '../../testing/perform.ts';

describe('under a held note', () => {
  const [THERE, BACK, LENGTH] = [2560, 5120, 7680];
  /** Two cycles of the note. */
  const WINDOW = 218;
  const saw = (options?) => ({ oscillator: { type: 'sawtooth', ...options } });
  const fm = (fmIndex, patch = {}) => ({ ...patch, oscillator2: { semitones: 12, level: 0 }, fmIndex });
  const second = (hardSyncRatio) => ({ ...saw({ level: 0 }), oscillator2: { type: 'sawtooth', hardSyncRatio } });
  const sawEngines = ENGINE_NAMES.filter((engine) => engine !== 'blit' && engine !== 'waveguide');

  test.each([
    ...sawEngines.map((engine) => [`the engine ${engine}`, saw(), saw({ engine })]),
    ['the waveguide', {}, { oscillator: { engine: 'waveguide' } }],
    ['one reference engine for another', saw({ engine: 'dsf' }), saw({ engine: 'delay-loop' })],
    ...['2x', '4x'].map((oversample) => [oversample, saw(), saw({ oversample })]),
    ['4x on the delay loop', saw({ engine: 'delay-loop' }), saw({ engine: 'delay-loop', oversample: '4x' })],
    [
      '4x in unison',
      saw({ unison: { count: 3, spread: 0 } }),
      saw({ unison: { count: 3, spread: 0 }, oversample: '4x' }),
    ],
    ['FM of a sine', fm(0), fm(0.5)],
    ['FM of a saw', fm(0, saw()), fm(0.5, saw())],
    ['FM of the delay loop', fm(0, saw({ engine: 'delay-loop' })), fm(0.2, saw({ engine: 'delay-loop' }))],
    ["the second oscillator's sync", second(0), second(1.2)],
  ])('%s comes and goes without a dip or a click', (_, before, after) => {
    // The filter makes a saw smooth enough for a click to show.
    const patchOf = (options) => ({ oscillator: {}, maxPolyphony: 1, filter: { slope: 24 }, ...options });
    const change = (options) => (synth) => synth.configure(settingsOf(patchOf(options)));
    const held = (options, at = {}) => play([on(0, 69)], { ...patchOf(options), length: LENGTH, at }).subarray(1500);
    const lowestLevel = (x) => {
      const starts = Array.from({ length: (x.length - WINDOW) / 32 }, (_, i) => 32 * i);
      return Math.min(...starts.map((start) => rms(x.subarray(start, start + WINDOW))));
    };
    const x = held(before, { [THERE]: change(after), [BACK]: change(before) });
    const quieter = Math.min(lowestLevel(held(before)), lowestLevel(held(after)));
    expect(decibels(lowestLevel(x) / quieter)).toBeGreaterThan(-0.5);
    expect(clickLevel(x)).toBeLessThan(-65);
  });
});

describe("FM's choice of rate", () => {
  const SINE_TABLE = createWavetable({ imag: [0, 1] });
  const fm = (type, semitones, fmIndex) => ({ oscillator: { type }, oscillator2: { semitones, level: 0 }, fmIndex });

  describe.each([
    ['sine', 24, 2],
    ['sine', 12, 8],
    ['sawtooth', 12, 2],
    ['square', 24, 1],
  ])('for a %s by a sine %i semitones up, at index %d', (type, semitones, index) => {
    const patch = { ...fm(type, semitones, index), maxPolyphony: 1 };

    test('does not show in a glide', () => {
      // Five octaves up and down again, through every rate.
      const detune = (seconds) => 3000 * (1 - Math.cos(2 * Math.PI * 2 * seconds));
      // With 'peak', neither render has its offset taken off.
      const oscillator = { type, amplitude: 'peak' };
      const glide = (options) =>
        play([on(0, 40)], { ...patch, oscillator, ...options, params: { detune }, length: RATE / 2 });
      // A modulator from a table always takes the highest rate. The rates roll off differently above 15 kHz.
      const highest = glide({ oscillator2: { ...patch.oscillator2, type: 'custom', wavetable: SINE_TABLE } });
      expect(decibels(peak(lowPass(minus(glide({}), highest))) / peak(highest))).toBeLessThan(-90);
    });

    test('keeps aliases below -110 dB on both sides of each change', () => {
      for (let key = 62; key <= 100; key += 2) {
        const tone = spectrum(play([on(0, key)], { ...patch, length: 4096 + 512 }), RATE);
        expect(aliasLevel(tone, keyHz(key)), `key ${key}`).toBeLessThan(-110);
      }
    });
  });
});

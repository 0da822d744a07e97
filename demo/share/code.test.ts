import { designKernel } from 'blitloop/design';
import { expect, it } from 'vitest';
import { FORMULA_NAMES, formulaWave } from '../../worklet/settings/patch/formulas.ts';
import { DEFAULT_PATCH } from '../../worklet/settings/patch/parameters.ts';
import { codeFor } from './code.ts';

/** The browser tests run the module whole. Without its import, it can be read here. */
const optionsIn = (code) => new Function(`${code.replace(/^import .*|^export /gm, '')}; return options;`)();

it('prints only what the patch uses', () => {
  expect(optionsIn(codeFor({ ...DEFAULT_PATCH, output: 0, vibrato: 20 }))).toEqual({
    oscillator: { type: 'sawtooth', level: 1 },
    envelope: { attack: 0.005, decay: 0.15, sustain: 0.8, release: 0.2 },
    lfos: [{ type: 'sine', frequency: 5 }],
    modulation: [{ from: 'lfo1', to: 'pitch', amount: 0.2 }],
    maxPolyphony: 16,
  });
});

it('holds a designed kernel exactly, and only where it is played', async () => {
  const patch = {
    ...DEFAULT_PATCH,
    kernel: 'designed',
    table: await designKernel({ method: 'chebyshev', equalize: true }),
  };
  expect(optionsIn(codeFor(patch)).oscillator.blit.kernel).toEqual(patch.table);
  expect(codeFor({ ...patch, engine: 'dsf' })).not.toContain('kernel');
});

it.each(FORMULA_NAMES)('makes the table %s by its formula, for both oscillators', (wavetable) => {
  const patch = { ...DEFAULT_PATCH, type: 'wavetable', type2: 'wavetable', wavetable, position2: 0.5 };
  const { oscillator, oscillator2 } = optionsIn(codeFor(patch));
  expect(oscillator.periodicWave.cycles.map((cycle) => Float32Array.from(cycle))).toEqual(
    formulaWave(wavetable).cycles,
  );
  expect([oscillator2.periodicWave === oscillator.periodicWave, oscillator2.position]).toEqual([true, 0.5]);
});

it("fetches a file's table by its name, which stays text", () => {
  const file = { name: "it's\n#1.wav", wave: { cycles: [new Float32Array(600)] } };
  const code = codeFor({ ...DEFAULT_PATCH, type: 'wavetable', wavetable: 'file', file });
  expect(code).toContain("fetch('./it%27s%0A%231.wav')");
  expect(code).toMatch(/^import .*readWavetable.*cycleLength: 600/s);
});

it('prints the ladder, the timing and the scale', () => {
  const scale = { name: "it's.scl", cents: [0, 701.955, 1200] };
  const timing = { vibrato: 20, lfoBeats: '1/8 dotted', lfoPhase: 0.25, tempo: 90, randomPhase: 'on' };
  const ladder = { filter: 'ladder', ladderResonance: 0.8, drive: 12, resonance: 5 };
  const options = optionsIn(codeFor({ ...DEFAULT_PATCH, ...timing, ...ladder, scale, scaleRoot: 57 }));
  expect(options).toMatchObject({
    oscillator: { randomPhase: true },
    filter: { type: 'ladder', resonance: 0.8, drive: 12 },
    tempo: 90,
    tuning: { cents: scale.cents, root: 57 },
  });
  expect([options.lfos, options.filter.Q]).toEqual([[{ type: 'sine', beats: 0.75, phase: 0.25 }], undefined]);
});

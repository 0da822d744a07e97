import { designKernel } from 'blitloop/design';
import { expect, it } from 'vitest';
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

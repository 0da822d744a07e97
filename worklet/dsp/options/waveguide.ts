// The waveguide's options.
import { checkChoice, checkGroup, checkNumber } from '../core/check.ts';

export const WAVEGUIDE_KEYS = ['decay', 'form'];
const FORMS = ['waveguide', 'coupled', 'magic-circle', 'direct'] as const;

export interface WaveguideSettings {
  /** Seconds for the level to fall to 1/e, at least 0.001. The default, Infinity, holds it. */
  decay: number;
  /** The paper's oscillator, or one of the three that it is compared with. */
  form: (typeof FORMS)[number];
}

export function resolveWaveguide(options?: Partial<WaveguideSettings>): WaveguideSettings {
  const { decay = Infinity, form = 'waveguide' } = checkGroup('waveguide', options, WAVEGUIDE_KEYS);
  return {
    decay: decay === Infinity ? decay : checkNumber('waveguide.decay', decay, 0.001),
    form: checkChoice('waveguide.form', form, FORMS),
  };
}

// The option groups of every engine but the default one.
import { checkChoice, checkGroup, checkNumber } from './check.ts';
import { LOOP_KEYS, type LoopOptions, type LoopSettings, resolveLoop } from './loop.ts';
import { resolveWaveguide, WAVEGUIDE_KEYS, type WaveguideOptions, type WaveguideSettings } from './waveguide.ts';

export const OTHER_GROUP_KEYS = { loop: LOOP_KEYS, waveguide: WAVEGUIDE_KEYS, dsf: ['rolloff'] };

export interface OtherEngineOptions {
  /** `rolloff`, 0 to 1, is each partial's level against the one below. The default, 1, is the classic wave. */
  dsf?: { rolloff?: number };
  loop?: LoopOptions;
  waveguide?: WaveguideOptions;
}

export interface OtherEngineSettings {
  dsf: { rolloff: number };
  loop: LoopSettings;
  waveguide: WaveguideSettings;
}

export function resolveOtherEngines(
  given: OtherEngineOptions & { engine?: string; amplitude?: string },
): OtherEngineSettings {
  const loop = resolveLoop(given.loop);
  if (loop.excitation === 'shape')
    checkChoice('With a shape as loop.excitation, amplitude', given.amplitude ?? 'native', ['native', 'peak']);
  const { rolloff } = checkGroup('dsf', given.dsf, OTHER_GROUP_KEYS.dsf);
  return {
    dsf: { rolloff: checkNumber('dsf.rolloff', rolloff ?? 1, 0, 1) },
    loop,
    waveguide: resolveWaveguide(given.waveguide),
  };
}

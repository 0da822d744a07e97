// blitloop/dsp: the engines without Web Audio, for your own worklet, a Worker or Node.

import { checkChoice, checkNumber, checkSampleRate, warnUnknownKeys } from '../settings/check.ts';
import { checkType } from '../settings/engine-table.ts';
import { type EngineOptions, engineKeys, resolveSettings, resolveUnison } from '../settings/oscillator.ts';
import type { Controls } from '../settings/params.ts';
import { type ControlValues, createControls as fillControls, PARAM_NAMES } from '../settings/params.ts';
import type { Unison } from '../settings/unison.ts';
import { WAVE_TYPES, type WaveType } from '../settings/waves.ts';
import type { Wavetable } from '../settings/wavetable.ts';
import { lend } from './lender.ts';

export { type ReadWavetableOptions, readWavetable } from '../files/read-wavetable.ts';
export type { EngineOptions } from '../settings/oscillator.ts';
export type { Controls } from '../settings/params.ts';
export type { Wavetable } from '../settings/wavetable.ts';
export { createWavetable } from '../tables/wavetable.ts';

export interface Engine {
  /** Frames by which a change in a param is heard late. A steady wave is never late. */
  readonly latencyFrames: number;
  /** Overwrites frames `from` up to `to` of one output, or of two for stereo unison. */
  render(controls: Controls, outputs: readonly Float32Array[], from: number, to: number): void;
  /** Begins again at phase zero, from 0 to 1 frame before the next frame. */
  start(offsetFrames?: number): void;
  /** Changes the wave and keeps the phase. */
  setWave(wave: Exclude<WaveType, 'custom'> | Wavetable): void;
  /** Changes any part of the unison. */
  setUnison(changes: Partial<Unison>): void;
  /** Gives its memory back at once, and not only once it has been collected. It then renders silence. */
  dispose(): void;
}

/** Controls for `Engine.render`: a number holds for every block, and an array gives a value for each frame. */
export function createControls(values?: ControlValues): Controls {
  const elsewhere = engineKeys().map((key) => `createEngine's options.${key}`);
  warnUnknownKeys("createControls' values", values, [...PARAM_NAMES, 'syncInput', ...elsewhere]);
  return fillControls(values);
}

/** Checks the options and makes an engine, ready to render from phase zero. */
export function createEngine(sampleRate: number, options?: EngineOptions): Engine {
  const elsewhere = PARAM_NAMES.map((name) => `createControls' values.${name}`);
  warnUnknownKeys("createEngine's options", options, [...engineKeys(), ...elsewhere]);
  const settings = resolveSettings(options);
  const plainTypes = WAVE_TYPES.filter((type) => type !== 'custom');
  checkChoice('type (for a custom wave, pass its tables to setWave)', settings.type, plainTypes);
  checkSampleRate(sampleRate);
  const loan = lend(sampleRate, settings);
  return {
    latencyFrames: loan.oscillator?.latencyFrames ?? 0,
    render(controls, outputs, from, to) {
      if (loan.oscillator) loan.oscillator.render(controls, outputs, from, to);
      else for (const output of outputs) output.fill(0, from, to);
    },
    start(offsetFrames = 0) {
      checkNumber('offsetFrames', offsetFrames, 0, 1);
      loan.oscillator?.start(offsetFrames);
    },
    setWave(wave) {
      const wavetable = typeof wave === 'object' && wave?.levels ? wave : undefined;
      const type = wavetable ? 'custom' : checkChoice('wave, unless it is from createWavetable,', wave, plainTypes);
      checkType(settings.engine, type);
      loan.oscillator?.setWave(type, wavetable);
    },
    setUnison(changes) {
      settings.unison = resolveUnison(changes, settings.unison);
      loan.oscillator?.setUnison(settings.unison);
    },
    dispose: () => loan.end(),
  };
}

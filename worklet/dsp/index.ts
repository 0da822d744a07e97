// blitloop/dsp: the engines without Web Audio, for your own worklet, a Worker or Node.

import { checkChoice, checkNumber, checkSampleRate, warnUnknownKeys } from './core/check.ts';
import type { Controls } from './core/controls.ts';
import { type ControlValues, createControls as fillControls, PARAM_NAMES } from './core/controls.ts';
import type { Engine as UncheckedEngine } from './core/engine.ts';
import type { Unison } from './core/placement.ts';
import { WAVE_TYPES, type WaveType } from './core/waves.ts';
import type { Wavetable } from './core/wavetable.ts';
import { checkType } from './options/engine-table.ts';
import { type EngineOptions, engineKeys, resolveSettings, resolveUnison } from './options/oscillator.ts';
import { openLoops } from './simd/index.ts';
import { Lease } from './simd/lease.ts';
import { buildEngine } from './stages/build-engine.ts';

export type { Controls } from './core/controls.ts';
export type { Wavetable } from './core/wavetable.ts';
export { createWavetable } from './engines/wavetable/wavetable.ts';
export type { EngineOptions } from './options/oscillator.ts';

export interface Engine extends Pick<UncheckedEngine, 'latencyFrames' | 'render'> {
  /** Begins again at phase zero, from 0 to 1 frame before the next frame. */
  start(offsetFrames?: number): void;
  /** Changes the wave and keeps the phase. */
  setWave(wave: Exclude<WaveType, 'custom'> | Wavetable): void;
  /** Changes any part of the unison. */
  setUnison(changes: Partial<Unison>): void;
}

/** Controls for `Engine.render`: a number holds for every block, and an array gives a value for each frame. */
export function createControls(values?: ControlValues): Controls {
  const elsewhere = engineKeys().map((key) => `createEngine's options.${key}`);
  warnUnknownKeys("createControls' values", values, [...PARAM_NAMES, 'syncInput', ...elsewhere]);
  return fillControls(values);
}

let unused: FinalizationRegistry<Lease> | undefined;

/** Checks the options and makes an engine, ready to render from phase zero. */
export function createEngine(sampleRate: number, options?: EngineOptions): Engine {
  const elsewhere = PARAM_NAMES.map((name) => `createControls' values.${name}`);
  warnUnknownKeys("createEngine's options", options, [...engineKeys(), ...elsewhere]);
  const settings = resolveSettings(options);
  const plainTypes = WAVE_TYPES.filter((type) => type !== 'custom');
  checkChoice('type (for a custom wave, pass its tables to setWave)', settings.type, plainTypes);
  checkSampleRate(sampleRate);
  openLoops();
  const lease = new Lease();
  const engine = buildEngine(sampleRate, settings, lease);
  // Any one method that the caller keeps holds the engine, and with it the memory.
  unused ??= new FinalizationRegistry((ended) => ended.end());
  unused.register(engine, lease);
  return {
    get latencyFrames() {
      return engine.latencyFrames;
    },
    render: (controls, outputs, from, to) => engine.render(controls, outputs, from, to),
    start(offsetFrames = 0) {
      engine.startOffsetFrames = checkNumber('offsetFrames', offsetFrames, 0, 1);
      engine.start();
    },
    setWave(wave) {
      const wavetable = typeof wave === 'object' && wave?.levels ? wave : undefined;
      const type = wavetable ? 'custom' : checkChoice('wave, unless it is from createWavetable,', wave, plainTypes);
      checkType(settings.engine, type);
      engine.setWave(type, wavetable);
    },
    setUnison(changes) {
      settings.unison = resolveUnison(changes, settings.unison);
      engine.setUnison(settings.unison);
    },
  };
}

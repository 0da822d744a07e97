// The tables and helpers that the package does not export, read from its TypeScript.
import { fileURLToPath } from 'node:url';
import { runnerImport } from 'vite';

const load = async (path) =>
  (await runnerImport(fileURLToPath(new URL(`../../${path}`, import.meta.url)), { configFile: false })).module;

export const { ENGINES } = await load('worklet/dsp/options/engine-table.ts');
export const { PRESET_NAMES, presetKernel } = await load('worklet/dsp/options/kernel-presets.ts');
export const { defaultPulse } = await load('worklet/dsp/engines/blit/kernel.ts');
export const { defaultLeakHz, resolveSettings } = await load('worklet/dsp/options/oscillator.ts');
export const { keyHz, pianoKeys, sine, cents, rms, peak } = await load('worklet/dsp/testing/measure.ts');
export const { amplitudeAt, decibels, strongestPeak, LOBE_BINS } = await load('worklet/dsp/analysis/spectrum.ts');
export const { METHODS } = await load('main-thread/design/request.ts');

/** A patch with the leak that a node would give it. */
export const asNode = (patch) => ({ leak: defaultLeakHz(resolveSettings(patch)), ...patch });

// The tables and helpers that the package does not export, read from its TypeScript.
import { fileURLToPath } from 'node:url';
import { runnerImport } from 'vite';

const load = async (path) =>
  (await runnerImport(fileURLToPath(new URL(`../../${path}`, import.meta.url)), { configFile: false })).module;

export const { ENGINES } = await load('worklet/settings/engine-table.ts');
export const { PRESET_NAMES, presetKernel } = await load('worklet/settings/kernel-presets.ts');
export const { defaultPulse } = await load('worklet/tables/pulse.ts');
export const { defaultLeakHz, resolveSettings } = await load('worklet/settings/oscillator.ts');
export const { keyHz, pianoKeys, sine, cents, rms, peak } = await load('worklet/testing/measure.ts');
export const { amplitudeAt, decibels, strongestPeak, LOBE_BINS } = await load('worklet/tables/analysis/spectrum.ts');
export const { METHODS } = await load('main-thread/design/request.ts');

/** A patch with the leak that a node would give it. */
export const asNode = (patch) => ({ leak: defaultLeakHz(resolveSettings(patch)), ...patch });

// The synth's params and its level, which both threads need.
import { PARAMS } from './params.ts';

export const SYNTH_PARAMS = {
  detune: PARAMS.detune,
  duty: PARAMS.duty,
  leak: PARAMS.leak,
  cutoff: {
    defaultValue: 1000,
    automationRate: 'a-rate',
    range: (nyquistHz: number): [number, number] => [0, nyquistHz],
  },
  hardSyncRatio: { defaultValue: 0, automationRate: 'a-rate', range: (): [number, number] => [0, 64] },
} as const;

export type SynthParamName = keyof typeof SYNTH_PARAMS;

export const SYNTH_PARAM_NAMES = Object.keys(SYNTH_PARAMS) as SynthParamName[];

export type SynthControls = Record<SynthParamName, Float32Array>;

/** The most levels in the curve of one of Tone's envelopes. */
export const MAX_CURVE_POINTS = 1024;

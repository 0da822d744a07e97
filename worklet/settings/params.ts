// The oscillator's params. The processor's descriptors, the nodes and Tone's signals all follow from this table.
import { MAX_CENTS } from '../dsp/limits.ts';

const FLOAT_MAX = 3.4028234663852886e38;

export interface Param {
  defaultValue: number;
  automationRate: 'a-rate' | 'k-rate';
  range(nyquistHz: number): [number, number];
}

export const PARAMS = {
  frequency: { defaultValue: 440, automationRate: 'a-rate', range: (nyquistHz) => [-nyquistHz, nyquistHz] },
  detune: { defaultValue: 0, automationRate: 'a-rate', range: () => [-MAX_CENTS, MAX_CENTS] },
  duty: { defaultValue: 0.5, automationRate: 'a-rate', range: () => [0, 1] },
  leak: { defaultValue: 0, automationRate: 'k-rate', range: (nyquistHz) => [0, nyquistHz] },
  phase: { defaultValue: 0, automationRate: 'a-rate', range: () => [-FLOAT_MAX, FLOAT_MAX] },
  hardSyncFrequency: { defaultValue: 0, automationRate: 'a-rate', range: (nyquistHz) => [0, nyquistHz] },
  position: { defaultValue: 0, automationRate: 'a-rate', range: () => [0, 1] },
} satisfies Record<string, Param>;

export type ParamName = keyof typeof PARAMS;
export const PARAM_NAMES = Object.keys(PARAMS) as ParamName[];

/** A number holds for every block, and an array gives a value for each frame. */
export type ControlValues = Partial<Record<ParamName | 'syncInput', number | Float32Array>>;

export function createControls(values: ControlValues = {}): Controls {
  const signal = (value: number | Float32Array) => (typeof value === 'number' ? Float32Array.of(value) : value);
  const params = PARAM_NAMES.map((name) => [name, signal(values[name] ?? PARAMS[name].defaultValue)]);
  return {
    ...Object.fromEntries(params),
    syncInput: signal(values.syncInput ?? new Float32Array(0)),
  };
}

/**
 * The params' values for one block, as an `AudioWorkletProcessor` receives them: each array holds one value for the
 * whole block, or one for each frame.
 */
export type Controls = Record<Exclude<ParamName, 'position'>, Float32Array> & {
  /** Only a wave of several cycles needs it. */
  position?: Float32Array;
  /** A signal whose rising zero crossings restart the phase. Empty when there is none. */
  syncInput: Float32Array;
};

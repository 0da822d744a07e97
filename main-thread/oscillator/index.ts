// blitloop/oscillator: the node with the default engine alone, for small pages.

export type { WaveCycles } from '../../worklet/settings/cycles.ts';
export type { UnisonOptions } from '../../worklet/settings/oscillator.ts';
export type { WaveType } from '../../worklet/settings/waves.ts';
export { loadWorklet } from '../context/load-worklet.ts';
export type { CustomWave } from '../context/waves/store.ts';
export { AnalogOscillatorNode } from './analog-oscillator-node.ts';
export { replaceOscillators } from './replace/index.ts';
export type { AnalogOscillatorOptions } from './sound.ts';

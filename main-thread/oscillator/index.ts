// blitloop/oscillator: the node with the default engine alone, for small pages.
export type { WaveType } from '../../worklet/dsp/core/waves.ts';
export type { UnisonOptions } from '../../worklet/dsp/options/oscillator.ts';
export { loadWorklet } from '../context/load-worklet.ts';
export type { CustomWave } from '../context/waves/store.ts';
export { AnalogOscillatorNode } from './analog-oscillator-node.ts';
export { replaceOscillators } from './replace/index.ts';
export type { AnalogOscillatorOptions } from './sound.ts';

// blitloop/tone: the oscillator and the synth as Tone.js classes.
import { loadAhead } from './when-loaded.ts';

export { AnalogMonoSynth } from './analog-mono-synth.ts';
export { AnalogOscillator, type AnalogOscillatorOptions } from './analog-oscillator.ts';
export { AnalogPolySynth, type AnalogPolySynthOptions } from './analog-poly-synth.ts';
export { AnalogSynth } from './analog-synth.ts';
export type { AnalogMonoSynthOptions, AnalogSynthOptions } from './synth-options.ts';

loadAhead();

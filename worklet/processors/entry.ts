// The worklet of `blitloop`: every engine, and the synth.
import { OscillatorProcessor } from './oscillator.ts';
import { register } from './register.ts';
import { scopeProcessor } from './scope.ts';
import { SynthProcessor } from './synth.ts';
import { warmUpOscillator } from './warm-up-oscillator.ts';
import { warmUpSynth } from './warm-up-synth.ts';

register({
  scope: scopeProcessor((core) => {
    warmUpOscillator(core);
    warmUpSynth(core);
  }),
  oscillator: OscillatorProcessor,
  synth: SynthProcessor,
});

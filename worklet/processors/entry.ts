// The worklet of `blitloop`: every engine, and the synth.
import { buildEngine } from '../dsp/stages/build-engine.ts';
import { oscillatorProcessor } from './oscillator.ts';
import { register } from './register.ts';
import { scopeProcessor } from './scope.ts';
import { SynthProcessor } from './synth.ts';
import { warmUpOscillator } from './warm-up-oscillator.ts';
import { warmUpSynth } from './warm-up-synth.ts';

register({
  scope: scopeProcessor(() => {
    warmUpOscillator();
    warmUpSynth();
  }),
  oscillator: oscillatorProcessor(buildEngine),
  synth: SynthProcessor,
});

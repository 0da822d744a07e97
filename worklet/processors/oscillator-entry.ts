// The worklet of `blitloop/oscillator`: the default engine alone.
import { buildBlitEngine } from '../dsp/stages/build-blit-engine.ts';
import { oscillatorProcessor } from './oscillator.ts';
import { register } from './register.ts';
import { scopeProcessor } from './scope.ts';
import { warmUpOscillator } from './warm-up-oscillator.ts';

register({ scope: scopeProcessor(warmUpOscillator), oscillator: oscillatorProcessor(buildBlitEngine) });

// The worklet of `blitloop/oscillator`: the default engine alone.
import { OscillatorProcessor } from './oscillator.ts';
import { register } from './register.ts';
import { scopeProcessor } from './scope.ts';
import { warmUpOscillator } from './warm-up-oscillator.ts';

register({ scope: scopeProcessor(warmUpOscillator), oscillator: OscillatorProcessor });

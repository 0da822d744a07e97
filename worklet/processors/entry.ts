// The worklet's entry. It has no exports and no top-level await, because Tone's context wraps it in a function.

import { type ProcessorKind, processorName, SIDE_PARAMS } from '../protocol/messages.ts';
import { OscillatorProcessor } from './oscillator.ts';
import { sideParamProcessor } from './side-params.ts';
import { SynthProcessor } from './synth.ts';
import { warmUp } from './warm-up.ts';
import { WaveStoreProcessor } from './wave-store.ts';

declare const BUILD_ID: string;

const PROCESSORS = {
  waves: WaveStoreProcessor,
  synth: SynthProcessor,
  oscillator: OscillatorProcessor,
  ...Object.fromEntries(SIDE_PARAMS.map((name) => [name, sideParamProcessor(name)])),
};

// A hot reload or a second copy of the library runs this file again in the same scope. Outside a worklet it does nothing.
const loaded = Symbol.for(`blitloop-${BUILD_ID}`);
if (typeof registerProcessor !== 'undefined' && !(loaded in globalThis)) {
  Reflect.set(globalThis, loaded, true);
  warmUp();
  for (const [kind, processor] of Object.entries(PROCESSORS)) {
    registerProcessor(processorName(kind as ProcessorKind, BUILD_ID), processor);
  }
}

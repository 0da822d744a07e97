// Readies a context's audio thread when the worklet is loaded, and gives its memory back after an offline render.
import { closeLoops, openLoops } from '../dsp/simd/index.ts';
import type { ScopeMessage, ScopeSetup } from '../protocol/messages.ts';
import { listen, Service } from './processor.ts';

/** `warmUp` does beforehand what the first note would otherwise wait for. */
export const scopeProcessor = (warmUp: () => void) =>
  class extends Service {
    constructor({ processorOptions }: { processorOptions: ScopeSetup }) {
      super();
      if (openLoops(processorOptions.simd) && processorOptions.warmsUp) warmUp();
      listen<ScopeMessage>(this.port, ({ kind }) => kind === 'close' && closeLoops());
    }
  };

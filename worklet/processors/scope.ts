// Readies a context's audio thread when the worklet is loaded, and gives its memory back after an offline render.
import type { Core } from '../bridge/core.ts';
import type { ScopeMessage, ScopeReport, ScopeSetup } from '../protocol/messages.ts';
import { listen, Service } from './processor.ts';
import { closeCore, hasCore, openCore } from './shared-core.ts';

/** `warmUp` does beforehand what the first note would otherwise wait for. */
export const scopeProcessor = (warmUp: (core: Core) => void) =>
  class extends Service {
    constructor({ processorOptions }: { processorOptions: ScopeSetup }) {
      super();
      const isFirst = !hasCore();
      const core = openCore(this.port, processorOptions.compiled, processorOptions.simd);
      if (core && isFirst && processorOptions.warmsUp) warmUp(core);
      this.port.postMessage({ simd: core?.heap.isSimd ?? false } satisfies ScopeReport);
      listen<ScopeMessage>(this.port, ({ kind }) => kind === 'close' && closeCore());
    }
  };

// The core that all processors of one context share.
import { Core } from '../bridge/core.ts';
import type { PlainCore } from '../bridge/handles.ts';
import { adoptModule, compiledModule, plainHeap, trySimdHeap } from '../bridge/heap.ts';
import { reply } from './processor.ts';

declare const BUILD_ID: string;

let core: Core | undefined;
let triesSimd = true;

/** The plain path is a script of its own, which leaves a function under this key. The page adds it only if need be. */
function tryPlainHeap() {
  const load: (() => PlainCore) | undefined = Reflect.get(globalThis, Symbol.for(`blitloop-plain-${BUILD_ID}`));
  return load && plainHeap(load());
}

/** The first call chooses the path. */
function tryCore(simd = true): Core | undefined {
  if (core) return core;
  const heap = (simd && triesSimd ? trySimdHeap() : undefined) ?? tryPlainHeap();
  triesSimd = heap?.isSimd ?? false;
  core = heap && new Core(heap);
  return core;
}

/** `tryCore` for a context's first processor. It takes the module that the page has, or gives the page its own. */
export function openCore(port: MessagePort, given: WebAssembly.Module | undefined, simd = true): Core | undefined {
  adoptModule(given);
  const opened = tryCore(simd);
  const compiled = compiledModule();
  try {
    if (compiled && !given) reply(port, { compiled });
  } catch {
    // Where a module cannot be cloned, each context compiles its own.
  }
  return opened;
}

export function sharedCore(): Core {
  const found = tryCore();
  if (!found) throw new Error('WebAssembly is not to be had here, and the plain path has not loaded yet.');
  return found;
}

/**
 * Gives the memory back, after which no node that was made before may render. Chromium has room for 124 WebAssembly
 * memories in a page and never collects an offline context, so those that kept theirs would starve the page's own.
 */
export function closeCore(): void {
  core?.close();
  core = undefined;
}

export const hasCore = (): boolean => core !== undefined;

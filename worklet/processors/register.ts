// What both entries do. They have no exports and no top-level await, because Tone's context wraps them in a function.
import { type ProcessorKind, processorName, SIDE_PARAMS } from '../protocol/messages.ts';
import { sideParamProcessor } from './side-params.ts';
import { WaveStoreProcessor } from './wave-store.ts';

declare const BUILD_ID: string;

/** A hot reload or a second copy of the library runs an entry again in the same scope. Outside a worklet it does nothing. */
export function register(own: Partial<Record<ProcessorKind, AudioWorkletProcessorConstructor>>): void {
  const loaded = Symbol.for(`blitloop-${BUILD_ID}`);
  if (typeof registerProcessor === 'undefined' || loaded in globalThis) return;
  Reflect.set(globalThis, loaded, true);
  const sideParams = Object.fromEntries(SIDE_PARAMS.map((name) => [name, sideParamProcessor(name)]));
  for (const [kind, processor] of Object.entries({ ...own, ...sideParams, waves: WaveStoreProcessor })) {
    registerProcessor(processorName(kind as ProcessorKind, BUILD_ID), processor);
  }
}

// The first context compiles the WebAssembly, and the page hands that module to each later one, with the machine code
// that it has gained. WebKit is slower to compile for each worklet that is alive: the plugin's 80th offline render
// takes 540 ms if it compiles, and 140 if it does not.
import { isForeign, nameOf } from './host.ts';

/** By a name that tells the builds apart. A browser that cannot pass a module between threads never sends one. */
const cores = new Map<string, WebAssembly.Module>();

export function keepCore(context: BaseAudioContext, compiled: WebAssembly.Module): void {
  // The plugin's port also echoes a host's events, which may hold anything.
  if (compiled instanceof WebAssembly.Module) cores.set(nameOf('scope', context), compiled);
}

/** A context from an iframe compiles its own, as a module that could not cross to it would fail its processor. */
export function coreFor(context: BaseAudioContext): WebAssembly.Module | undefined {
  return isForeign(context) ? undefined : cores.get(nameOf('scope', context));
}

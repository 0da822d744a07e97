// A context that can make the library's worklet nodes: a native one, or the wrapper that Tone uses.
import { buildId, wholeBuildId } from 'virtual:worklet';
import { type ProcessorKind, processorName } from '../../worklet/protocol/messages.ts';
import { describe } from '../../worklet/settings/check.ts';

export interface Host {
  readonly context: BaseAudioContext;
  createNode(name: string, options: AudioWorkletNodeOptions): AudioWorkletNode;
}

/** A context that holds the whole worklet has this mark, which every entry and copy of this release knows. */
export const HOLDS_WHOLE = Symbol.for(`blitloop-${wholeBuildId}`);
const buildIds = new WeakMap<object, string>();

/** A context keeps to the worklet that it first used, since the processors of one know nothing of another's. */
export function nameOf(kind: ProcessorKind, context: BaseAudioContext): string {
  return processorName(kind, buildIds.get(context) ?? (HOLDS_WHOLE in context ? wholeBuildId : buildId));
}

export const chooseBuild = (context: BaseAudioContext, id: string): unknown => buildIds.set(context, id);

export const nativeHost = (context: BaseAudioContext): Host => ({
  context,
  createNode: (name, options) => new AudioWorkletNode(context, name, options),
});

/** Unlike `instanceof`, this also knows a context from an iframe. */
export function isNative(context: BaseAudioContext): boolean {
  try {
    return Reflect.get(BaseAudioContext.prototype, 'sampleRate', context) > 0;
  } catch {
    return false;
  }
}

/** Whether a context is the browser's own, but from an iframe. */
export const isForeign = (context: BaseAudioContext): boolean =>
  isNative(context) && !(context instanceof BaseAudioContext);

export const wrapperError = (): TypeError =>
  new TypeError(
    "context must be the browser's own, but is a wrapper, as from Tone.js or standardized-audio-context. Make it with the global `new AudioContext()`. With Tone, pass that to `Tone.setContext`, or use the classes of blitloop/tone.",
  );

export function checkContext(context: BaseAudioContext): void {
  const hasWorklet = 'audioWorklet' in Object(context);
  if (!hasWorklet && 'rawContext' in Object(context)) throw wrapperError();
  if (hasWorklet && typeof BaseAudioContext === 'undefined') {
    throw new TypeError('Web Audio is not global here. In Node.js, call `Object.assign(globalThis, webAudioModule)`.');
  }
  if (!hasWorklet && !isNative(context)) {
    throw new TypeError(`context must be an AudioContext or an OfflineAudioContext, but is ${describe(context)}.`);
  }
  if (!context.audioWorklet) {
    const message = 'AudioWorklet needs a secure page. Serve this one over https, or from localhost.';
    throw new DOMException(message, 'NotSupportedError');
  }
}

export const closedError = (): DOMException =>
  new DOMException('The context is closed. Make a new one.', 'InvalidStateError');

/** Turns the browser's complaint about a wrapper or an unknown processor into one that names the fix. */
export function explainCreation(error: unknown, context: BaseAudioContext): unknown {
  if (error instanceof TypeError && !isNative(context)) return wrapperError();
  if (!(error instanceof DOMException) || error.name !== 'InvalidStateError') return error;
  const message = 'blitloop is not loaded in this context. Call `await loadWorklet(context)` before making a node.';
  return new DOMException(message, 'InvalidStateError');
}

export function paramOf(node: AudioWorkletNode, name: string): AudioParam {
  const param = node.parameters.get(name);
  if (!param) throw new Error(`The worklet has no param "${name}".`);
  return param;
}

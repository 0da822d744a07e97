import { buildId, source, wholeBuildId } from 'virtual:worklet';
import { checkBoolean, checkGroup, describe } from '../../worklet/dsp/core/check.ts';
import { addInline } from './add-inline.ts';
import { checkContext, chooseBuild, closedError, HOLDS_WHOLE, isNative, nativeHost } from './host.ts';
import { openScope } from './scope.ts';
import { workerPolicy } from './waves/worker-policy.ts';

export interface LoadOptions {
  /** Where you host `blitloop/worklet.js`, for a page whose Content Security Policy forbids `blob:` scripts. */
  url?: string | URL;
  /** With `false`, WebAssembly is never tried. By default plain JavaScript takes over only where it is refused. */
  simd?: boolean;
}

const loads = new WeakMap<object, Promise<void>>();

function explainLoad(cause: unknown, url?: string | URL): Error {
  const message =
    url === undefined
      ? "The browser refused blitloop's inline worklet. If the page has a Content Security Policy, add blob: to its script-src, or host blitloop/worklet.js and call loadWorklet(context, { url })."
      : `Could not load blitloop's worklet from ${url}. That must be a copy of blitloop/worklet.js from this release, served as JavaScript and allowed by the page's script-src.`;
  return new Error(message, { cause });
}

/** Loads the processors into a context. Call it as often as you like: each context loads once. */
export async function loadWorklet(context: BaseAudioContext, options?: LoadOptions): Promise<void> {
  checkContext(context);
  const { url, simd = true } = checkGroup('options', options, ['url', 'simd']);
  checkBoolean('simd', simd);
  if (url !== undefined && typeof url !== 'string' && !(url instanceof URL)) {
    throw new TypeError(`url must be a string or a URL, but is ${describe(url)}.`);
  }
  if (!loads.has(context)) loads.set(context, load(context, simd, url));
  return loads.get(context);
}

async function load(context: BaseAudioContext, simd: boolean, url?: string | URL): Promise<void> {
  // A page that hosts the worklet forbids blob: scripts, and would report the attempt at another.
  if (url !== undefined) workerPolicy.isAllowed = false;
  const sharesWhole = buildId !== wholeBuildId && HOLDS_WHOLE in context;
  const id = sharesWhole || url !== undefined ? wholeBuildId : buildId;
  const isForeign = isNative(context) && !(context instanceof BaseAudioContext);
  try {
    if (!sharesWhole)
      await (url === undefined ? addInline(context, source, isForeign) : context.audioWorklet.addModule(url));
    chooseBuild(context, id);
    // Making a node also proves that a hosted file is the right one. A wrapper's nodes are made by its own library.
    const scope =
      isNative(context) && context.state !== 'closed' ? openScope(nativeHost(context), simd, true) : undefined;
    if (id === wholeBuildId) Object.defineProperty(context, HOLDS_WHOLE, { value: true });
    // A live context that the autoplay policy holds might never answer.
    if ('startRendering' in context) await scope?.flush();
  } catch (cause) {
    loads.delete(context);
    throw context.state === 'closed' ? closedError() : explainLoad(cause, url);
  }
}

import { buildId, source, wholeBuildId } from 'virtual:worklet';
import { warnOfFallback } from '../../worklet/common/fallback.ts';
import { checkBoolean, checkGroup, describe } from '../../worklet/settings/check.ts';
import { addInline } from './add-inline.ts';
import { checkContext, chooseBuild, closedError, HOLDS_WHOLE, isNative, nativeHost } from './host.ts';
import { planScope, readyScope } from './scope.ts';
import { canRunSimd } from './simd.ts';
import { workerPolicy } from './waves/worker-policy.ts';

export interface LoadOptions {
  /** Where you host `blitloop/worklet.js`, for a page whose Content Security Policy forbids `blob:` scripts. */
  url?: string | URL;
  /** With `false`, WebAssembly is never tried. By default plain JavaScript takes over only where it is refused. */
  simd?: boolean;
}

interface Loaded {
  /** Whether WebAssembly runs in the context. If not, plain JavaScript does. */
  simd: boolean;
}

const loads = new WeakMap<object, Promise<Loaded>>();

/** A failure of the network, for which advice about the page's policy would mislead. */
export class FetchError extends Error {}

function fetchPlainPath() {
  return import('virtual:plain-path').catch((cause) => {
    const message =
      "Could not fetch the script that blitloop runs without WebAssembly. Serve all the files of your build, or of blitloop's dist folder.";
    throw new FetchError(message, { cause });
  });
}

function explainLoad(cause: unknown, url?: string | URL): Error {
  if (cause instanceof FetchError) return cause;
  const message =
    url === undefined
      ? "The browser refused blitloop's inline worklet. If the page has a Content Security Policy, add blob: to its script-src, or host blitloop/worklet.js and call loadWorklet(context, { url })."
      : `Could not load blitloop's worklet from ${url}. That must be a copy of blitloop/worklet.js from this release, served as JavaScript and allowed by the page's script-src.`;
  return new Error(message, { cause });
}

/** Loads the processors into a context. Call it as often as you like: each context loads once. */
export async function loadWorklet(context: BaseAudioContext, options?: LoadOptions): Promise<Loaded> {
  checkContext(context);
  const { url, simd = true } = checkGroup('options', options, ['url', 'simd']);
  checkBoolean('simd', simd);
  if (url !== undefined && typeof url !== 'string' && !(url instanceof URL)) {
    throw new TypeError(`url must be a string or a URL, but is ${describe(url)}.`);
  }
  const loading = loads.get(context) ?? load(context, simd, url);
  loads.set(context, loading);
  return { ...(await loading) };
}

async function load(context: BaseAudioContext, wantsSimd: boolean, url?: string | URL): Promise<Loaded> {
  // A page that hosts the worklet forbids blob: scripts, and would report the attempt at another.
  if (url !== undefined) workerPolicy.isAllowed = false;
  const sharesWhole = buildId !== wholeBuildId && HOLDS_WHOLE in context;
  const id = sharesWhole || url !== undefined ? wholeBuildId : buildId;
  // A hosted copy has both paths, so the page need not try WebAssembly first, which its policy might report.
  const mayRunSimd = () => wantsSimd && (url !== undefined || canRunSimd());
  const loaded: Loaded = sharesWhole ? (context[HOLDS_WHOLE] as Loaded) : { simd: mayRunSimd() };
  let plainLoad: Promise<void> | undefined = sharesWhole || url !== undefined ? Promise.resolve() : undefined;
  const fallBack = () => {
    if (wantsSimd && !sharesWhole)
      warnOfFallback(' To choose this path and silence this, call loadWorklet(context, { simd: false }).');
    plainLoad ??= fetchPlainPath().then((plain) => addInline(context, plain.source));
    return plainLoad;
  };
  try {
    if (!sharesWhole) await (url === undefined ? addInline(context, source) : context.audioWorklet.addModule(url));
    if (!loaded.simd) await fallBack();
    chooseBuild(context, id);
    // The audio thread has the last word: it may find no memory, or another copy of the library may have chosen.
    const follow = ({ simd }: Loaded) => {
      loaded.simd = simd;
      return simd || fallBack();
    };
    planScope(context, { simd: loaded.simd, follow });
    // Making a node also proves that a hosted file is the right one.
    const hasAnswered =
      isNative(context) && context.state !== 'closed' && (await readyScope(nativeHost(context), true));
    if (!hasAnswered) loaded.simd &&= canRunSimd();
    if (id === wholeBuildId && !(HOLDS_WHOLE in context))
      Object.defineProperty(context, HOLDS_WHOLE, { value: loaded });
    return loaded;
  } catch (cause) {
    loads.delete(context);
    throw context.state === 'closed' ? closedError() : explainLoad(cause, url);
  }
}

// Tone's classes are made with no await, so ours take orders at once and make their nodes when the worklet has loaded.
import { type BaseContext, getContext, ToneAudioBuffer } from 'tone';
import { checkContext, type Host, isNative } from '../context/host.ts';
import { FetchError, loadWorklet } from '../context/load-worklet.ts';
import { offlineHooks } from '../context/offline.ts';
import { readyScope } from '../context/scope.ts';
import { audioThreadIsPrompt, watchClock } from './audio-thread.ts';
import { NoteQueue } from './note-queue.ts';

/** Tone's default context is a wrapper, which has the part of the native interface that the library uses. */
export const rawContextOf = (context: BaseContext) => context.rawContext as BaseAudioContext;

interface Load {
  queue: NoteQueue;
  /** What makes the nodes that wait for it. Unset once it is done. */
  makers?: ((host: Host) => void)[];
}

const loads = new WeakMap<BaseContext, Load>();
const reported = new WeakSet<BaseContext>();

const hostOf = (context: BaseContext): Host => ({
  context: rawContextOf(context),
  createNode: (name, options) => context.createAudioWorkletNode(name, options),
});

/** Makes `Tone.loaded()` wait for a promise, and fail with it, as it does for a sample. */
function addToDownloads(promise: Promise<void>): void {
  const remove = () => ToneAudioBuffer.downloads.splice(ToneAudioBuffer.downloads.indexOf(promise), 1);
  ToneAudioBuffer.downloads.push(promise);
  promise.then(remove, remove);
}

/** A context that is closed meanwhile may never answer, and needs no worklet. */
function loadUnlessClosed(raw: BaseAudioContext): Promise<void> {
  return new Promise((resolve, reject) => {
    const resolveIfClosed = () => raw.state === 'closed' && resolve();
    raw.addEventListener('statechange', resolveIfClosed);
    resolveIfClosed();
    // Tone's own addAudioWorkletModule is passed by: up to 15.1.22 it loads only the first module that it is given.
    loadWorklet(raw)
      .then(
        () => resolve(),
        (error) => (raw.state === 'closed' ? resolve() : reject(error)),
      )
      .then(() => raw.removeEventListener('statechange', resolveIfClosed));
  });
}

function explainFailure(context: BaseContext, cause: Error): Error {
  const advice =
    !isNative(rawContextOf(context)) && !(cause instanceof FetchError)
      ? "The browser refused the worklet. If the page has a Content Security Policy, Tone's own context needs blob: in both script-src and connect-src. Or give Tone a native context, host blitloop/worklet.js and call loadWorklet(context, { url }) first."
      : cause.message;
  return new Error(`blitloop's Tone classes cannot sound. ${advice}`, { cause });
}

function beginLoad(context: BaseContext): Load {
  const raw = rawContextOf(context);
  checkContext(raw);
  const makers: Load['makers'] = [];
  const load: Load = { queue: new NoteQueue(context), makers };
  const clockCatchesUp = watchClock(raw);
  const makeNodes = async () => {
    load.makers = undefined;
    // Each runs by itself, so that one that throws leaves the others their nodes.
    if (raw.state !== 'closed') await Promise.all(makers.map(async (make) => make(hostOf(context))));
    if (context.isOffline || raw.state === 'closed') return;
    await audioThreadIsPrompt(hostOf(context));
    await clockCatchesUp();
  };
  const done = loadUnlessClosed(raw)
    .then(() => (isNative(raw) || raw.state === 'closed' ? undefined : readyScope(hostOf(context))))
    .then(makeNodes, (error) => {
      // The next instrument tries again, in case the page has loaded a hosted copy by then.
      loads.delete(context);
      throw explainFailure(context, error);
    })
    .finally(() => load.queue.finishLoading());
  done.catch((error) => {
    if (!reported.has(context)) console.error(error);
    reported.add(context);
  });
  addToDownloads(done);
  offlineHooks(raw)?.before.add(() => done);
  loads.set(context, load);
  return load;
}

const loadOf = (context: BaseContext): Load => loads.get(context) ?? beginLoad(context);

export const queueOf = (context: BaseContext): NoteQueue => loadOf(context).queue;

export function whenLoaded(context: BaseContext, makeNode: (host: Host) => void): void {
  const { makers } = loadOf(context);
  if (makers) makers.push(makeNode);
  else if (rawContextOf(context).state !== 'closed') makeNode(hostOf(context));
}

/** Rejects unless the page may fetch and run blobs. Tone's wrapper needs both, and leaves a refusal uncaught. */
async function tryBlobs(): Promise<void> {
  const script = document.createElement('script');
  const url = URL.createObjectURL(new Blob([';'], { type: 'text/javascript' }));
  try {
    await fetch(url);
    await new Promise((onload, onerror) => document.head.append(Object.assign(script, { src: url, onload, onerror })));
  } finally {
    script.remove();
    URL.revokeObjectURL(url);
  }
}

/**
 * Loads into the context that Tone makes when it is imported, so that a page's first note need not wait. A native
 * context is left to its page, which may mean to load a hosted copy. A failure is silent, as the context may go unused.
 */
export function loadAhead(): void {
  if (typeof document === 'undefined' || typeof AudioWorkletNode === 'undefined') return;
  const context = getContext();
  if (context.isOffline || isNative(rawContextOf(context))) return;
  const isInUse = () => getContext() === context || getContext().isOffline;
  const load = () => (isInUse() ? loadUnlessClosed(rawContextOf(context)) : undefined);
  addToDownloads(
    tryBlobs()
      .then(load)
      .catch(() => {}),
  );
}

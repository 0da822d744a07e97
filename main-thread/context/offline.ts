// An OfflineAudioContext does not wait for messages to its processors, so one sent just before rendering usually
// misses the first block. This makes `startRendering` and `resume` wait, on those contexts that hold one of our nodes.

type Wait = () => unknown;

export interface OfflineHooks {
  /** Each is called once, and awaited, before rendering starts or resumes. */
  readonly before: Set<Wait>;
  /** Each is called whenever rendering is about to resume, until it is deleted. */
  readonly onResume: Set<() => void>;
  /** Each is called when rendering is complete, before its promise resolves. */
  readonly after: Set<() => void>;
}

const hooksByContext = new WeakMap<object, OfflineHooks>();

/** The hooks of an offline context. A live one has none. */
export function offlineHooks(context: BaseAudioContext): OfflineHooks | undefined {
  if (!('startRendering' in context)) return undefined;
  const hooks = hooksByContext.get(context) ?? install(context as OfflineAudioContext);
  hooksByContext.set(context, hooks);
  return hooks;
}

function install(context: OfflineAudioContext): OfflineHooks {
  const hooks: OfflineHooks = { before: new Set(), onResume: new Set(), after: new Set() };
  const { startRendering, resume } = context;
  let settling: Promise<void> | undefined;
  const drain = async () => {
    while (hooks.before.size > 0) {
      const waits = [...hooks.before];
      hooks.before.clear();
      await Promise.all(waits.map((wait) => wait()));
    }
  };
  /** With nothing to wait for, the browser's own method is called at once. */
  const whenSettled = <T>(go: () => Promise<T>): Promise<T> => {
    if (!settling && hooks.before.size === 0) return go();
    settling ??= drain().finally(() => {
      settling = undefined;
    });
    return settling.then(go);
  };
  const replace = (name: string, value: () => Promise<unknown>) =>
    Object.defineProperty(context, name, { value, configurable: true, writable: true });

  replace('startRendering', async () => {
    const buffer = await whenSettled(() => startRendering.call(context));
    for (const notify of hooks.after) notify();
    hooks.after.clear();
    hooks.onResume.clear();
    return buffer;
  });
  if (!resume) return hooks;
  replace('resume', () => {
    for (const notify of hooks.onResume) notify();
    return whenSettled(() => resume.call(context));
  });
  return hooks;
}

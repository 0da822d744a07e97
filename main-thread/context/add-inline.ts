import { isForeign } from './host.ts';

const blobUrls = new Map<string, string>();

/** Loads a processors' script that is part of this bundle. */
export async function addInline(context: BaseAudioContext, source: string): Promise<void> {
  const addAsData = () => context.audioWorklet.addModule(`data:text/javascript,${encodeURIComponent(source)}`);
  // A page opened from a file has no origin that could own a blob.
  if (globalThis.location?.protocol === 'file:') return addAsData();
  const url = blobUrls.get(source) ?? URL.createObjectURL(new Blob([source], { type: 'text/javascript' }));
  blobUrls.set(source, url);
  const added = context.audioWorklet.addModule(url);
  // Nor, in WebKit, has the worklet of an iframe without a `src`.
  return isForeign(context) ? added.catch(addAsData) : added;
}

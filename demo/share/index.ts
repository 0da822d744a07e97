// Take away: the patch as code, as a WAV and as a link.
import { playsFile } from '../../worklet/settings/patch/wavetable.ts';
import { FIRST_PATCH, type PatchStore } from '../patch/store.ts';
import { byId, download, notify, onClick, reasonOf, setText } from '../ui/dom.ts';
import { mountCodeBox } from './code-box.ts';
import { linkLacksFile, readLink, writeLink } from './link.ts';
import { renderWav } from './render.ts';

/** Browsers limit how often the address may change. */
const ADDRESS_DELAY_MS = 400;

const LEFT_OUT = 'This link leaves out your wavetable, which is too large for it. Send the WAV too, or use Save file.';
const MISSING = 'This link comes without its wavetable, so a built-in one stands in. Drop its WAV on the panel.';

function openLink(store: PatchStore): void {
  const fragment = location.hash.slice(1);
  notify('');
  try {
    store.change(fragment ? readLink(fragment) : FIRST_PATCH);
    if (playsFile(store.patch) && !store.patch.file) notify(MISSING);
  } catch (error) {
    notify(`${reasonOf(error)} The patch on the panel is unchanged.`);
  }
}

function mountLink(store: PatchStore): void {
  const field = byId<HTMLInputElement>('link');
  let timer: ReturnType<typeof setTimeout> | undefined;
  store.watch((patch) => {
    field.value = new URL(`#${writeLink(patch)}`, location.href).href;
    setText(byId('link-status'), patch.file && linkLacksFile(patch) ? LEFT_OUT : '');
    clearTimeout(timer);
    timer = setTimeout(() => history.replaceState(null, '', field.value), ADDRESS_DELAY_MS);
  });
  function open(): void {
    openLink(store);
    // The address stays as it came until the patch is changed, so a link that is too new is not lost.
    clearTimeout(timer);
  }
  addEventListener('hashchange', open);
  open();
  field.onfocus = () => field.select();
}

export function mountShare(sampleRate: number, store: PatchStore): void {
  const status = byId('share-status');
  async function copy(what: string, text: string): Promise<void> {
    try {
      await navigator.clipboard.writeText(text);
      status.textContent = `The ${what} is copied.`;
    } catch {
      status.textContent = `The browser would not copy the ${what}. Select it and copy it yourself.`;
    }
  }
  mountLink(store);
  mountCodeBox(store);
  onClick(byId('copy-link'), () => copy('link', byId<HTMLInputElement>('link').value));
  onClick(byId('copy-code'), () => copy('code', byId('code').textContent ?? ''));
  onClick(byId('save-wav'), async () => {
    status.textContent = 'Rendering…';
    download('blitloop.wav', await renderWav(store.patch, sampleRate), 'audio/wav');
    status.textContent = 'The WAV is ready.';
  });
}

// Undo, and the patches that are kept in this browser and as files.
import { byId, download, element, notify, onClick, reasonOf } from '../ui/dom.ts';
import { MAX_PATCH_LENGTH, readPatch, writePatch } from './file.ts';
import type { PatchStore } from './store.ts';

const PREFIX = 'blitloop-patch:';

function mountHistory(store: PatchStore): void {
  const [undo, redo] = ['undo', 'redo'].map((id) => byId<HTMLButtonElement>(id));
  onClick(undo, () => store.undo());
  onClick(redo, () => store.redo());
  addEventListener('keydown', (event) => {
    const isUndo = (event.ctrlKey || event.metaKey) && event.key.toLowerCase() === 'z';
    if (!isUndo || event.target === byId('patch-name')) return;
    event.preventDefault();
    if (event.shiftKey) store.redo();
    else store.undo();
  });
  store.watch(() => {
    undo.disabled = !store.canUndo;
    redo.disabled = !store.canRedo;
  });
}

/** A browser may refuse the page its storage. */
function storedNames(): string[] {
  try {
    return Object.keys(localStorage).flatMap((key) => (key.startsWith(PREFIX) ? [key.slice(PREFIX.length)] : []));
  } catch {
    return [];
  }
}

export function mountKeep(store: PatchStore): void {
  const [field, file] = ['patch-name', 'patch-file'].map((id) => byId<HTMLInputElement>(id));
  const list = byId<HTMLSelectElement>('saved');
  const typedName = () => field.value.trim() || 'My patch';
  /** The saved patch that is being worked on, which alone may be written over. */
  let current = '';
  let origin = store.origin;

  function show(message: string, name = current): void {
    current = name;
    origin = store.origin;
    const names = storedNames().sort();
    const heading = element('option', { value: '' }, names.length > 0 ? 'Saved patches…' : 'Nothing saved yet');
    list.replaceChildren(heading, ...names.map((value) => element('option', { value }, value)));
    list.value = names.includes(name) ? name : '';
    byId<HTMLButtonElement>('patch-delete').disabled = list.value === '';
    byId('keep-status').textContent = message;
  }

  function open(saved: string | ArrayBuffer, name: string, isStored: boolean): boolean {
    const { warn } = console;
    const warnings: string[] = [];
    console.warn = (line: string) => warnings.push(line);
    try {
      store.change(readPatch(saved));
      field.value = name;
      show(`Opened ${name}.`, isStored ? name : '');
      notify(warnings.join(' '));
      return true;
    } catch (error) {
      notify(`${name} cannot be opened. ${reasonOf(error)}`);
      return false;
    } finally {
      console.warn = warn;
    }
  }

  mountHistory(store);
  store.watch(() => store.origin !== origin && show('', ''));
  onClick(byId('patch-save'), () => {
    let name = typedName();
    for (let copy = 2; name !== current && storedNames().includes(name); copy++) name = `${typedName()} ${copy}`;
    try {
      localStorage.setItem(PREFIX + name, writePatch(store.patch));
    } catch (cause) {
      throw new Error('The browser would not store the patch. Save it as a file instead.', { cause });
    }
    field.value = name;
    show(`Saved ${name} in this browser.`, name);
  });
  list.onchange = () => {
    if (list.value) open(localStorage.getItem(PREFIX + list.value) ?? '', list.value, true);
  };
  onClick(byId('patch-delete'), () => {
    const name = list.value;
    // It goes to the panel first, where it can be saved again.
    const isOnPanel = open(localStorage.getItem(PREFIX + name) ?? '', name, false);
    if (!isOnPanel && !confirm(`${name} cannot be opened here. Delete it for good?`)) return;
    localStorage.removeItem(PREFIX + name);
    show(`Deleted ${name}.${isOnPanel ? ' Press Save to keep it after all.' : ''}`, '');
  });
  onClick(byId('patch-download'), () => download(`${typedName()}.json`, writePatch(store.patch), 'application/json'));
  file.onchange = async () => {
    const chosen = file.files?.[0];
    const saved = await chosen?.slice(0, MAX_PATCH_LENGTH + 1).arrayBuffer();
    file.value = '';
    if (chosen && saved) open(saved, chosen.name.replace(/\.json$/i, ''), false);
  };
  addEventListener('storage', () => show(''));
  show('');
}

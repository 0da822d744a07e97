// Small helpers over the DOM. Text only ever enters the page as text nodes.

import { element } from '../../main-thread/panel/element.ts';

export { element };

export function byId<Kind extends HTMLElement = HTMLElement>(id: string): Kind {
  const found = document.getElementById(id);
  if (!found) throw new Error(`The page has no #${id}.`);
  return found as Kind;
}

/** A live region speaks whenever it is written to, so this writes only what is new. */
export function setText(target: HTMLElement, text: string): void {
  if (target.textContent !== text) target.textContent = text;
}

export const reasonOf = (error: unknown) => (error instanceof Error ? error.message : String(error));

export function notify(message: string): void {
  byId('notice-text').textContent = message;
  byId('notice').hidden = message === '';
}

/** Runs an action on each click, and shows the reason if it fails. */
export function onClick(target: HTMLElement, action: () => unknown): void {
  target.addEventListener('click', async () => {
    try {
      await action();
    } catch (error) {
      notify(reasonOf(error));
    }
  });
}

export function download(name: string, content: BlobPart, type: string): void {
  const href = URL.createObjectURL(new Blob([content], { type }));
  element('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

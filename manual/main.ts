// The script of every page of the manual. The pages can be read without it.
import { element } from '../main-thread/panel/element.ts';
import { type Block, makeRunnable, stopExample } from './example.ts';
import './manual.css';

const NOTICE_MS = 2000;

function addCopyButton({ bar, code }: Block): void {
  const button = element('button', { type: 'button', ariaLive: 'polite' }, 'Copy');
  button.addEventListener('click', async () => {
    try {
      await navigator.clipboard.writeText(`${code.textContent}\n`);
      button.textContent = 'Copied';
    } catch {
      // Without the clipboard, the reader can still copy a selection.
      getSelection()?.selectAllChildren(code);
      button.textContent = 'Selected';
    }
    setTimeout(() => button.replaceChildren('Copy'), NOTICE_MS);
  });
  bar.append(button);
}

for (const root of document.querySelectorAll<HTMLElement>('.block')) {
  const [bar, code] = root.querySelectorAll<HTMLElement>('.bar, code');
  const block = { root, bar, code };
  if ('runs' in root.dataset) makeRunnable(block);
  addCopyButton(block);
}

addEventListener('keydown', ({ key }) => key === 'Escape' && stopExample());
addEventListener('pagehide', stopExample);

// The contents are a sidebar on a wide screen, and fold away on a narrow one. manual.css has the same width.
const isWide = matchMedia('(min-width: 900px)');
const foldContents = () => document.querySelector('nav details')?.toggleAttribute('open', isWide.matches);
isWide.addEventListener('change', foldContents);
foldContents();
document
  .querySelector('nav')
  ?.scrollTo(0, (document.querySelector<HTMLElement>('[aria-current]')?.offsetTop ?? 0) - 200);

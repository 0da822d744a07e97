// Run and Stop for a block of code. One example runs at a time.
import { element } from '../main-thread/panel/element.ts';
import { Monitor } from './monitor.ts';
import { Sandbox } from './sandbox.ts';

/** How long a context may stay suspended before the reader is told. */
const BLOCKED_AFTER_MS = 2000;

let stopRunning: (() => void) | undefined;

export const stopExample = () => stopRunning?.();

/** An error from the sandbox is not an `instanceof` this page's `Error`. */
const textOf = (value: unknown): string =>
  typeof value === 'object' && value !== null && !('message' in value) ? JSON.stringify(value) : String(value);

export interface Block {
  root: HTMLElement;
  bar: HTMLElement;
  code: HTMLElement;
}

export function makeRunnable({ root, bar, code }: Block): void {
  const runButton = element('button', { type: 'button', className: 'primary run' }, 'Run');
  const stopButton = element('button', { type: 'button', disabled: true, title: 'Escape stops it too.' }, 'Stop');
  const status = element('span', { role: 'status' });
  const output = element('div', { className: 'output', role: 'log' });
  const monitor = new Monitor();
  bar.append(status, runButton, stopButton);
  bar.after(monitor.element, output);
  let spare = new Sandbox(root);

  async function run(): Promise<void> {
    stopExample();
    const sandbox = spare;
    spare = new Sandbox(root);
    let timer: number | undefined;
    const stop = () => {
      stopRunning = undefined;
      clearTimeout(timer);
      monitor.stop();
      sandbox.dispose();
      if (document.activeElement === stopButton) runButton.focus();
      stopButton.disabled = true;
      status.textContent = '';
    };
    stopRunning = stop;
    stopButton.disabled = false;
    status.textContent = 'Loading…';
    output.replaceChildren();
    await sandbox.run(code.textContent ?? '', {
      onPrint: (...values) => output.append(element('p', {}, values.map(textOf).join(' '))),
      onError(error) {
        stop();
        output.append(element('p', { className: 'error' }, textOf(error)));
      },
      onSound(analyser) {
        monitor.start(analyser);
        clearTimeout(timer);
        timer = window.setTimeout(() => {
          if (analyser.context.state !== 'running') status.textContent = 'No sound? Press Run again.';
        }, BLOCKED_AFTER_MS);
      },
    });
    if (stopRunning === stop) status.textContent = sandbox.isIdle ? 'Done' : 'Running';
  }

  runButton.addEventListener('click', run);
  stopButton.addEventListener('click', stopExample);
}

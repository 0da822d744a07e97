// A new processor holds up the audio thread while it builds its voices. WebKit then runs its clock ahead to make up
// for that, by tenths of a second on a busy machine, and would skip a note that was timed before the leap.
import type { Flush } from '../../worklet/protocol/messages.ts';
import { type Host, nameOf } from '../context/host.ts';

/** An answer is prompt if it takes less than this, by the page's clock and by the context's. */
const PROMPT_SECONDS = 0.025;
const MOST_QUESTIONS = 8;
/** A context that stops meanwhile may never answer. */
const PATIENCE_MILLISECONDS = 1000;
/** A clock that is this near to where it would have been has caught up, and one that keeps pace for so long never will. */
const BEHIND_SECONDS = 0.05;
const STEADY_SECONDS = 0.1;
const MOST_WAITING_SECONDS = 2;

const pageSeconds = () => performance.now() / 1000;

/** Returns what waits until the context's clock has made up for the time that it loses from now on. */
export function watchClock(context: BaseAudioContext): () => Promise<void> {
  const lag = () => pageSeconds() - context.currentTime;
  const before = context.state === 'running' && context.currentTime > 0 ? lag() : Infinity;
  return async () => {
    const deadline = pageSeconds() + MOST_WAITING_SECONDS;
    let [steadyLag, steadySince] = [lag(), pageSeconds()];
    while (lag() > before + BEHIND_SECONDS && context.state === 'running' && pageSeconds() < deadline) {
      if (Math.abs(lag() - steadyLag) > BEHIND_SECONDS) [steadyLag, steadySince] = [lag(), pageSeconds()];
      else if (pageSeconds() > steadySince + STEADY_SECONDS) return;
      await new Promise((resolve) => setTimeout(resolve, 10));
    }
  };
}

/** Resolves when the processors made so far are running, and the audio thread answers promptly again. */
export async function audioThreadIsPrompt({ context, createNode }: Host): Promise<void> {
  // Processors are built in order, and this kind costs nothing once it is.
  const { port } = createNode(nameOf('waves', context), { numberOfInputs: 0 });
  const ask = () =>
    new Promise<boolean>((resolve) => {
      const timer = setTimeout(resolve, PATIENCE_MILLISECONDS, false);
      port.onmessage = () => {
        clearTimeout(timer);
        resolve(true);
      };
      port.postMessage({ kind: 'flush' } satisfies Flush);
    });
  // The first answer may come just before the leap, so it proves nothing.
  let isAnswering = await ask();
  for (let i = 0; i < MOST_QUESTIONS && isAnswering; i++) {
    const [pageTime, contextTime] = [pageSeconds(), context.currentTime];
    isAnswering = await ask();
    if (Math.max(pageSeconds() - pageTime, context.currentTime - contextTime) < PROMPT_SECONDS) break;
  }
  port.onmessage = null;
  port.close();
}

import type { BaseContext } from 'tone';

/**
 * Calls `act` once, some seconds on by Tone's clock. Gives a function that calls it off.
 *
 * When two of Tone's timeouts differ only by rounding, as those of a chord do, Tone 15.5 can fail to remove one. That
 * one then fires on the next tick too, and even after `clearTimeout`.
 */
export function callAfter(context: BaseContext, seconds: number, act: () => void): () => void {
  let isWaiting = true;
  const timer = context.setTimeout(() => {
    if (!isWaiting) return;
    isWaiting = false;
    act();
  }, seconds);
  return () => {
    isWaiting = false;
    context.clearTimeout(timer);
  };
}

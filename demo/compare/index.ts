// The first screen's proof, on the browser's oscillator and ours, and Compare, on four.
import type { Output } from '../sound/output.ts';
import type { Player } from '../sound/player.ts';
import { byId, element, notify, onClick, reasonOf } from '../ui/dom.ts';
import { RIVALS } from './rivals.ts';
import { createStage } from './stage.ts';
import { TRIALS, type Trial } from './trials.ts';

const report = (error: unknown) => notify(reasonOf(error));

export function mountProof(output: Output, player: Player): void {
  const stage = createStage(byId('proof'), RIVALS.slice(0, 2), output, player);
  onClick(byId('proof-play'), () => stage.playAll(TRIALS.FM));
  stage.show(TRIALS.FM).catch(report);
}

export function mountCompare(output: Output, player: Player): void {
  const stage = createStage(byId('rivals'), RIVALS, output, player);
  const status = byId('compare-status');
  const trials = Object.values(TRIALS);
  const buttons = Object.entries(TRIALS).map(([name, { summary }]) => element('button', { title: summary }, name));

  // Tone is fetched for it, so it waits until it comes into view.
  const watcher = new IntersectionObserver((entries) => {
    if (entries.some(({ isIntersecting }) => isIntersecting)) choose(trials[0], stage.show).catch(report);
  });

  async function choose(trial: Trial, run: (trial: Trial) => Promise<void>): Promise<void> {
    const own = buttons[trials.indexOf(trial)];
    watcher.disconnect();
    for (const button of buttons) button.ariaPressed = String(button === own);
    status.textContent = 'Rendering…';
    await run(trial);
    if (own.ariaPressed === 'true')
      status.textContent = `${trial.summary} Each figure is the alias level of ${trial.heldSummary}.`;
  }

  for (const [i, button] of buttons.entries()) onClick(button, () => choose(trials[i], stage.playAll));
  byId('trials').append(...buttons);
  watcher.observe(byId('compare'));
}

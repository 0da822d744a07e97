// A row of cards that renders one patch on several oscillators, plots them, and plays them in turn.
import type { Output } from '../sound/output.ts';
import type { Player } from '../sound/player.ts';
import { onClick } from '../ui/dom.ts';
import { type Card, createCard, renderTake } from './card.ts';
import type { Rival } from './rivals.ts';
import { SAMPLE_RATE, type Trial } from './trials.ts';

export function createStage(root: HTMLElement, rivals: Rival[], { context, bus }: Output, player: Player) {
  const cards = rivals.map(createCard);
  let source: AudioBufferSourceNode | undefined;
  let shown: { trial: Trial; done: Promise<void> } | undefined;
  /** The trial that is to be played once it is rendered. */
  let wanted: Trial | undefined;

  /** Plays these cards one after another, in place of whatever played. */
  function play([card, ...rest]: Card[]): void {
    if (source) source.onended = null;
    source?.stop();
    source = undefined;
    for (const each of cards) each.button.ariaPressed = String(each === card);
    if (!card?.take) return;
    const buffer = context.createBuffer(1, card.take.samples.length, SAMPLE_RATE);
    buffer.copyToChannel(card.take.samples, 0);
    source = new AudioBufferSourceNode(context, { buffer });
    source.onended = () => play(rest);
    source.connect(bus);
    source.start();
  }

  async function render(trial: Trial): Promise<void> {
    for (const [i, rival] of rivals.entries()) {
      const take = await renderTake(rival, trial);
      if (shown?.trial !== trial) return;
      cards[i].show(take);
    }
  }

  function show(trial: Trial): Promise<void> {
    if (shown?.trial !== trial) shown = { trial, done: render(trial) };
    return shown.done;
  }

  root.append(...cards.map((card) => card.root));
  for (const card of cards) {
    onClick(card.button, () => {
      const wasPlaying = card.button.ariaPressed === 'true';
      player.silence();
      if (!wasPlaying) play([card]);
    });
  }
  player.addEventListener('silence', () => {
    wanted = undefined;
    play([]);
  });
  return {
    show,
    async playAll(trial: Trial): Promise<void> {
      player.silence();
      wanted = trial;
      await show(trial);
      if (wanted === trial) play(cards);
    },
  };
}

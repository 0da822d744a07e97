// The demo: one patch and one player, and the parts of the page around them.
import { mountCompare, mountProof } from './compare/index.ts';
import { mountDesign } from './design/index.ts';
import { mountKeep } from './patch/keep.ts';
import { PatchStore } from './patch/store.ts';
import { mountFaceplate } from './play/faceplate.ts';
import { mountPlay } from './play/index.ts';
import { mountSee } from './see/index.ts';
import { mountShare } from './share/index.ts';
import { createOutput } from './sound/output.ts';
import { Player } from './sound/player.ts';
import { byId, notify, onClick, reasonOf } from './ui/dom.ts';

async function start(): Promise<void> {
  const store = new PatchStore();
  const output = await createOutput();
  const { sampleRate } = output.context;
  const player = new Player(store, output.bus);
  mountFaceplate(store, player);
  mountShare(sampleRate, store);
  mountKeep(store);
  mountProof(output, player);
  mountPlay(output, player);
  mountSee(output, store, player);
  mountCompare(output, player);
  mountDesign(sampleRate, store, player);
}

onClick(byId('notice-close'), () => notify(''));
// These are buttons and not anchors, because the address's fragment holds the patch.
for (const button of document.querySelectorAll<HTMLElement>('[data-goto]')) {
  onClick(button, () => {
    const target = document.querySelector<HTMLElement>(button.dataset.goto ?? '');
    target?.focus({ preventScroll: true });
    if (!target?.closest('.keybed')) target?.scrollIntoView();
  });
}
start().catch((error) => notify(`The sound could not start. ${reasonOf(error)}`));

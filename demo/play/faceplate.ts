// The plugin's panel, on the page's patch. A preset that is chosen plays a few notes.
import { createPanel } from '../../main-thread/panel/index.ts';
import type { Patch } from '../../worklet/settings/patch/parameters.ts';
import type { PatchStore } from '../patch/store.ts';
import type { Player } from '../sound/player.ts';
import { byId } from '../ui/dom.ts';

const NOTES = [60, 63, 67, 70];
const STEP_SECONDS = 0.2;

function audition(player: Player, { voicing, attack }: Patch): void {
  // Whoever is playing hears the new sound already.
  if (player.sounding.size > 0 || document.querySelector('#sequence[aria-pressed="true"]')) return;
  player.silence();
  const start = player.now + 0.05;
  for (const [i, note] of NOTES.entries()) {
    const seconds = voicing === 'poly' ? (NOTES.length - i) * STEP_SECONDS + attack + 0.3 : 1.1 * STEP_SECONDS;
    player.tap(note, seconds, start + i * STEP_SECONDS);
  }
}

export function mountFaceplate(store: PatchStore, player: Player): void {
  const panel = createPanel((patch, isPreset, control) => {
    store.change(patch, isPreset ? undefined : performance.now(), control);
    if (isPreset) audition(player, patch);
  }, player.context);
  byId('panel').append(panel);
  store.watch((patch) => panel.show(patch));
  player.reportTo(panel);
}

// Shows the patch as code, for plain Web Audio or for Tone.js.
import type { Patch } from '../../worklet/settings/patch/parameters.ts';
import type { PatchStore } from '../patch/store.ts';
import { byId, element, onClick } from '../ui/dom.ts';
import { codeFor } from './code.ts';
import { toneCodeFor } from './tone-code.ts';
import { toneObstacles } from './tone-obstacles.ts';

const refusalOf = (obstacles: string[]) =>
  `There is no Tone.js code for this patch, because it has:\n\n${obstacles.map((name) => `- ${name}\n`).join('')}
Change that on the panel, or take the Web Audio code, which plays every patch.`;

const DIALECTS = [
  { name: 'Web Audio', title: 'Code for one AnalogSynthNode.', write: codeFor, obstaclesOf: (_: Patch) => [] },
  { name: 'Tone.js', title: 'Code for the classes of blitloop/tone.', write: toneCodeFor, obstaclesOf: toneObstacles },
];

export function mountCodeBox(store: PatchStore): void {
  const buttons = DIALECTS.map(({ name, title }) => element('button', { title }, name));
  let chosen = 0;
  function show(): void {
    const { write, obstaclesOf } = DIALECTS[chosen];
    const obstacles = obstaclesOf(store.patch);
    byId('code').textContent = obstacles.length > 0 ? refusalOf(obstacles) : write(store.patch);
    byId<HTMLButtonElement>('copy-code').disabled = obstacles.length > 0;
    for (const [i, button] of buttons.entries()) button.ariaPressed = String(i === chosen);
  }
  for (const [i, button] of buttons.entries()) {
    onClick(button, () => {
      chosen = i;
      show();
    });
  }
  byId('dialects').append(...buttons);
  store.watch(show);
  const { href } = byId<HTMLAnchorElement>('tarball');
  byId('install').textContent = `npm install ${href}`;
}

// Renders patches on real nodes, in a page.
import { AnalogOscillatorNode } from 'blitloop';
import { spectrum } from 'blitloop/design';
import { feed, render } from '../support/suite.js';
import { LENGTH, RATE } from './tones.mjs';

/** In a patch, a function of time is fed to the param of that name, or for `input` to the node. `wave` is custom. */
function renderNode({ wave, ...patch }, { Node = AnalogOscillatorNode, rate = RATE, length = LENGTH } = {}) {
  const entries = Object.entries(patch);
  const play = (node, context) => {
    if (wave) node.setPeriodicWave(new PeriodicWave(context, wave));
    for (const [name, signal] of entries.filter(([, value]) => typeof value === 'function')) {
      if (name !== 'input') node[name].value = 0;
      feed(context, name === 'input' ? node : node[name], signal);
    }
    node.start();
  };
  const options = Object.fromEntries(entries.filter(([, value]) => typeof value !== 'function'));
  return render(options, play, { Node, sampleRate: rate, length });
}

export const nodeTone = async (patch, options = {}) => spectrum(await renderNode(patch, options), options.rate ?? RATE);

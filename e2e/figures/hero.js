// The README's picture: this node and the browser's own, under the same audio-rate FM.
import * as Plot from '@observablehq/plot';
import { AnalogOscillatorNode } from 'blitloop';
import { aliasLevel } from 'blitloop/design';
import { nodeTone } from '../measure/node-tones.js';
import { BASE_HZ, withFm } from '../measure/tones.mjs';
import { BLUE, coloured, figure, ORANGE, spectrumPanel } from './layout.js';

async function panel(name, Node) {
  const tone = await nodeTone(withFm({ type: 'sawtooth' }), { Node });
  const db = aliasLevel(tone, BASE_HZ);
  return spectrumPanel(tone, BASE_HZ, {
    title: [`${name}: `, coloured(ORANGE, `alias −${Math.round(-db)} dB`)],
    floorDb: -150,
    height: 260,
    marks: [Plot.ruleY([db], { stroke: ORANGE, strokeWidth: 1.5, strokeDasharray: '5 3' })],
  });
}

export async function hero() {
  const caption = [
    'One sawtooth under the same audio-rate FM, rendered in Chromium at 48 kHz: ',
    coloured(BLUE, 'wanted partials'),
    ' and ',
    coloured(ORANGE, 'aliasing'),
    '.',
  ];
  return figure(caption, 2, [
    await panel('OscillatorNode', OscillatorNode),
    await panel('AnalogOscillatorNode', AnalogOscillatorNode),
  ]);
}

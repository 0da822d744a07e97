// What a player does to a synth of 32 voices, each for the first time in its context.
import { AnalogSynthNode, loadWorklet } from 'blitloop';
import { wait } from '../support/suite.js';

const context = new AudioContext({ sampleRate: 48000 });
const CHANGES = [
  { filter: { frequency: 900, Q: 4 }, envelope: { sustain: 0.5 } },
  { oscillator: { type: 'square', duty: 0.3 } },
  { oscillator: { type: 'triangle' } },
  { oscillator: { type: 'impulse' } },
  { oscillator: { type: 'sawtooth', unison: { count: 3 } } },
];

async function step(name, act) {
  performance.mark(`step: ${name}`);
  await act();
  await wait(300);
}

globalThis.load = async (simd) => {
  await loadWorklet(context, { simd });
  await wait(500);
};

globalThis.play = async () => {
  let synth;
  await step('Making a synth', () => {
    synth = new AnalogSynthNode(context, { oscillator: { type: 'sawtooth' }, filter: { frequency: 500, octaves: 3 } });
    synth.connect(new GainNode(context, { gain: 0.01 })).connect(context.destination);
  });
  await step('A chord of 32 notes at once', () => {
    for (let i = 0; i < 32; i++) synth.noteOn(45 + i);
  });
  await step('`set()` of the filter, envelope, wave and unison', async () => {
    for (const change of CHANGES) {
      synth.set(change);
      await wait(100);
    }
  });
  await step('end', () => {});
};

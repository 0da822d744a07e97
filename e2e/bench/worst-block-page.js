// What a player does to a synth of 32 voices and to the plugin, each for the first time in its context.
import { initializeWamHost } from '@webaudiomodules/sdk';
import { AnalogSynthNode, loadWorklet } from 'blitloop';
import Blitloop from 'blitloop/wam';
import { wait } from '../support/suite.js';

const STEEL_STRING = 18;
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

function connect(node) {
  node.connect(new GainNode(node.context, { gain: 0.01 })).connect(node.context.destination);
}

async function loadSynth(context, simd) {
  await loadWorklet(context, { simd });
  return async () => {
    let synth;
    await step('Making a synth', () => {
      synth = new AnalogSynthNode(context, {
        oscillator: { type: 'sawtooth' },
        filter: { frequency: 500, octaves: 3 },
      });
      connect(synth);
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
  };
}

async function loadPlugin(context, simd) {
  // The plugin has no option for the plain path, and takes it only where it must.
  const withoutWebAssembly = new Blob(['delete globalThis.WebAssembly'], { type: 'text/javascript' });
  if (!simd) await context.audioWorklet.addModule(URL.createObjectURL(withoutWebAssembly));
  const [groupId] = await initializeWamHost(context);
  const { audioNode } = await Blitloop.createInstance(groupId, context, { parameters: { count: 7 } });
  const send = (...bytes) => audioNode.scheduleEvents({ type: 'wam-midi', data: { bytes } });
  const { choices } = (await audioNode.getParameterInfo('engine')).engine;
  const switchTo = async (name) => {
    audioNode.scheduleEvents({ type: 'wam-automation', data: { id: 'engine', value: choices.indexOf(name) } });
    await wait(400);
  };
  connect(audioNode);
  for (const note of [48, 55, 60, 64, 67, 72]) send(0x90, note, 100);
  return async () => {
    await step('The plugin, to the delay loop', () => switchTo('delay-loop'));
    await step('The plugin, through the four other engines', async () => {
      for (const name of ['sincm', 'dsf', 'additive', 'waveguide']) await switchTo(name);
    });
    await step('The plugin, to the preset Steel string', () => send(0xc0, STEEL_STRING));
  };
}

globalThis.load = async (subject, simd) => {
  const context = new AudioContext({ sampleRate: 48000 });
  const play = await { synth: loadSynth, plugin: loadPlugin }[subject](context, simd);
  globalThis.play = async () => {
    await play();
    await step('end', () => {});
  };
  await wait(500);
};

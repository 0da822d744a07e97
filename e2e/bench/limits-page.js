// What two limits of the browser cost: nodes that wait for their start, and offline contexts that are never collected.
import { AnalogOscillatorNode, AnalogSynthNode, loadWorklet } from 'blitloop';
import { peak, RATE } from '../../worklet/testing/measure.ts';
import { wait } from '../support/suite.js';

const NOTES = 500;
const STEP_SECONDS = 0.06;

async function render(seconds, build) {
  const context = new OfflineAudioContext(1, seconds * RATE, RATE);
  await build(context);
  const from = performance.now();
  const buffer = await context.startRendering();
  const spent = (performance.now() - from) / 1000;
  if (!(peak(buffer.getChannelData(0).subarray(-4096)) > 0.1)) throw new Error('The graph was silent.');
  return { context, spent };
}

const withNodes = (Node, count) => async (context) => {
  if (Node !== OscillatorNode) await loadWorklet(context);
  for (let i = 0; i < count; i++) {
    const node = new Node(context, { type: 'sawtooth' });
    node.connect(context.destination);
    node.start(i * STEP_SECONDS);
    node.stop((i + 1) * STEP_SECONDS);
  }
};

async function withSynth(context) {
  await loadWorklet(context);
  const synth = new AnalogSynthNode(context, { oscillator: { type: 'sawtooth' } });
  synth.connect(context.destination);
  for (let i = 0; i < NOTES; i++) {
    synth.noteOn(69, 1, i * STEP_SECONDS);
    synth.noteOff(69, (i + 1) * STEP_SECONDS);
  }
}

/** The median of three renders of a song that is scheduled at the outset, in seconds. */
globalThis.timeSong = async (kind) => {
  const build =
    kind === 'synth' ? withSynth : withNodes(kind === 'native' ? OscillatorNode : AnalogOscillatorNode, NOTES);
  const times = [];
  for (let i = 0; i < 3; i++) times.push((await render(NOTES * STEP_SECONDS, build)).spent);
  return times.sort((a, b) => a - b)[1];
};

const BARE = "registerProcessor('bare', class extends AudioWorkletProcessor { process() { return false; } })";

async function withBareWorklet(context) {
  await context.audioWorklet.addModule(URL.createObjectURL(new Blob([BARE], { type: 'text/javascript' })));
  new AudioWorkletNode(context, 'bare').connect(context.destination);
  await withNodes(OscillatorNode, 1)(context);
}

const ONE_NOTE = {
  native: withNodes(OscillatorNode, 1),
  bare: withBareWorklet,
  nodes: withNodes(AnalogOscillatorNode, 1),
};

/** How many of some short offline contexts outlive garbage collection. */
globalThis.countKept = async (kind, count) => {
  let kept = count;
  const registry = new FinalizationRegistry(() => kept--);
  // V8 may drop an untouched wrapper while the context behind it lives on.
  const watch = (context) => registry.register(Object.assign(context, { isWatched: true }));
  for (let i = 0; i < count; i++) await render(STEP_SECONDS, ONE_NOTE[kind]).then(({ context }) => watch(context));
  for (let i = 0; i < 20; i++) await wait(100).then(() => globalThis.gc());
  return kept;
};

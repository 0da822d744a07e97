// Tests that run inside a page, so that every browser can run them. Node imports the same files to list them.
import { AnalogOscillatorNode, loadWorklet } from 'blitloop';
import { RATE } from '../../worklet/testing/measure.ts';
import { closeContext } from './close-context.js';

export const tests = new Map();

/** A page opened with ?plain runs without WebAssembly. */
const PATH = { simd: !new URLSearchParams(globalThis.location?.search).has('plain') };

/** `only` names the browsers that have what the test needs. */
export const suite =
  (title) =>
  (name, run, { only } = {}) =>
    tests.set(`${title}: ${name}`, { run, only });

export const wait = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

export async function until(condition, seconds = 20) {
  for (let i = 0; i < seconds * 50 && !condition(); i++) await wait(20);
  if (!condition()) throw new Error(`Still false after ${seconds} s: ${condition}`);
}

const emptyOffline = ({ length = 4800, sampleRate = RATE, channels = 1, ...rest } = {}) =>
  new OfflineAudioContext({ numberOfChannels: channels, length, sampleRate, ...rest });

export async function offline(size) {
  const context = emptyOffline(size);
  await loadWorklet(context, PATH);
  return context;
}

export const samplesOf = async (context) => (await context.startRendering()).getChannelData(0);

/** Renders one oscillator. `play` gets the connected node, its context and the time 0, and by default starts it. */
export async function render(options, play = (node) => node.start(), { Node = AnalogOscillatorNode, ...size } = {}) {
  // A load takes a tenth of a second, and the browser's own node has no use for it.
  const context = Node === OscillatorNode ? emptyOffline(size) : await offline(size);
  const node = new Node(context, options);
  node.connect(context.destination);
  play(node, context, 0);
  return samplesOf(context);
}

/** Plays a function of time into a param or a node. The browser's own sine is not exact enough to measure against. */
export function feed(context, target, signal, { zero = 0, length = context.length } = {}) {
  const buffer = context.createBuffer(1, length, context.sampleRate);
  buffer.copyToChannel(
    new Float32Array(length).map((_, i) => signal(i / context.sampleRate)),
    0,
  );
  const source = new AudioBufferSourceNode(context, { buffer });
  source.connect(target);
  source.start(zero);
}

/** A function that gives what an AnalyserNode holds. */
export const readerOf = (tap) => () => {
  const samples = new Float32Array(tap.fftSize);
  tap.getFloatTimeDomainData(samples);
  return samples;
};

/** Waits for a time on a context's clock. */
export const reach = (context, seconds) => until(() => context.currentTime >= seconds);

/** Runs `use` with a running live context and a way to read what reaches its `tap`. */
export async function live(use, options) {
  const context = new AudioContext(options);
  try {
    await loadWorklet(context, PATH);
    const tap = new AnalyserNode(context, { fftSize: 4096 });
    tap.connect(new GainNode(context, { gain: 0 })).connect(context.destination);
    await until(() => context.currentTime > 0);
    await use({ context, tap, read: readerOf(tap) });
  } finally {
    await closeContext(context);
  }
}

/** The lines that `act` sends to one of the console's methods. It gets them too, as they come. */
export async function consoleOf(method, act) {
  const [lines, original] = [[], console[method]];
  console[method] = (line) => lines.push(line);
  try {
    await act(lines);
  } finally {
    console[method] = original;
  }
  return lines;
}

/** The name of the error that `misuse` throws. */
export function errorOf(misuse) {
  try {
    misuse();
  } catch (error) {
    return error.name;
  }
}

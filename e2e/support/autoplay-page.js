// Makes contexts at page load, where the autoplay policy holds them, and plays a note in each on a click.
import { AnalogOscillatorNode, AnalogSynthNode, loadWorklet } from 'blitloop';
import { AnalogOscillator, AnalogPolySynth, AnalogSynth } from 'blitloop/tone';
import * as Tone from 'tone';
import { peak } from '../../worklet/testing/measure.ts';
import { post } from './post.js';
import { readerOf, until, wait } from './suite.js';

async function plain(Node, play, prepare) {
  const context = new AudioContext();
  await loadWorklet(context);
  prepare?.(context);
  return { context, source: new Node(context), play };
}

/** With `isLoading`, the worklet is held back until after the click. */
async function tone(Source, play, { isLoading = false, isWrapped = true } = {}) {
  const context = isWrapped ? new Tone.Context() : new Tone.Context(new AudioContext());
  const { audioWorklet } = context.rawContext;
  const addModule = audioWorklet.addModule.bind(audioWorklet);
  if (isLoading) audioWorklet.addModule = (url) => clicked.then(() => wait(100)).then(() => addModule(url));
  else await loadWorklet(context.rawContext);
  return { context: context.rawContext, source: new Source({ context }), play };
}

const clicked = new Promise((resolve) => addEventListener('click', resolve));
const start = (source) => source.start();
const noteOn = (source) => source.noteOn(60);
const attack = (source) => source.triggerAttack('C4');
const suspend = (context) => context.suspend();
const cases = {
  'no note': await plain(AnalogOscillatorNode, () => {}),
  native: await plain(OscillatorNode, start),
  oscillator: await plain(AnalogOscillatorNode, start),
  synth: await plain(AnalogSynthNode, noteOn),
  'native, suspended': await plain(OscillatorNode, start, suspend),
  'oscillator, suspended': await plain(AnalogOscillatorNode, start, suspend),
  'synth, suspended': await plain(AnalogSynthNode, noteOn, suspend),
  AnalogOscillator: await tone(AnalogOscillator, start),
  AnalogSynth: await tone(AnalogSynth, attack),
  AnalogPolySynth: await tone(AnalogPolySynth, attack),
  'AnalogOscillator, loading': await tone(AnalogOscillator, start, { isLoading: true, isWrapped: false }),
  'AnalogPolySynth, loading': await tone(AnalogPolySynth, attack, { isLoading: true, isWrapped: false }),
};

const all = Object.entries(cases).map(([name, { context, source, play }]) => {
  const tap = context.createAnalyser();
  tap.connect(context.destination);
  source.connect(tap);
  addEventListener('click', () => play(source));
  return { name, context, sounds: () => peak(readerOf(tap)()) > 0 };
});
const running = () => all.filter(({ context }) => context.state === 'running');
const names = (some) => some.map(({ name }) => name);

await wait(200);
await post({ running: names(running()) });
await clicked;
const waking = all.filter(({ name }) => !/suspended|no note/.test(name));
await until(() => waking.every(({ sounds }) => sounds())).catch(() => {});
// This gives the others time to wake, which they must not.
await wait(300);
await post({ running: names(running()), silent: names(running().filter(({ sounds }) => !sounds())) });

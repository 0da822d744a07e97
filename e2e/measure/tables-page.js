// Times the choice of a new custom wave of 2,048 terms in a live context, and posts the medians in milliseconds.
import { AnalogOscillatorNode, loadWorklet } from 'blitloop';
import { post } from '../support/post.js';
import { wait } from '../support/suite.js';

const ROUNDS = 21;
const context = new AudioContext();
await loadWorklet(context);

async function median(choose) {
  const times = [];
  for (let round = 0; round < ROUNDS; round++) {
    const wave = { imag: new Float32Array(2048).map((_, k) => (2 * Math.random() - 1) / (k + 1)) };
    const from = performance.now();
    // The await takes in the microtask that posts to the Worker.
    await choose(wave);
    times.push(performance.now() - from);
    await wait(150);
  }
  return times.sort((a, b) => a - b)[ROUNDS >> 1];
}

const [native, ours] = [new OscillatorNode(context), new AnalogOscillatorNode(context)];
await post([
  await median((wave) => native.setPeriodicWave(new PeriodicWave(context, wave))),
  await median((wave) => ours.setPeriodicWave(wave)),
  await median((periodicWave) => {
    const node = new AnalogOscillatorNode(context, { periodicWave });
    node.start();
    node.stop();
  }),
]);
await post('done');

// Gives sounding nodes new tables of 256 cycles of 2,048 in a live context, and posts what that costs.
import { AnalogOscillatorNode, AnalogSynthNode, loadWorklet } from 'blitloop';
import { probeCore } from '../support/core-probe.js';
import { post } from '../support/post.js';
import { readerOf, wait } from '../support/suite.js';

const ROUNDS = 7;
const context = new AudioContext();
const askCore = await probeCore(context);
await loadWorklet(context);
const tap = new AnalyserNode(context, { fftSize: 256 });
tap.connect(new GainNode(context, { gain: 0 })).connect(context.destination);
const node = new AnalogOscillatorNode(context, { frequency: 1000 });
const synth = new AnalogSynthNode(context);
node.connect(tap);
node.start();
await wait(1000);

/** Raw saws that are synced ever faster. The first is silent in every other table, so that each arrival can be heard. */
const tableOf = (round) => ({
  cycles: Array.from({ length: 256 }, (_, n) =>
    new Float32Array(2048).map((_, i) => (n === 0 && round % 2 === 0 ? 0 : ((i * (1 + round + n / 100)) / 2048) % 1)),
  ),
});
const isSilent = () => readerOf(tap)().every((sample) => Math.abs(sample) < 1e-4);

function timeOf(act) {
  const from = performance.now();
  act();
  return performance.now() - from;
}

const rounds = [];
const before = await askCore();
for (let round = 0; round < ROUNDS; round++) {
  const periodicWave = tableOf(round);
  const from = performance.now();
  const call = timeOf(() => node.setPeriodicWave(periodicWave));
  let pause = 0;
  while (isSilent() !== (round % 2 === 0)) {
    const last = performance.now();
    await wait(4);
    pause = Math.max(pause, performance.now() - last - 4);
  }
  const ready = performance.now() - from;
  const { megabytes, longestMilliseconds: audio } = await askCore();
  const again = timeOf(() => synth.set({ oscillator: { periodicWave } }));
  // A chord for each table, and ever smaller, so that idle voices are left behind.
  for (let key = 0; key < ROUNDS - round; key++) synth.noteOn(48 + key).off(context.currentTime + 0.1);
  await wait(700);
  rounds.push({ ready, call, again, pause, audio, grown: megabytes - before.megabytes });
}
await post(rounds);
await post('done');

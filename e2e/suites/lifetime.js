// Nodes in a live context, from their start to their collection.
import { AnalogOscillatorNode } from 'blitloop';
import { assert } from 'chai';
import { mean, peak, rms } from '../../worklet/dsp/testing/measure.ts';
import { live, suite, until, wait } from '../support/suite.js';

const test = (name, use, options) => suite('lifetime')(name, () => live(use), options);

test('a live note sounds, changes and ends', async ({ context, tap, read }) => {
  const node = new AnalogOscillatorNode(context, { amplitude: 'peak', frequency: 1000 });
  let ended = false;
  node.onended = () => (ended = true);
  node.start();
  await wait(100);
  node.connect(tap);
  await until(() => Math.abs(rms(read()) - Math.SQRT1_2) < 0.01);
  node.type = 'square';
  node.duty.value = 0.25;
  await until(() => Math.abs(mean(read()) + 0.5) < 0.02);
  node.setPeriodicWave(new PeriodicWave(context, { imag: [0, 0.5], disableNormalization: true }));
  await until(() => Math.abs(peak(read()) - 0.5) < 0.01);
  node.stop(context.currentTime + 100);
  node.stop();
  await until(() => ended && peak(read()) === 0);
  node.stop(context.currentTime + 1);
  await wait(100);
  assert.equal(peak(read()), 0);
});

test(
  'finished nodes are collected, with their params',
  async ({ context, tap }) => {
    const alive = new Set();
    const registry = new FinalizationRegistry((id) => alive.delete(id));
    const play = (id) => {
      const node = new AnalogOscillatorNode(context, { type: 'square' });
      for (const [name, object] of Object.entries({ node, duty: node.duty })) {
        alive.add(name + id);
        registry.register(object, name + id);
      }
      if (id % 2) node.connect(tap);
      node.start();
      node.stop(id % 4 < 2 ? context.currentTime + 0.05 : 0);
    };
    for (let id = 0; id < 20; id++) play(id);
    await until(() => {
      globalThis.gc();
      return alive.size === 0;
    });
  },
  { only: ['chromium'] },
);

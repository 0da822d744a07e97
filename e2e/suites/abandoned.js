// Nodes that are started, never stopped, and dropped, as many programs do with their LFOs.
import { AnalogOscillatorNode } from 'blitloop';
import { assert } from 'chai';
import { minus, peak, RATE, rms } from '../../worklet/testing/measure.ts';
import { live, offline, reach, samplesOf, suite, until } from '../support/suite.js';

const test = suite('abandoned');

/** Answers each message with the number of blocks in which it has been pulled. */
const COUNTER = `registerProcessor('counter', class extends AudioWorkletProcessor {
  blocks = 0;
  constructor() {
    super();
    this.port.onmessage = () => this.port.postMessage(this.blocks);
  }
  process() {
    this.blocks++;
    return true;
  }
})`;

const addCounter = (context) =>
  context.audioWorklet.addModule(URL.createObjectURL(new Blob([COUNTER], { type: 'text/javascript' })));

/** Gives a function that counts the blocks in which a param's node has run. */
function counterOf(context, param) {
  const counter = new AudioWorkletNode(context, 'counter', { numberOfInputs: 0 });
  // WebKit would run a worklet that feeds only a param as if it fed nothing.
  counter.connect(new GainNode(context)).connect(param);
  return () =>
    new Promise((resolve) => {
      counter.port.onmessage = ({ data }) => resolve(data);
      counter.port.postMessage('count');
    });
}

/** Waits for a fifth of a second in which a node that has run does not. */
async function untilSkipped(context, count) {
  for (let i = 0; i < 50; i++) {
    const before = await count();
    await reach(context, context.currentTime + 0.2);
    if (before > 0 && (await count()) === before) return;
  }
  assert.fail('The node still runs.');
}

const UNPLUGS = {
  itself: (node) => node.disconnect(),
  'from its gain': (node, gain) => node.disconnect(gain),
  'behind a gain': (_, gain) => gain.disconnect(),
};

for (const [how, unplug] of Object.entries(UNPLUGS)) {
  /** Firefox runs every node, its own too, so there the node is only unplugged. */
  const abandon = async ({ context, tap, read }) => {
    await addCounter(context);
    const [node, gain] = [new AnalogOscillatorNode(context), new GainNode(context)];
    const count = counterOf(context, node.phase);
    const plug = () => node.connect(gain).connect(tap);
    plug();
    node.start();
    await until(() => peak(read()) > 0.9);
    unplug(node, gain);
    await until(() => peak(read()) === 0);
    if (!navigator.userAgent.includes('Firefox')) await untilSkipped(context, count);
    const heard = { ended: 0 };
    node.onended = () => heard.ended++;
    return { node, plug, heard };
  };

  test(`unplugged ${how}, it is skipped, and sounds, stops and ends when plugged in again`, () =>
    live(async (stage) => {
      const { node, plug, heard } = await abandon(stage);
      plug();
      await until(() => Math.abs(rms(stage.read()) - Math.SQRT1_2) < 0.01);
      assert.equal(heard.ended, 0);
      node.stop();
      await until(() => heard.ended === 1 && peak(stage.read()) === 0);
    }));

  test(`unplugged ${how}, it ends at a stop that comes meanwhile, and stays silent`, () =>
    live(async (stage) => {
      const { context, read } = stage;
      const { node, plug, heard } = await abandon(stage);
      node.stop(context.currentTime + 0.05);
      await until(() => heard.ended === 1);
      plug();
      await reach(context, context.currentTime + 0.1);
      assert.equal(peak(read()), 0);
    }));
}

test(
  'the LFO of a note that has ended is skipped',
  () =>
    live(async ({ context, tap }) => {
      await addCounter(context);
      const [lfo, note] = [new AnalogOscillatorNode(context), new AnalogOscillatorNode(context)];
      const count = counterOf(context, lfo.frequency);
      lfo.connect(new GainNode(context)).connect(note.detune);
      note.connect(tap);
      lfo.start();
      note.start();
      note.stop(context.currentTime + 0.2);
      await untilSkipped(context, count);
    }),
  { only: ['chromium', 'webkit'] },
);

test("a subclass's own disconnect is not called while it plays", () =>
  live(async ({ context, tap, read }) => {
    const node = new (class extends AnalogOscillatorNode {
      disconnect() {
        super.disconnect();
      }
    })(context);
    node.connect(tap);
    node.start();
    await until(() => peak(read()) > 0.9);
    node.stop(context.currentTime + 1000);
    await reach(context, context.currentTime + 0.3);
    assert.isAbove(peak(read()), 0.9);
  }));

test(
  'offline, it rests from the suspension in which it is unplugged to the one in which it is plugged in',
  async () => {
    const context = await offline({ length: 3840 });
    const node = new AnalogOscillatorNode(context, { frequency: 100 });
    const at = (frame, act) => context.suspend(frame / RATE).then(() => [act(), context.resume()]);
    node.connect(context.destination);
    node.start();
    at(1280, () => node.disconnect());
    at(2560, () => node.connect(context.destination));
    const rest = (await samplesOf(context)).subarray(2560);
    const expected = rest.map((_, i) => Math.sin((2 * Math.PI * 100 * (1280 + i)) / RATE));
    assert.isBelow(peak(minus(rest, expected)), 1e-3);
  },
  { only: ['chromium'] },
);

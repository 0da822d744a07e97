// The plugin in every browser. `plugin.spec.js` has it in a whole host.
import Plugin from 'blitloop/wam';
import { assert } from 'chai';
import { peak, RATE } from '../../worklet/testing/measure.ts';
import { live, samplesOf, suite, until } from '../support/suite.js';

const test = suite('plugin');
const midi = (time, ...bytes) => ({ type: 'wam-midi', time, data: { bytes } });

async function nodeIn(context, state) {
  // It needs a page to be imported.
  const { initializeWamHost } = await import('@webaudiomodules/sdk');
  const [groupId] = await initializeWamHost(context);
  return (await Plugin.createInstance(groupId, context, state)).audioNode;
}

test('an export that starts at once has its state, its notes and its automation', async () => {
  const context = new OfflineAudioContext(1, RATE / 2, RATE);
  const node = await nodeIn(context, { parameters: { type: 'sine', sustain: 1, output: 0 } });
  node.connect(context.destination);
  node.scheduleEvents({ type: 'wam-automation', time: 0.25, data: { id: 'level', value: 0.5, normalized: true } });
  node.scheduleEvents(midi(0.01, 0x90, 69, 127), midi(0, 0xf8), { type: 'wam-midi', data: {} }, { type: 'other' });
  const x = await samplesOf(context);
  assert.equal(
    x.findIndex((value) => Math.abs(value) > 1e-9),
    481,
  );
  assert.closeTo(peak(x), 0.25, 1e-3);
  assert.closeTo(peak(x.subarray(0.3 * RATE)), 0.125, 1e-3);
});

test('live, it tells of what it has played, and clearEvents keeps the note-off of a held note', () =>
  live(async ({ context, tap, read }) => {
    const node = await nodeIn(context);
    const played = [];
    node.addEventListener('wam-midi', ({ detail }) => played.push(detail.data.bytes));
    node.connect(tap);
    node.scheduleEvents(midi(undefined, 0x90, 60, 100));
    await until(() => peak(read()) > 0.05);
    const soon = context.currentTime + 0.6;
    node.scheduleEvents(midi(soon, 0x90, 72, 100), midi(soon, 0x80, 60, 0));
    node.clearEvents();
    await until(() => peak(read()) === 0 && played.length > 1);
    assert.deepEqual(played, [
      [0x90, 60, 100],
      [0x80, 60, 0],
    ]);
    node.destroy();
  }));

test('of automation and a value that is set, the later call wins, in the sound and in the state', () =>
  live(async ({ context, tap, read }) => {
    const node = await nodeIn(context, { parameters: { type: 'sine', sustain: 1, output: 0 } });
    let reports = 0;
    node.addEventListener('wam-automation', () => reports++);
    node.connect(tap);
    node.scheduleEvents(midi(undefined, 0x90, 69, 127));
    for (const [i, value] of [0.5, 0.2].entries()) {
      node.scheduleEvents({ type: 'wam-automation', data: { id: 'level', value: 0 } });
      // The second time, the report is on its way already.
      for (const end = performance.now() + 100 * i; performance.now() < end; );
      await node.setParameterValues({ level: { id: 'level', value } });
      await until(() => reports > i && Math.abs(peak(read()) - value / 4) < 1e-3);
      await node.setState(null);
      assert.equal((await node.getState()).parameters.level, value);
    }
    node.destroy();
  }));

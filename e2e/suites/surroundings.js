// The nodes where a page is unusual: closed contexts, iframes, replaced globals, wrappers and failing processors.
import { AnalogOscillatorNode, AnalogSynthNode, loadWorklet } from 'blitloop';
import Plugin from 'blitloop/wam';
import { assert } from 'chai';
import * as Tone from 'tone';
import { peak, RATE } from '../../worklet/testing/measure.ts';
import { closeContext, haltContext } from '../support/close-context.js';
import { consoleOf, errorOf, live, offline, samplesOf, suite, until } from '../support/suite.js';

const test = suite('surroundings');
const HALF = { imag: [0, 0.5], disableNormalization: true };
const PARAMS = new Map([
  [AnalogOscillatorNode, ['frequency', 'detune', 'duty', 'leak', 'phase', 'hardSyncFrequency']],
  [AnalogSynthNode, ['detune', 'duty', 'leak', 'cutoff', 'hardSyncRatio']],
]);

function peakOf(node) {
  node.connect(node.context.destination);
  node.start();
  return samplesOf(node.context).then(peak);
}

test('params are read-only getters on the prototype, and a subclass works', async () => {
  const context = await offline();
  for (const [Node, names] of PARAMS) {
    const node = new (class extends Node {})(context);
    assert.instanceOf(node, Node);
    assert.instanceOf(node, AudioWorkletNode);
    assert.isEmpty(Object.keys(node));
    for (const name of names) {
      const param = Object.getOwnPropertyDescriptor(Node.prototype, name).get.call(node);
      assert.instanceOf(param, AudioParam);
      assert.isFalse(Reflect.set(node, name, 220));
      assert.strictEqual(node[name], param);
    }
  }
});

test('on a context that is closing, closed or rendered, nodes can be made and used', async () => {
  const [closing, closed, rendered] = [new AudioContext(), new AudioContext(), await offline()];
  await Promise.all([loadWorklet(closing), closed.close(), rendered.startRendering()]);
  await haltContext(closing);
  closing.close();
  for (const context of [closing, closed, rendered]) {
    const node = new AnalogOscillatorNode(context, { frequency: 220, duty: 0.25, periodicWave: HALF, channelCount: 3 });
    assert.instanceOf(node, AnalogOscillatorNode);
    assert.include(node, { context, type: 'custom', numberOfInputs: 0, channelCount: 3, duty: node.duty });
    assert.include(node.frequency, { value: 220, defaultValue: 440, maxValue: context.sampleRate / 2 });
    assert.deepEqual([node.detune.value, node.duty.value], [0, 0.25]);
    node.connect(new AnalogOscillatorNode(context, { syncInput: true }));
    node.type = 'square';
    node.frequency.linearRampToValueAtTime(440, 1);
    node.start();
    node.stop(1);
    node.disconnect();
    assert.equal(
      errorOf(() => node.start()),
      'InvalidStateError',
    );
    const synth = new AnalogSynthNode(context, { oscillator: { periodicWave: HALF } });
    synth.connect(context.destination);
    synth.noteOn(60);
    synth.set({ filter: { frequency: 500 } });
    assert.equal(synth.cutoff.value, 500);
    synth.dispose();
  }
  assert.equal(await rendered.startRendering().catch((error) => error.name), 'InvalidStateError');
});

test('a context and a wave from an iframe play', async () => {
  const frame = document.body.appendChild(document.createElement('iframe'));
  const other = frame.contentWindow;
  const context = new other.OfflineAudioContext(1, 4800, RATE);
  await loadWorklet(context);
  const periodicWave = new other.PeriodicWave(context, HALF);
  assert.closeTo(await peakOf(new AnalogOscillatorNode(context, { periodicWave })), 0.5, 0.01);
  frame.remove();
});

test('our class plays a PeriodicWave in the place of OscillatorNode and createOscillator', async () => {
  const [context, Native, { createOscillator }] = [await offline(), OscillatorNode, BaseAudioContext.prototype];
  try {
    globalThis.OscillatorNode = AnalogOscillatorNode;
    BaseAudioContext.prototype.createOscillator = function () {
      return new OscillatorNode(this);
    };
    const node = context.createOscillator();
    node.setPeriodicWave(new PeriodicWave(context, HALF));
    assert.closeTo(await peakOf(node), 0.5, 0.01);
  } finally {
    globalThis.OscillatorNode = Native;
    BaseAudioContext.prototype.createOscillator = createOscillator;
  }
});

test("ended and the plugin's events fire on a page that has replaced Event and CustomEvent", () =>
  live(async ({ context }) => {
    // It needs a page to be imported.
    const { initializeWamHost } = await import('@webaudiomodules/sdk');
    const [groupId] = await initializeWamHost(context);
    const { audioNode: plugin } = await Plugin.createInstance(groupId, context);
    const [node, natives, heard] = [new AnalogOscillatorNode(context), { Event, CustomEvent }, {}];
    node.onended = (event) => (heard.ended = event);
    plugin.addEventListener('wam-midi', (event) => (heard.midi = event));
    try {
      Object.assign(globalThis, { Event: class {}, CustomEvent: class {} });
      node.start();
      node.stop();
      plugin.scheduleEvents({ type: 'wam-midi', data: { bytes: [0x90, 60, 100] } });
      await until(() => heard.ended && heard.midi);
    } finally {
      Object.assign(globalThis, natives);
      plugin.destroy();
    }
    assert.instanceOf(heard.ended, Event);
    assert.include(heard.ended, { type: 'ended', target: node, bubbles: false });
    assert.instanceOf(heard.midi, CustomEvent);
    assert.deepEqual([heard.midi.bubbles, heard.midi.detail.data.bytes], [true, [0x90, 60, 100]]);
  }));

test("Tone's context and its rawContext get an error that names the fix", async () => {
  const tone = new Tone.Context();
  await loadWorklet(tone.rawContext);
  const refuse = (context) => {
    for (const Node of PARAMS.keys()) assert.throws(() => new Node(context), TypeError, /wrapper.*Tone\.setContext/);
    assert.throws(() => new AnalogOscillatorNode(context, { periodicWave: HALF }), TypeError, /wrapper/);
  };
  for (const context of [tone, tone.rawContext]) refuse(context);
  await closeContext(tone.rawContext);
  refuse(tone.rawContext);
});

/** An offline context whose worklet script runs in a function with these arguments, as under Tone's wrapper. */
async function wrapped(Processor, subclass) {
  const context = new OfflineAudioContext(1, 4800, RATE);
  const addModule = context.audioWorklet.addModule.bind(context.audioWorklet);
  context.audioWorklet.addModule = async (url) => {
    const script = `((AudioWorkletProcessor, registerProcessor) => {${await (await fetch(url)).text()}
    })(${Processor}, (name, Base) => registerProcessor(name, ${subclass}));`;
    await addModule(URL.createObjectURL(new Blob([script], { type: 'text/javascript' })));
  };
  await loadWorklet(context);
  return context;
}

test('the processors extend an AudioWorkletProcessor that is shadowed', async () => {
  const context = await wrapped(
    'class extends AudioWorkletProcessor { isMarked = true; }',
    'class extends Base { process(...args) { return this.isMarked && super.process(...args); } }',
  );
  assert.closeTo(await peakOf(new AnalogOscillatorNode(context)), 1, 0.01);
});

test('a processor that throws in its constructor or in process says so in the console, once', async () => {
  for (const body of ['constructor(o) { super(o); throw Error("broken"); }', 'process() { throw Error("broken"); }']) {
    for (const [kind, make] of Object.entries({
      oscillator: (context) => new AnalogOscillatorNode(context),
      duty: (context) => Object.assign(new AnalogOscillatorNode(context).duty, { value: 0.2 }) && context.createGain(),
      synth: (context) => new AnalogSynthNode(context),
    })) {
      const context = await wrapped(
        'AudioWorkletProcessor',
        `name.includes('${kind}') ? class extends Base { ${body} } : Base`,
      );
      const errors = await consoleOf('error', async (lines) => {
        make(context).connect(context.destination);
        await context.startRendering();
        await until(() => lines.length > 0, 5);
      });
      assert.lengthOf(errors, 1, `${kind} ${body}`);
      assert.match(errors[0], /blitloop processor failed/);
    }
  }
});

test('a message that a processor cannot handle is told in the console, and the node plays on', () =>
  live(async ({ context, tap, read }) => {
    const synth = new AnalogSynthNode(context);
    synth.connect(tap);
    const errors = await consoleOf('error', (lines) => {
      synth.port.postMessage({ kind: 'events' });
      return until(() => lines.length > 0);
    });
    assert.match(errors[0], /blitloop processor failed.*TypeError/);
    synth.noteOn(60);
    await until(() => peak(read()) > 0.2);
  }));

test('a later context plays without compiling the WebAssembly again, for a node and for the plugin', async () => {
  const REFUSE = "WebAssembly.Module = function () { throw new Error('It was compiled again.'); };";
  const players = [
    async (context) => {
      assert.isTrue((await loadWorklet(context)).simd);
      const node = new AnalogOscillatorNode(context, { type: 'sawtooth' });
      node.start();
      return node;
    },
    async (context) => {
      const { initializeWamHost } = await import('@webaudiomodules/sdk');
      const [groupId] = await initializeWamHost(context);
      const { audioNode } = await Plugin.createInstance(groupId, context);
      audioNode.scheduleEvents({ type: 'wam-midi', time: 0, data: { bytes: [0x90, 69, 127] } });
      return audioNode;
    },
  ];
  for (const play of players) {
    const renderAfter = async (script) => {
      const context = new OfflineAudioContext(1, 4800, RATE);
      await context.audioWorklet.addModule(URL.createObjectURL(new Blob([script], { type: 'text/javascript' })));
      (await play(context)).connect(context.destination);
      return samplesOf(context);
    };
    const first = await renderAfter(';');
    assert.isAbove(peak(first), 0.01);
    // The plain path would differ in its last bits.
    assert.deepEqual(await renderAfter(REFUSE), first);
  }
});

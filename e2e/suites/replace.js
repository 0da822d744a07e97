// `replaceOscillators`, as the programs and libraries that know nothing of it meet it.
import * as whole from 'blitloop';
import * as small from 'blitloop/oscillator';
import { assert } from 'chai';
import * as Tone from 'tone';
import { fourierTerms, minus, peak, RATE, rms } from '../../worklet/testing/measure.ts';
import { closeContext } from '../support/close-context.js';
import { consoleOf, errorOf, live, offline, samplesOf, suite, until } from '../support/suite.js';

const { AnalogOscillatorNode, replaceOscillators } = whole;
const test = suite('replace');
const isOurs = (node) => node instanceof AudioWorkletNode;
const bothWays = (context) => [context.createOscillator(), new OscillatorNode(context)];
const rejectionOf = (promise) => promise.then(() => 'nothing', String);

/** All that `replaceOscillators` changes. */
const snapshot = (...contexts) => [
  ...['OscillatorNode', 'PeriodicWave'].map((name) => Object.getOwnPropertyDescriptor(globalThis, name)),
  ...[OscillatorNode, AudioScheduledSourceNode].map((Class) => Class[Symbol.hasInstance]),
  ...contexts.flatMap((context) => [context.createOscillator, context.createPeriodicWave]),
];

async function whileReplaced(context, use, replace = replaceOscillators) {
  const undo = await replace(context);
  try {
    return await use(context);
  } finally {
    undo();
  }
}

function play(node) {
  node.connect(node.context.destination);
  node.start();
  return samplesOf(node.context);
}

/** How many waves are recovered, each in an offline context of its own, while `act` runs. */
async function countRecoveries(act) {
  const Native = OfflineAudioContext;
  let count = 0;
  globalThis.OfflineAudioContext = class extends Native {
    id = count++;
  };
  try {
    await act();
  } finally {
    globalThis.OfflineAudioContext = Native;
  }
  return count;
}

for (const [entry, library] of Object.entries({ blitloop: whole, 'blitloop/oscillator': small })) {
  test(`${entry} gives our node in that context alone, until it is undone`, async () => {
    const [context, other] = [0, 1].map(() => new OfflineAudioContext(1, 4800, RATE));
    const [before, Native] = [snapshot(context), OscillatorNode];
    const use = async () => {
      for (const node of bothWays(context)) {
        for (const Class of [library.AnalogOscillatorNode, OscillatorNode, Native, AudioScheduledSourceNode])
          assert.instanceOf(node, Class);
        for (const Class of [AudioBufferSourceNode, class extends OscillatorNode {}]) assert.notInstanceOf(node, Class);
      }
      for (const node of bothWays(other)) {
        assert.strictEqual(Object.getPrototypeOf(node), Native.prototype);
        assert.instanceOf(node, OscillatorNode);
      }
      assert.instanceOf(other.createBufferSource(), AudioScheduledSourceNode);
      for (const value of [context.createGain(), null, 1]) assert.isFalse(value instanceof OscillatorNode);
      assert.deepEqual([() => new OscillatorNode(), () => OscillatorNode(context)].map(errorOf), [
        'TypeError',
        'TypeError',
      ]);
      assert.closeTo(rms(await play(new OscillatorNode(context, { type: 'sawtooth', frequency: 200 }))), 0.49, 0.01);
    };
    await whileReplaced(context, use, library.replaceOscillators);
    assert.deepEqual(snapshot(context), before);
  });

  test(`${entry} plays a new PeriodicWave from the coefficients that it was made with`, async () => {
    const makers = [
      (context, real, imag) => context.createPeriodicWave(real, imag, { disableNormalization: true }),
      (context, real, imag) => new PeriodicWave(context, { real, imag, disableNormalization: true }),
      (context, real, imag) =>
        new (class extends PeriodicWave {})(context, { real, imag: new Set(imag), disableNormalization: 1 }),
    ];
    for (const make of makers) {
      const use = async (context) => {
        const [real, imag] = [Float32Array.of(0, 0, 0.5), [0, '1', 0.25]];
        const periodicWave = make(context, real, imag);
        real.fill(9);
        assert.instanceOf(periodicWave, PeriodicWave);
        const x = await play(new OscillatorNode(context, { frequency: 100, periodicWave }));
        assert.isBelow(peak(minus(fourierTerms(x, 1, 2), [0, 1, 0.5, 0.25])), 1e-4);
      };
      const context = new OfflineAudioContext(1, 480, RATE);
      assert.equal(await countRecoveries(() => whileReplaced(context, use, library.replaceOscillators)), 0);
    }
  });
}

test('several contexts are undone in any order, and calling or undoing twice is harmless', async () => {
  const contexts = [await offline(), await offline(), await offline()];
  const before = snapshot(...contexts);
  const replaced = () => contexts.map((context) => bothWays(context).filter(isOurs).length);
  const [first, second, third, again] = await Promise.all(
    [...contexts, contexts[0]].map((context) => replaceOscillators(context)),
  );
  assert.deepEqual(replaced(), [2, 2, 2]);
  first();
  again();
  assert.deepEqual(replaced(), [0, 2, 2]);
  const anew = await replaceOscillators(contexts[0]);
  first();
  third();
  assert.deepEqual(replaced(), [2, 2, 0]);
  second();
  assert.deepEqual(replaced(), [2, 0, 0]);
  anew();
  assert.deepEqual(snapshot(...contexts), before);
});

test('the two entries replace a context each, and either can be undone first', async () => {
  const contexts = [await offline(), await offline()];
  const [Native, Wave] = [OscillatorNode, PeriodicWave];
  const undoers = [await whole.replaceOscillators(contexts[0]), await small.replaceOscillators(contexts[1])];
  const replaced = () =>
    contexts.map((context) => bothWays(context).filter((node) => isOurs(node) && node instanceof Native).length);
  assert.deepEqual(replaced(), [2, 2]);
  undoers[0]();
  assert.deepEqual(replaced(), [0, 2]);
  undoers[1]();
  assert.deepEqual(replaced(), [0, 0]);
  // The first entry's wrappers lay under the second's when it was undone, so they are still there, and do nothing.
  Object.assign(globalThis, { OscillatorNode: Native, PeriodicWave: Wave });
});

test('a subclass keeps its members and its super, in that context and in others', async () =>
  whileReplaced(await offline(), async (context) => {
    class Voice extends OscillatorNode {
      #starts = 0;
      constructor(context) {
        super(context, { frequency: 200 });
        this.type = 'sawtooth';
      }
      get starts() {
        return this.#starts;
      }
      start() {
        this.#starts++;
        super.start(0);
        super.stop(0.05);
      }
    }
    class Lead extends Voice {}
    const nodes = [new Lead(context), new Voice(await offline())];
    assert.deepEqual(
      nodes.map((node) => node.duty instanceof AudioParam),
      [true, false],
    );
    assert.instanceOf(nodes[0], Lead);
    for (const node of nodes) {
      for (const Class of [Voice, OscillatorNode, AudioScheduledSourceNode]) assert.instanceOf(node, Class);
      node.onended = () => (node.hasEnded = true);
      const x = await play(node);
      assert.closeTo(rms(x.subarray(0, 2400)), 0.49, 0.01);
      assert.equal(peak(x.subarray(2401)), 0);
      assert.deepEqual([node.starts, node.type, node.frequency.value], [1, 'sawtooth', 200]);
      await until(() => node.hasEnded);
    }
  }));

test('a wave that is older, or has larger terms than the library takes, is recovered and plays', async () => {
  const context = await offline();
  const older = new PeriodicWave(context);
  await whileReplaced(context, async () => {
    assert.equal(
      errorOf(() => context.createPeriodicWave([0, 1], [0])),
      'IndexSizeError',
    );
    const count = await countRecoveries(async () => {
      for (const periodicWave of [older, context.createPeriodicWave([0, 0], [0, 1e7])]) {
        const node = new OscillatorNode(context, { periodicWave });
        node.connect(context.destination);
        node.start();
      }
      assert.closeTo(peak(await samplesOf(context)), 2, 0.01);
    });
    assert.equal(count, 2);
  });
});

test('a wrapper, a bad context and a bad option are refused, and nothing changes', async () => {
  const [tone, context] = [new Tone.Context(), await offline()];
  const before = snapshot(context);
  for (const wrapper of [tone, tone.rawContext])
    assert.match(await rejectionOf(replaceOscillators(wrapper)), /TypeError.*wrapper.*Tone\.setContext/);
  assert.match(await rejectionOf(replaceOscillators(7)), /TypeError.*but is 7/);
  assert.match(await rejectionOf(replaceOscillators(context, { smid: false })), /TypeError.*"smid"/);
  assert.deepEqual(snapshot(context), before);
  await tone.close();
});

test("Tone's own oscillators play, on the replaced context and on a context of Tone's", () =>
  live(({ context }) =>
    whileReplaced(context, async () => {
      const [shared, own] = [new Tone.Context({ context }), new Tone.Context()];
      for (const tone of [shared, own]) {
        assert.equal(tone.createOscillator() instanceof AnalogOscillatorNode, tone === shared);
        const meter = new Tone.Analyser({ context: tone, type: 'waveform' });
        // A phase makes Tone use a PeriodicWave.
        const source = new Tone.Oscillator({ context: tone, phase: 90 }).connect(meter).start();
        await until(() => Math.abs(peak(meter.getValue()) - 1) < 0.01);
        source.stop();
        await until(() => peak(meter.getValue()) === 0);
      }
      await own.close();
      await closeContext(context);
      shared.dispose();
    }),
  ));

/** Plays a note on a new wave, which takes a tenth of a second to recover, and gives the warnings up to its sound. */
async function warningsOfNote({ context, tap, read }, isSetAfterStart) {
  const { startRendering } = OfflineAudioContext.prototype;
  OfflineAudioContext.prototype.startRendering = async function () {
    const due = context.currentTime + 0.1;
    await until(() => context.currentTime > due);
    return startRendering.call(this);
  };
  const node = new AnalogOscillatorNode(context);
  const setWave = () => node.setPeriodicWave(new PeriodicWave(context, { imag: [0, 0.5], disableNormalization: true }));
  try {
    return await consoleOf('warn', async () => {
      node.connect(tap);
      if (!isSetAfterStart) setWave();
      node.start();
      if (isSetAfterStart) setWave();
      await until(() => Math.abs(peak(read()) - 0.5) < 0.01);
      node.stop();
      await until(() => peak(read()) === 0);
    });
  } finally {
    OfflineAudioContext.prototype.startRendering = startRendering;
  }
}

for (const isSetAfterStart of [false, true]) {
  test(`a wave set ${isSetAfterStart ? 'after' : 'before'} start warns once that it is late, unless it was kept`, () =>
    live(async (stage) => {
      assert.deepEqual(await whileReplaced(stage.context, () => warningsOfNote(stage, isSetAfterStart)), []);
      const warnings = await warningsOfNote(stage, isSetAfterStart);
      assert.lengthOf(warnings, 1);
      assert.match(warnings[0], /\d+ ms late.*replaceOscillators/);
      assert.deepEqual(await warningsOfNote(stage, isSetAfterStart), []);
    }));
}

test('an offline context waits for the recovery, and so draws no warning', async () => {
  const context = await offline();
  const node = new AnalogOscillatorNode(context, { periodicWave: new PeriodicWave(context) });
  assert.deepEqual(await consoleOf('warn', async () => assert.closeTo(peak(await play(node)), 1, 0.01)), []);
});

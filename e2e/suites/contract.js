// The Web Audio specification's OscillatorNode. Every test also runs on the browser's own, to prove the test.
// Those that listen also run on ours in a live context, where `zero` is the time at which the recording begins.
import { AnalogOscillatorNode } from 'blitloop';
import { assert } from 'chai';
import { fourierTerms, IDEAL, idealTerms, minus, peak, RATE, rms, sine } from '../../worklet/testing/measure.ts';
import { withLiveRender } from '../support/recording.js';
import { errorOf, feed, offline, render, samplesOf, suite, until, wait } from '../support/suite.js';

const TYPES = ['sine', 'sawtooth', 'square', 'triangle'];
const GAINS = { sine: 1, sawtooth: 0.848, square: 0.848, triangle: 1 };
const sineError = (x, cycles) => peak(x.map((value, i) => value - Math.sin(2 * Math.PI * cycles(i))));
const span = (x) => [x.findIndex((value) => value !== 0), x.findLastIndex((value) => value !== 0)];

for (const isNative of [false, true]) {
  // The native node is the reference only in Chromium: the others each stray from the specification somewhere.
  const test = (name, run, options = isNative ? { only: ['chromium'] } : {}) =>
    suite(`contract, ${isNative ? 'native' : 'ours'}`)(
      name,
      () => run(isNative ? OscillatorNode : AnalogOscillatorNode),
      options,
    );

  const offlineAndLive = (name, run, options) => {
    test(name, (Node) => run(Node, render), options);
    if (!isNative) suite('contract, live')(name, () => withLiveRender((record) => run(AnalogOscillatorNode, record)));
  };

  test('defaults and nominal ranges', async (Node) => {
    const context = await offline();
    const node = new Node(context);
    assert.instanceOf(node, AudioNode);
    assert.include(node, { context, type: 'sine', numberOfInputs: 0, numberOfOutputs: 1, onended: null });
    assert.include(node, { channelCount: 2, channelCountMode: 'max', channelInterpretation: 'speakers' });
    assert.include(node.frequency, { value: 440, defaultValue: 440, minValue: -RATE / 2, maxValue: RATE / 2 });
    assert.include(node.detune, { value: 0, defaultValue: 0, minValue: -153600, maxValue: 153600 });
    assert.equal(
      errorOf(() => new GainNode(context).connect(node)),
      'IndexSizeError',
    );
  });

  test('options, converted as WebIDL converts them', async (Node) => {
    const context = await offline();
    const channels = { channelCount: 3, channelCountMode: 'explicit', channelInterpretation: 'discrete' };
    const node = new Node(context, { type: 'square', frequency: '220', detune: 7, unknown: 1, ...channels });
    assert.include(node, { type: 'square', ...channels });
    assert.deepEqual([node.frequency.value, node.frequency.defaultValue, node.detune.value], [220, 440, 7]);
    assert.equal(new Node(context, null).type, 'sine');
    assert.equal(new Node(context, { type: 'square', periodicWave: new PeriodicWave(context) }).type, 'custom');
  });

  test('errors', async (Node) => {
    const context = await offline();
    const making = (options) => errorOf(() => new Node(context, options));
    const using = (misuse) => errorOf(() => misuse(new Node(context)));
    assert.equal(
      errorOf(() => new Node()),
      'TypeError',
    );
    assert.equal(
      errorOf(() => new Node({})),
      'TypeError',
    );
    for (const options of [42, { type: 'saw' }, { frequency: Number.NaN }, { detune: 1e40 }, { periodicWave: null }]) {
      assert.equal(making(options), 'TypeError', JSON.stringify(options));
    }
    assert.equal(making({ type: 'custom' }), 'InvalidStateError');
    assert.equal(making({ channelCount: 0 }), 'NotSupportedError');
    assert.equal(
      using((node) => node.stop()),
      'InvalidStateError',
    );
    assert.equal(
      using((node) => [node.start(), node.start()]),
      'InvalidStateError',
    );
    assert.equal(
      using((node) => node.start(-1)),
      'RangeError',
    );
    assert.equal(
      using((node) => [node.start(), node.stop(-1)]),
      'RangeError',
    );
    assert.equal(
      using((node) => node.start(Infinity)),
      'TypeError',
    );
    assert.equal(
      using((node) => [errorOf(() => node.start(-1)), node.start()]),
      undefined,
    );
    assert.equal(
      using((node) => Object.assign(node, { type: 'custom' })),
      'InvalidStateError',
    );
    assert.equal(
      using((node) => node.setPeriodicWave({})),
      'TypeError',
    );
    assert.equal(Object.assign(new Node(context), { type: 'saw' }).type, 'sine');
  });

  offlineAndLive('start phase and level, forwards and backwards', async (Node, render) => {
    for (const type of TYPES) {
      for (const direction of [1, -1]) {
        const x = await render({ type, frequency: 100 * direction }, undefined, { Node, length: 480 });
        const ideal = idealTerms((phase) => GAINS[type] * IDEAL[type](direction * phase), 1, 20);
        assert.isBelow(peak(minus(fourierTerms(x, 1, 20), ideal)), 0.002, type);
      }
    }
  });

  offlineAndLive('start and stop fall between frames, with exact zeros outside', async (Node, render) => {
    const x = await render(
      { frequency: 1000 },
      (node, _, zero) => [node.start(zero + 100.25 / RATE), node.stop(zero + 1000.5 / RATE)],
      {
        Node,
      },
    );
    assert.deepEqual(span(x), [101, 1000]);
    assert.isBelow(
      sineError(x.subarray(101, 1001), (i) => (i + 0.75) / 48),
      1e-4,
    );
  });

  offlineAndLive(
    'a start takes the pitch that is scheduled for the same time',
    async (Node, render) => {
      for (const when of [0.1, 0.07, 0.1 + 0.2, 0.123456, 0.017]) {
        const play = (node, _, zero) => [node.frequency.setValueAtTime(100, zero + when), node.start(zero + when)];
        const first = Math.ceil(when * RATE);
        const x = await render({ type: 'triangle', frequency: 5000 }, play, { Node, length: first + 128 });
        assert.closeTo(x[first + 60], (4 * 100 * (first + 60 - when * RATE)) / RATE, 0.01, `at ${when}`);
      }
    },
    isNative ? { only: [] } : {},
  );

  offlineAndLive('the last stop wins', async (Node, render) => {
    const spanFor = async (...frames) => {
      const play = (node, _, zero) => [
        node.start(zero + 500.5 / RATE),
        ...frames.map((frame) => node.stop(zero + (frame + 0.5) / RATE)),
      ];
      return span(await render({ frequency: 1001 }, play, { Node }));
    };
    assert.deepEqual(await spanFor(1000, 3000), [501, 3000]);
    assert.deepEqual(await spanFor(3000, 1000), [501, 1000]);
    assert.deepEqual(await spanFor(100, 2000), [501, 2000]);
    assert.deepEqual(await spanFor(2000, 100), [-1, -1]);
  });

  offlineAndLive('ended fires once, also when the stop comes before the start', async (Node, render) => {
    for (const start of [0, 0.05]) {
      const heard = [];
      const play = (node, _, zero) => {
        node.onended = () => heard.push('replaced');
        node.onended = function (event) {
          heard.push(this === node && event.target === node && event.type);
        };
        node.addEventListener('ended', () => heard.push('listener'));
        node.start(zero + start);
        node.stop(zero + 0.02);
      };
      await render({}, play, { Node });
      await until(() => heard.length > 1);
      await wait(50);
      assert.deepEqual(heard, ['ended', 'listener']);
    }
  });

  offlineAndLive('no ended without a stop', async (Node, render) => {
    let ended = false;
    await render(
      {},
      (node, _, zero) => [
        node.start(zero),
        node.stop(zero + 100),
        node.addEventListener('ended', () => (ended = true)),
      ],
      {
        Node,
      },
    );
    await wait(50);
    assert.isFalse(ended);
  });

  offlineAndLive('silence at and above Nyquist', async (Node, render) => {
    for (const type of TYPES) {
      for (const pitch of [{ frequency: RATE / 2 }, { frequency: 1e6 }, { frequency: 20000, detune: 1200 }]) {
        assert.equal(peak(await render({ type, ...pitch }, undefined, { Node })), 0);
      }
    }
  });

  offlineAndLive('frequency and detune are a-rate', async (Node, render) => {
    const cents = sine(300, 500);
    const play = (node, context, zero) => [
      feed(context, node.detune, cents, { zero, length: 4800 }),
      node.frequency.setValueAtTime(800, zero + 1000.5 / RATE),
      node.start(zero),
    ];
    const x = await render({ frequency: 400 }, play, { Node });
    const phases = [0];
    for (let i = 0; i < x.length; i++)
      phases.push(phases[i] + ((i > 1000 ? 800 : 400) * 2 ** (cents(i / RATE) / 1200)) / RATE);
    assert.isBelow(
      sineError(x.subarray(0, 1000), (i) => phases[i]),
      0.002,
    );
    // Browsers differ by a frame in where they put a scheduled step.
    assert.isBelow(
      sineError(x, (i) => phases[i]),
      0.08,
    );
  });

  test(
    "automationRate 'k-rate' holds a param for each block",
    async (Node) => {
      const play = (node) => {
        node.frequency.automationRate = 'k-rate';
        node.frequency.setValueAtTime(1000, 64 / RATE);
        node.start();
      };
      const x = await render({ frequency: 500 }, play, { Node, length: 256 });
      assert.isBelow(
        sineError(x, (i) => (500 * i + 500 * Math.max(0, i - 128)) / RATE),
        1e-3,
      );
    },
    { only: ['chromium'] },
  );

  test(
    'a change of type keeps the phase',
    async (Node) => {
      const play = (node, context) => {
        node.start();
        context.suspend(1280 / RATE).then(() => {
          node.type = 'triangle';
          context.resume();
        });
      };
      const changed = await render({ type: 'sawtooth', frequency: 333 }, play, { Node });
      const triangle = await render({ type: 'triangle', frequency: 333 }, undefined, { Node });
      assert.isAbove(peak(minus(changed, triangle).subarray(1100, 1280)), 0.5);
      assert.isBelow(peak(minus(changed, triangle).subarray(1280)), 1e-3);
    },
    { only: ['chromium'] },
  );

  test('what is set just before rendering is heard from the first frame, every time', async (Node) => {
    const expected = await render({ type: 'square', frequency: 300 }, undefined, { Node, length: 256 });
    for (let i = 0; i < 20; i++) {
      const play = (node) => [
        node.start(),
        Object.assign(node, { type: 'square' }),
        node.frequency.setValueAtTime(300, 0),
      ];
      assert.isBelow(peak(minus(await render({}, play, { Node, length: 256 }), expected)), 1e-3);
    }
  });

  test('a PeriodicWave plays, as an option and when set', async (Node) => {
    const terms = { real: [0, 0, 0.5], imag: [0, 1, 0], disableNormalization: true };
    for (const asOption of [true, false]) {
      const context = await offline({ length: 480 });
      const periodicWave = new PeriodicWave(context, terms);
      const node = new Node(context, { frequency: 100, ...(asOption && { periodicWave }) });
      if (!asOption) node.setPeriodicWave(periodicWave);
      assert.equal(node.type, 'custom');
      node.connect(context.destination);
      node.start();
      assert.isBelow(peak(minus(fourierTerms(await samplesOf(context), 1, 3), [0, 1, 0.5, 0, 0, 0])), 1e-4);
    }
  });

  test('a note far ahead, connected after its start was called, still plays', async (Node) => {
    const context = await offline({ sampleRate: 8000, length: 8000 * 61 });
    const node = new Node(context);
    node.start(60);
    await wait(20);
    node.connect(context.destination);
    const x = await samplesOf(context);
    assert.equal(peak(x.subarray(0, 8000 * 60)), 0);
    assert.closeTo(rms(x.subarray(8000 * 60)), Math.SQRT1_2, 0.01);
  });
}

// What the node adds to OscillatorNode's interface, and its errors.
import { AnalogOscillatorNode, loadWorklet } from 'blitloop';
import { designKernel, loadKernel, saveKernel } from 'blitloop/design';
import { assert } from 'chai';
import { ENGINES } from '../../worklet/settings/engine-table.ts';
import { mean, minus, peak, RATE, rms } from '../../worklet/testing/measure.ts';
import { warningsOf } from '../../worklet/testing/warnings.ts';
import { errorOf, feed, offline, render, samplesOf, suite } from '../support/suite.js';

const test = suite('options');

test('a bad option names its value and what is allowed', async () => {
  const context = await offline();
  for (const [options, message] of [
    [{ type: 'saw' }, /type must be one of "sine", .* but is "saw"/],
    [{ duty: 1.5 }, /duty must be a finite number from 0 to 1, but is 1.5/],
    [{ leak: -1 }, /leak must be .* from 0 to 24000, but is -1/],
    [{ frequency: 'high' }, /frequency must be a finite number, but is "high"/],
    [{ amplitude: 'loud' }, /"native", "peak", "power", but is "loud"/],
    [{ engine: 'fm' }, /engine must be one of "blit".*but is "fm"/],
    [{ unison: { count: 33 } }, /unison.count must be a whole number from 1 to 32, but is 33/],
    [{ unison: { voices: 3 } }, /unison has no option "voices"/],
    [{ unison: 3 }, /unison must be an object, but is 3/],
    [{ periodicWave: { real: [0] } }, /real must hold 2 to 16384 coefficients, but holds 1/],
    [{ syncInput: 'yes' }, /syncInput must be one of true, false/],
  ]) {
    assert.throws(() => new AnalogOscillatorNode(context, options), message);
  }
});

test('an unknown key draws one warning for many notes, which names the nearest right key', async () => {
  const context = await offline();
  const warningsFor = (options) => warningsOf(() => [1, 2, 3].map(() => new AnalogOscillatorNode(context, options)));
  for (const [options, ...nearest] of [
    [{ dutyCycle: 0.2 }, 'duty'],
    [{ freq: 110 }, 'frequency'],
    [{ count: 7, spread: 30 }, 'unison.count', 'unison.spread'],
    [{ kernel: 'light' }, 'blit.kernel'],
    [{ periodicwave: { imag: [0, 1] } }, 'periodicWave'],
    [{ imag: [0, 1] }, 'periodicWave.imag'],
    [{ periodicWave: { real: [0, 1], imaginary: [0, 1] } }, 'imag'],
    [{ channelCount: 1, channelCountMode: 'max', channelInterpretation: 'discrete', syncInput: true, phase: 0.5 }],
    [{ periodicWave: new PeriodicWave(context), amplitude: 'peak', blit: { kernel: 'light' }, unison: {} }],
  ]) {
    assert.deepEqual(
      warningsFor(options).map((message) => message.match(/right key is (.*)\.$/)[1]),
      nearest,
    );
  }
});

test('a bad change changes nothing', async () => {
  const node = new AnalogOscillatorNode(await offline(), { unison: { count: 3 } });
  assert.throws(() => Object.assign(node, { unison: { count: 5, spread: -1 } }), /unison.spread/);
  assert.throws(() => Object.assign(node, { unison: { width: 1 } }), /mono node/);
  assert.throws(() => node.setPeriodicWave({ real: [0, Number.NaN] }), /real\[1\]/);
  assert.deepEqual([node.type, node.unison], ['sine', { count: 3, spread: 20, width: 0 }]);
});

test('the extra params have their ranges, and keep their identity', async () => {
  const node = new AnalogOscillatorNode(await offline(), { duty: 0.25, hardSyncFrequency: 100 });
  assert.instanceOf(node.duty, AudioParam);
  assert.strictEqual(node.duty, node.duty);
  assert.include(node.duty, { value: 0.25, defaultValue: 0.5, minValue: 0, maxValue: 1 });
  assert.include(node.leak, { value: 0, minValue: 0 });
  assert.include(node.hardSyncFrequency, { value: 100, defaultValue: 0, maxValue: RATE / 2 });
  assert.equal(node.phase.value, 0);
});

test('each extra param sounds the same as an option and as a value set just before rendering', async () => {
  const base = { type: 'square', frequency: 300 };
  const plain = await render(base);
  for (const [name, value] of Object.entries({ duty: 0.2, leak: 100, phase: 0.3, hardSyncFrequency: 170 })) {
    const asOption = await render({ ...base, [name]: value });
    assert.isAbove(rms(minus(asOption, plain)), 0.1, name);
    for (const startFirst of [true, false]) {
      const play = (node) => [
        startFirst && node.start(),
        Object.assign(node[name], { value }),
        startFirst || node.start(),
      ];
      assert.isBelow(peak(minus(await render(base, play), asOption)), 1e-6, name);
    }
  }
});

test(
  'duty and leak honour automationRate',
  async () => {
    const at = (name, automationRate, value, frame) =>
      render({ type: 'square', frequency: 3000, amplitude: 'peak' }, (node) => {
        node[name].automationRate = automationRate;
        node[name].setValueAtTime(value, (frame - 0.25) / RATE);
        node.start();
      });
    for (const [name, value] of [
      ['duty', 0.2],
      ['leak', 2000],
    ]) {
      const onBoundary = await at(name, 'a-rate', value, 256);
      assert.isBelow(peak(minus(await at(name, 'k-rate', value, 160), onBoundary)), 1e-5, name);
      assert.isAbove(peak(minus(await at(name, 'a-rate', value, 160), onBoundary)), 0.1, name);
    }
  },
  { only: ['chromium'] },
);

test('NaN and infinity on every param leave a finite wave, which is right again afterwards', async () => {
  const nonsense = (t) => (t < 0.02 ? [Number.NaN, Infinity, -Infinity, 1e30][Math.floor(t * 1000) % 4] : 0);
  const play = (node, context) => {
    for (const name of ['frequency', 'detune', 'duty', 'leak', 'phase', 'hardSyncFrequency'])
      feed(context, node[name], nonsense);
    node.start();
  };
  const x = await render({ type: 'square', frequency: 500 }, play, { length: RATE / 2 });
  assert.isBelow(peak(x), 3);
  assert.closeTo(rms(x.subarray(-9600)), 0.844, 0.005);
  assert.closeTo(mean(x.subarray(-9600)), 0, 0.001);
});

test(
  'other block sizes give the same samples',
  async () => {
    const play = (node) => [
      node.duty.setValueAtTime(0.1, 0).linearRampToValueAtTime(0.9, 0.05),
      node.start(0.0101),
      node.stop(0.09),
    ];
    const expected = await render({ type: 'square' }, play);
    for (const renderSizeHint of [37, 1000]) {
      assert.equal((await offline({ renderSizeHint })).renderQuantumSize, renderSizeHint);
      assert.isBelow(peak(minus(await render({ type: 'square' }, play, { renderSizeHint }), expected)), 1e-3);
    }
  },
  { only: ['chromium'] },
);

test('a node made before loading names the fix, and loading can be repeated and concurrent', async () => {
  const context = new OfflineAudioContext(1, 480, RATE);
  assert.throws(() => new AnalogOscillatorNode(context), /await loadWorklet\(context\)/);
  assert.throws(() => new AnalogOscillatorNode(context, { periodicWave: { imag: [0, 1] } }), /await loadWorklet/);
  await Promise.all([loadWorklet(context), loadWorklet(context)]);
  await loadWorklet(context);
  const node = new AnalogOscillatorNode(context, { periodicWave: { imag: [0, 1] } });
  node.connect(context.destination);
  node.start();
  assert.closeTo(peak(await samplesOf(context)), 1, 0.01);
});

// One test for each, since WebKit never collects offline contexts, and slows to a crawl after some dozens in a page.
for (const [engine, { types, defaultLeakHz }] of Object.entries(ENGINES)) {
  test(`the engine ${engine} plays each of its types`, async () => {
    assert.equal(new AnalogOscillatorNode(await offline(), { engine }).leak.value, defaultLeakHz);
    for (const type of types.filter((name) => name !== 'custom')) {
      const [x, reference] = [await render({ engine, type, frequency: 200 }), await render({ type, frequency: 200 })];
      assert.closeTo(rms(x) / rms(reference), 1, 0.06, type);
    }
  });
}

test('an engine refuses what it cannot do by naming one that can', async () => {
  const context = await offline();
  const waveguide = new AnalogOscillatorNode(context, { engine: 'waveguide' });
  for (const misuse of [
    () => new AnalogOscillatorNode(context, { engine: 'delay-loop', hardSyncFrequency: 100 }),
    () => new AnalogOscillatorNode(context, { engine: 'sincm', periodicWave: { imag: [0, 1] } }),
    () => new AnalogOscillatorNode(context, { engine: 'waveguide', duty: 0.1 }),
    () => Object.assign(waveguide, { type: 'square' }),
  ]) {
    assert.equal(errorOf(misuse), 'NotSupportedError');
    assert.throws(misuse, /Use the engine "blit"/);
  }
});

test('the solver loads in a page, and its kernel plays', async () => {
  const kernel = loadKernel(saveKernel(await designKernel({ method: 'minimax', equalize: true })));
  const x = await render({ type: 'sawtooth', frequency: 200, blit: { kernel, integrator: 'second-order' } });
  assert.closeTo(rms(x), 0.49, 0.01);
});

test(
  'ended fires for a stop on the last frame, and a closed context is harmless',
  async () => {
    let ended = false;
    await render({}, (node) => [node.start(), node.stop(1), node.addEventListener('ended', () => (ended = true))], {
      length: RATE,
    });
    assert.isTrue(ended);
    const context = new AudioContext();
    await loadWorklet(context);
    const node = new AnalogOscillatorNode(context, { duty: 0.25 });
    await context.close();
    assert.equal(node.duty.value, 0.25);
    node.setPeriodicWave({ imag: [0, 1] });
  },
  { only: ['chromium'] },
);

// Modulation through real AudioParams. The unit tests hold the same patches against ideal waves.
import { AnalogOscillatorNode } from 'blitloop';
import { aliasLevel, partialError, spectrum } from 'blitloop/design';
import { assert } from 'chai';
import { createRandom } from '../../worklet/common/random.ts';
import { fourierTerms, LENGTH, minus, peak, RATE, rms, sine } from '../../worklet/testing/measure.ts';
import { feed, live, offline, render, samplesOf, suite, until } from '../support/suite.js';

const test = suite('modulation');
const BASE = 523.25;

async function alias(options, signals = {}) {
  const play = (node, context) => {
    for (const [name, signal] of Object.entries(signals)) feed(context, name === 'input' ? node : node[name], signal);
    node.start();
  };
  return aliasLevel(spectrum(await render({ frequency: 2 * BASE, ...options }, play, { length: LENGTH }), RATE), BASE);
}

for (const type of ['sawtooth', 'square', 'triangle']) {
  test(`a ${type} is clean under FM, phase modulation, PWM and sync`, async () => {
    assert.isBelow(await alias({ type }, { frequency: sine(BASE, 4 * BASE) }), -115);
    assert.isBelow(await alias({ type }, { phase: sine(BASE, 0.25) }), -115);
    assert.isBelow(await alias({ type }, { duty: sine(BASE, 0.2) }), type === 'triangle' ? -100 : -115);
    assert.isBelow(await alias({ type, frequency: 2791 }, { hardSyncFrequency: () => BASE }), -120);
  });
}

test('a sync input restarts the phase at rising zero crossings', async () => {
  assert.equal(new AnalogOscillatorNode(await offline(), { syncInput: true }).numberOfInputs, 1);
  assert.isBelow(await alias({ type: 'sawtooth', frequency: 1370, syncInput: true }, { input: sine(BASE, 1) }), -120);
});

test('unison is stereo only with a width, and the same in every render', async () => {
  const sides = async (width, change) => {
    const context = await offline({ channels: 2 });
    const node = new AnalogOscillatorNode(context, { type: 'sawtooth', unison: { count: 7, spread: 40, width } });
    if (change) node.unison = change;
    node.connect(context.destination);
    node.start();
    const buffer = await context.startRendering();
    return [0, 1].map((side) => buffer.getChannelData(side));
  };
  assert.equal(peak(minus(...(await sides(0)))), 0);
  const [left, right] = await sides(1);
  assert.isAbove(rms(minus(left, right)), 0.1);
  assert.equal(peak(minus((await sides(1))[0], left)), 0);
  assert.isAbove(rms(minus((await sides(1, { spread: 90 }))[0], left)), 0.1);
});

test('a native PeriodicWave comes through cleaner in the treble than on the native node', async () => {
  const imag = new Float32Array(1024).map((_, k) => (k ? (-1) ** (k + 1) / k : 0));
  for (const frequency of [130.8, 1046.5]) {
    const play = (node, context) => [node.setPeriodicWave(new PeriodicWave(context, { imag })), node.start()];
    const tone = spectrum(await render({ frequency }, play, { length: LENGTH }), RATE);
    assert.isBelow(aliasLevel(tone, frequency), -110);
    assert.isBelow(partialError(tone, frequency, { type: 'sawtooth' }), 0.1);
  }
});

/** The amplitude of the partial that has this many whole cycles in the samples. */
const amplitudeOf = (samples, cycles) => Math.hypot(...fourierTerms(samples, cycles, 1));

test('random coefficients are as loud as on the native node, at any length and sample rate', async () => {
  const random = createRandom(1);
  for (const sampleRate of [24000, 32000, 48000, 88200, 96000]) {
    const lengths = [2, 30, 700, 2048, 4096, 4097, 9000];
    const context = await offline({ sampleRate, length: 2048, channels: 2 * lengths.length });
    const merger = new ChannelMergerNode(context, { numberOfInputs: 2 * lengths.length });
    merger.connect(context.destination);
    for (const [i, length] of lengths.entries()) {
      const terms = () => Float32Array.from({ length }, (_, k) => (k === 1 ? 1 : 2 * random() - 1));
      const [wave, frequency] = [{ real: terms(), imag: terms() }, sampleRate / 256];
      const ours = new AnalogOscillatorNode(context, { periodicWave: wave, frequency });
      const native = new OscillatorNode(context, { periodicWave: new PeriodicWave(context, wave), frequency: 1 });
      // Firefox leaves out of the peak any partial that has not yet been below Nyquist.
      native.frequency.setValueAtTime(frequency, 256 / sampleRate);
      for (const [side, node] of [ours, native].entries()) {
        node.connect(merger, 0, 2 * i + side);
        node.start();
      }
    }
    const buffer = await context.startRendering();
    for (const [i, length] of lengths.entries()) {
      const [ours, native] = [0, 1].map((side) => amplitudeOf(buffer.getChannelData(2 * i + side).subarray(1024), 4));
      assert.closeTo(20 * Math.log10(ours / native), 0, 0.01, `${length} terms at ${sampleRate} Hz`);
    }
  }
});

/** A sine at this level, in a table of so many terms that a Worker builds it. */
const largeTable = (level) => ({
  imag: new Float32Array(2048).fill(1e-6).fill(level, 1, 2),
  disableNormalization: true,
});

test('a large table is there for the first frame, whenever it was chosen', async () => {
  const choose = (node) => node.setPeriodicWave(largeTable(0.5));
  const expected = await render({ periodicWave: largeTable(0.5) });
  assert.closeTo(peak(expected), 0.5, 0.001);
  for (const play of [(node) => [choose(node), node.start()], (node) => [node.start(), choose(node)]]) {
    assert.equal(peak(minus(await render({}, play), expected)), 0);
  }
});

test('a sounding node follows a knob through large tables', () =>
  live(async ({ context, tap, read }) => {
    const node = new AnalogOscillatorNode(context);
    node.connect(tap);
    node.start();
    const from = context.currentTime;
    await until(() => context.currentTime > from + 0.1);
    for (const levels of [[0.8], [0.7, 0.6, 0.5], [0.2]]) {
      for (const level of levels) await node.setPeriodicWave(largeTable(level));
      await until(() => Math.abs(peak(read()) - levels.at(-1)) < 0.01);
    }
  }));

test('many nodes each get their own plain coefficients', async () => {
  const context = await offline({ length: 480 });
  for (let k = 1; k <= 50; k++) {
    const node = new AnalogOscillatorNode(context, { frequency: 100 });
    node.setPeriodicWave({ imag: new Float32Array(8192).fill(1, k, k + 1) });
    node.connect(context.destination);
    node.start();
  }
  assert.closeTo(rms(await samplesOf(context)), 5, 0.001);
});

test('oversampling keeps deep FM clean', async () => {
  const deep = { frequency: sine(14 * BASE, 28 * BASE) };
  assert.isAbove(await alias({}, deep), -45);
  for (const type of ['sine', 'sawtooth']) assert.isBelow(await alias({ type, oversample: '4x' }, deep), -110);
});

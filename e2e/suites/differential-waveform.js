// Random steps, ramps, vibrato and FM, each played by the native node and by ours in one offline context. The two must
// agree in the levels and phases of their low partials, all through the note.
import { AnalogOscillatorNode } from 'blitloop';
import { assert } from 'chai';
import fc from 'fast-check';
import { minus, rms } from '../../worklet/testing/measure.ts';
import { offline, suite } from '../support/suite.js';

const BAR_DB = -30;
const RATES = [22050, 44100, 48000, 96000];
const TYPES = ['sine', 'sawtooth', 'square', 'triangle', 'custom'];
const PROGRAMS_PER_TYPE = 6;
const SECONDS = 0.3;
/** Each span of this length is judged by itself, so that a fault after one step is not averaged away. */
const SPAN_SECONDS = 0.05;
/** Browsers drop the upper partials, and alias under FM. Below this they are a fair reference. */
const CORNER_HZ = 2000;

const between = (min, max) => fc.integer({ min: 0, max: 1000 }).map((n) => min + ((max - min) * n) / 1000);
const octaves = (min, max) => between(Math.log2(min), Math.log2(max)).map((exponent) => 2 ** exponent);
const pitch = octaves(55, 660);
const RAMPS = ['setValueAtTime', 'setValueAtTime', 'linearRampToValueAtTime'];
/** Steps and ramps in turn. Each ends `seconds` after the last, on any frame of a block. */
const moves = (value, ...methods) =>
  fc.array(fc.record({ method: fc.constantFrom(...methods), value, seconds: between(0.01, 0.09) }), { maxLength: 4 });
const modulator = (fields) => fc.option(fc.record(fields), { freq: 3, nil: undefined });
const program = fc.record({
  hz: pitch,
  frequency: moves(pitch, ...RAMPS, 'exponentialRampToValueAtTime'),
  detune: moves(between(-700, 700), ...RAMPS),
  vibrato: modulator({ hz: between(3, 12), cents: between(5, 100) }),
  fm: modulator({ ratio: fc.constantFrom(0.5, 1, 1.41, 2), index: between(0.2, 2) }),
});

/** A buffer gives both nodes the very same modulator. */
function modulate(context, param, hz, depth) {
  const { length, sampleRate } = context;
  const buffer = new AudioBuffer({ length, sampleRate });
  buffer.copyToChannel(
    new Float32Array(length).map((_, i) => depth * Math.sin((2 * Math.PI * hz * i) / sampleRate)),
    0,
  );
  const source = new AudioBufferSourceNode(context, { buffer });
  source.connect(param);
  source.start();
}

function play(Node, context, { type, hz, vibrato, fm, ...automation }) {
  const wave = () => new PeriodicWave(context, { real: [0, 0.3, 0, 0.4], imag: [0, 1, -0.5, 0.2] });
  const node = new Node(context, type === 'custom' ? { periodicWave: wave() } : { type });
  for (const [name, first] of Object.entries({ frequency: hz, detune: 0 })) {
    node[name].setValueAtTime(first, 0);
    let time = 0;
    for (const { method, value, seconds } of automation[name]) {
      time += seconds;
      node[name][method](value, time);
    }
  }
  if (vibrato) modulate(context, node.detune, vibrato.hz, vibrato.cents);
  if (fm) modulate(context, node.frequency, fm.ratio * hz, fm.index * fm.ratio * hz);
  node.start();
  return node;
}

/** Gives the low band of each node, from the same fourth-order filter. */
async function lowBands(sampleRate, nodesIn) {
  const context = await offline({ sampleRate, length: SECONDS * sampleRate, channels: 2 * PROGRAMS_PER_TYPE });
  const merger = new ChannelMergerNode(context, { numberOfInputs: 2 * PROGRAMS_PER_TYPE });
  const lowPass = () => new BiquadFilterNode(context, { frequency: CORNER_HZ, Q: -3 });
  const bands = nodesIn(context).map((node, i) => node.connect(lowPass()).connect(lowPass()).connect(merger, 0, i));
  merger.connect(context.destination);
  const buffer = await context.startRendering();
  return bands.map((_, i) => buffer.getChannelData(i));
}

/** The difference in the worst span, in dB against the whole reference. */
function distance(x, reference, sampleRate) {
  const [error, frames] = [minus(x, reference), Math.floor(SPAN_SECONDS * sampleRate)];
  const spans = Array.from({ length: Math.floor(x.length / frames) }, (_, i) =>
    rms(error.subarray(i * frames, (i + 1) * frames)),
  );
  return 20 * Math.log10(Math.max(...spans) / rms(reference));
}

/** The programs of one seed, each with its distance from the native node when `Node` plays it. */
async function compare(Node, sampleRate, type) {
  const seed = sampleRate + TYPES.indexOf(type);
  const programs = fc
    .sample(program, { seed, numRuns: PROGRAMS_PER_TYPE, unbiased: true })
    .map((fields) => ({ type, ...fields }));
  const bands = await lowBands(sampleRate, (context) =>
    programs.flatMap((each) => [play(Node, context, each), play(OscillatorNode, context, each)]),
  );
  return programs.map((each, i) => ({ program: each, dB: distance(bands[2 * i], bands[2 * i + 1], sampleRate) }));
}

for (const isNative of [false, true]) {
  for (const sampleRate of RATES) {
    // The native node against itself proves the test.
    suite(`differential waveform, ${isNative ? 'native' : 'ours'}`)(`every wave at ${sampleRate} Hz`, async () => {
      for (const type of TYPES) {
        for (const { program, dB } of await compare(isNative ? OscillatorNode : AnalogOscillatorNode, sampleRate, type))
          assert.isBelow(dB, BAR_DB, JSON.stringify(program));
      }
    });
  }
}

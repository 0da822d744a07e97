// Waves given as cycles of samples, and the way that large tables take to the audio thread.
import { AnalogOscillatorNode, AnalogSynthNode } from 'blitloop';
import { AnalogMonoSynth, AnalogOscillator, AnalogPolySynth, AnalogSynth } from 'blitloop/tone';
import { assert } from 'chai';
import * as Tone from 'tone';
import { RATE } from '../../worklet/testing/measure.ts';
import { errorOf, feed, live, offline, render, samplesOf, suite, until } from '../support/suite.js';

const test = suite('cycles');
const TURN = 2 * Math.PI;
const HZ = 440;

const cycleOf = (length, wave) => Float32Array.from({ length }, (_, i) => wave((TURN * i) / length));

/** From a sine to half as much of one of its partials, in even steps. */
const morph = (count, length, partial = 3) => ({
  cycles: Array.from({ length: count }, (_, n) => {
    const share = n / (count - 1);
    return cycleOf(length, (angle) => (1 - share) * Math.sin(angle) + 0.5 * share * Math.sin(partial * angle));
  }),
});
const SHORT = morph(2, 64);
const LONG = morph(64, 1024);
const brightWave = (second) => ({ imag: new Float32Array(2048).fill(1e-6).fill(1, 1, 2).fill(second, 2, 3) });

/** A partial's amplitude in the last 4,096 samples. */
function levelOf(samples, partial, sampleRate = RATE) {
  let [real, imag] = [0, 0];
  for (const [i, sample] of samples.slice(-4096).entries()) {
    const [angle, weight] = [(TURN * partial * HZ * i) / sampleRate, 1 - Math.cos((TURN * i) / 4096)];
    real += weight * sample * Math.cos(angle);
    imag += weight * sample * Math.sin(angle);
  }
  return Math.hypot(real, imag) / 2048;
}

function assertPosition(samples, position, label) {
  assert.closeTo(levelOf(samples, 3) / levelOf(samples, 1), (0.5 * position) / (1 - position), 0.003, label);
}

/** Runs `use` with a function that counts the page's messages of a kind: a 'table' is built here, and a 'source' is not. */
async function watchingMessages(use) {
  const kinds = [];
  const { postMessage } = MessagePort.prototype;
  MessagePort.prototype.postMessage = function (...given) {
    kinds.push(given[0]?.kind);
    postMessage.apply(this, given);
  };
  try {
    await use((kind) => kinds.filter((each) => each === kind).length);
  } finally {
    MessagePort.prototype.postMessage = postMessage;
  }
}

for (const [name, periodicWave] of Object.entries({ short: SHORT, long: LONG })) {
  test(`a node's position moves through a ${name} table in every frame, from the first`, async () => {
    const positionAt = (seconds) => 0.5 + 0.4 * Math.sin(TURN * 30 * seconds);
    const samples = await render({ frequency: HZ }, (node, context) => {
      node.setPeriodicWave(periodicWave);
      feed(context, node.position, positionAt);
      node.start();
    });
    for (const [i, sample] of samples.entries()) {
      const [angle, position] = [(TURN * HZ * i) / RATE, positionAt(i / RATE)];
      assert.closeTo(sample, (1 - position) * Math.sin(angle) + 0.5 * position * Math.sin(3 * angle), 0.002, `${i}`);
    }
  });

  test(`both of the synth's oscillators play a ${name} table`, async () => {
    const context = await offline({ length: RATE / 2 });
    const synth = new AnalogSynthNode(context, { oscillator: { periodicWave, position: 0.25 } });
    synth.set({ oscillator2: { periodicWave, position: 1, semitones: 12 } });
    synth.connect(context.destination);
    synth.noteOn(69);
    const samples = await samplesOf(context);
    assertPosition(samples, 0.25);
    assert.closeTo(levelOf(samples, 6) / levelOf(samples, 1), 0.5 / 0.75, 0.003);
  });
}

test('a table is read when it is given, and read again when it is given again', async () => {
  const wave = { cycles: [cycleOf(64, Math.sin)] };
  const context = await offline();
  const nodes = [1, 2].map((partial) => {
    wave.cycles[0].set(cycleOf(64, (angle) => Math.sin(partial * angle)));
    return new AnalogOscillatorNode(context, { periodicWave: wave });
  });
  wave.cycles[0][5] = Number.NaN;
  assert.throws(() => nodes[0].setPeriodicWave(wave), TypeError, 'cycles[0][5]');
  assert.equal(
    errorOf(() => nodes[1].setPeriodicWave({ cycles: [] })),
    'RangeError',
  );
  for (const node of nodes) {
    node.connect(context.destination);
    node.start();
  }
  const samples = await samplesOf(context);
  for (const partial of [1, 2]) assert.closeTo(levelOf(samples, partial), 1, 0.003);
});

test('nodes and synths share one long table, which is built off the page', () =>
  watchingMessages(async (count) => {
    const context = await offline();
    for (let i = 0; i < 40; i++) {
      const node = new AnalogOscillatorNode(context, { periodicWave: i % 8 ? LONG : structuredClone(LONG) });
      node.connect(context.destination);
      node.start();
    }
    const synth = new AnalogSynthNode(context, { oscillator: { periodicWave: LONG } });
    synth.set({ oscillator: { periodicWave: LONG }, oscillator2: { periodicWave: LONG } });
    assert.closeTo(levelOf(await samplesOf(context), 1), 40, 0.1);
    assert.deepEqual(['source', 'table', 'slice'].map(count), [1, 0, 0]);
  }));

test('idle tables are forgotten by their size, and one that is in use never is', () =>
  watchingMessages(async (count) => {
    const context = await offline();
    const [held, changing] = [new AnalogOscillatorNode(context), new AnalogOscillatorNode(context)];
    const largest = (partial) => ({ cycles: Array(256).fill(cycleOf(512, (angle) => Math.sin(partial * angle))) });
    held.setPeriodicWave(largest(1));
    for (const partial of [2, 3, 4, 5, 6, 7]) changing.setPeriodicWave(largest(partial));
    assert.equal(count('forget'), 3);
    for (const node of [held, changing]) {
      node.connect(context.destination);
      node.start();
    }
    const samples = await samplesOf(context);
    for (const partial of [1, 7]) assert.closeTo(levelOf(samples, partial), 1, 0.003);
    assert.equal(count('source'), 4, 'what was forgotten before its turn is not built');
  }));

const PLAYERS = {
  node(context, tap) {
    const node = new AnalogOscillatorNode(context);
    node.connect(tap);
    node.start();
    return (periodicWave) => node.setPeriodicWave(periodicWave);
  },
  synth(context, tap) {
    const synth = new AnalogSynthNode(context, { oscillator: { type: 'sine' } });
    synth.connect(tap);
    synth.noteOn(69);
    return (periodicWave) => synth.set({ oscillator: { periodicWave } });
  },
};

for (const [name, play] of Object.entries(PLAYERS)) {
  test(`a sounding ${name} keeps its wave until the Worker's table has come`, () =>
    live(({ context, tap, read }) =>
      watchingMessages(async (count) => {
        const heard = (partial) => levelOf(read(), partial, context.sampleRate);
        const change = play(context, tap);
        await until(() => heard(1) > 0.1);
        const from = context.currentTime;
        await until(() => context.currentTime > from + 0.3);
        change({ cycles: morph(64, 2048).cycles.reverse() });
        await until(() => {
          const samples = read();
          const [old, next] = [1, 3].map((partial) => levelOf(samples, partial, context.sampleRate));
          assert.isAbove(old + 2 * next, 0.08);
          return old < 0.001;
        });
        change(brightWave(1));
        await until(() => heard(2) > 0.05);
        assert.deepEqual(['source', 'table'].map(count), [2, 0]);
      }),
    ));
}

test("the page builds a synth's moderate wave only for a note that is near", () =>
  live(({ context }) =>
    watchingMessages(async (count) => {
      const synth = new AnalogSynthNode(context, { oscillator: { periodicWave: brightWave(0.1) } });
      synth.noteOn(69, 1, context.currentTime + 60);
      assert.equal(count('table'), 0);
      synth.noteOn(69);
      assert.equal(count('table'), 1);
      const later = new AnalogSynthNode(context);
      later.noteOn(69, 1, context.currentTime + 0.2);
      later.set({ oscillator: { periodicWave: brightWave(0.2) } });
      assert.equal(count('table'), 2);
    }),
  ));

async function renderTone(play) {
  const buffer = await Tone.Offline(play, 0.5, 1, RATE);
  return buffer.getChannelData(0);
}

const INSTRUMENTS = {
  AnalogSynth: (options) => new AnalogSynth(options),
  AnalogMonoSynth: (options) => new AnalogMonoSynth({ ...options, filterEnvelope: { baseFrequency: 2e4, octaves: 0 } }),
  AnalogPolySynth: (options) => new AnalogPolySynth(options),
  'AnalogPolySynth of Tone.Synth': (options) => new AnalogPolySynth(Tone.Synth, options),
  'Tone.PolySynth of AnalogSynth': (options) => new Tone.PolySynth(AnalogSynth, options),
};

for (const [name, make] of Object.entries(INSTRUMENTS)) {
  test(`${name} takes a table and a position when it is made, by set, and from get`, async () => {
    const oscillator = { periodicWave: LONG, position: 0.25 };
    const made = {
      options: () => make({ oscillator }),
      set: () => make({}).set({ oscillator }),
      get: () => make({ oscillator: make({ oscillator }).get().oscillator }),
      'a later position': () => make({ oscillator: { periodicWave: LONG } }).set({ oscillator: { position: 0.25 } }),
    };
    for (const [way, create] of Object.entries(made)) {
      const samples = await renderTone(() => void create().toDestination().triggerAttack(HZ, 0));
      assertPosition(samples, 0.25, way);
    }
  });
}

test("AnalogOscillator's position is a Signal, and its table goes with any kind of source", async () => {
  const samples = await renderTone(() => {
    const oscillator = new AnalogOscillator({ periodicWave: LONG }).toDestination().start(0);
    oscillator.position.linearRampTo(0.5, 0.1, 0);
    oscillator.set({ type: 'fatcustom', count: 1 });
    assert.equal(oscillator.periodicWave.cycles, LONG.cycles);
  });
  assertPosition(samples, 0.5);
});

test("a type or partials take the place of AnalogOscillator's table, and a bad table changes nothing", () =>
  renderTone(() => {
    const oscillator = new AnalogOscillator({ type: 'fmsquare', periodicWave: SHORT });
    assert.equal(oscillator.type, 'fmcustom');
    assert.throws(() => oscillator.set({ periodicWave: { cycles: [[1, 2]] } }), RangeError, 'cycles[0]');
    assert.equal(oscillator.periodicWave.cycles, SHORT.cycles);
    for (const change of [{ type: 'square' }, { partials: [1, 1] }]) {
      oscillator.periodicWave = SHORT;
      oscillator.set({ ...oscillator.get(), ...change });
      assert.isUndefined(oscillator.periodicWave);
      assert.deepInclude(oscillator.get(), change);
    }
  }));

// Nodes in a live context, from their start to their collection, with cables pulled on the way.
import { AnalogOscillatorNode, AnalogSynthNode } from 'blitloop';
import { AnalogOscillator, AnalogPolySynth, AnalogSynth } from 'blitloop/tone';
import { assert } from 'chai';
import * as Tone from 'tone';
import { mean, peak, rms } from '../../worklet/testing/measure.ts';
import { closeContext } from '../support/close-context.js';
import { consoleOf, live, reach, readerOf, suite, until, wait } from '../support/suite.js';

const test = (name, use, options) => suite('lifetime')(name, () => live(use), options);
const WITH_GC = { only: ['chromium'] };
const GATE_LIKE = { attack: 0, decay: 0, sustain: 1, release: 0.01 };

/**
 * Plays into a gain, and unplugs that for half a second. `play` schedules its changes for the time that it is given,
 * which lies in that gap. Returns all that is heard from just before the gain is back until it has settled.
 */
async function acrossGap(context, play) {
  const [gain, tap] = [context.createGain(), context.createAnalyser()];
  tap.fftSize = 32768;
  gain.connect(tap).connect(context.destination);
  // Tone's own context stops running an analyser that has no input, which then keeps its last samples.
  const silence = context.createConstantSource();
  silence.offset.value = 0;
  silence.connect(tap);
  silence.start();
  await context.suspend();
  const zero = context.currentTime;
  play(gain, zero + 0.3);
  await context.resume();
  await reach(context, zero + 0.1);
  gain.disconnect();
  await reach(context, context.currentTime + 0.5);
  const read = readerOf(tap);
  await until(() => peak(read().subarray(-16384)) === 0);
  gain.connect(tap);
  await reach(context, context.currentTime + 0.2);
  return read().subarray(-16384);
}

const settled = (x) => x.subarray(-4096);

/** Calls `play` with a function that takes objects, and waits until those are all collected. */
async function untilCollected(play) {
  let alive = 0;
  const registry = new FinalizationRegistry(() => alive--);
  await play((...objects) => {
    for (const object of objects) registry.register(object, alive++);
  });
  assert.isAbove(alive, 0);
  await until(() => [globalThis.gc(), alive === 0][1]);
}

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

test('a note that is unplugged across its stop stays silent, also after disconnect and connect', async ({
  context,
}) => {
  const x = await acrossGap(context, (gain, when) => {
    for (const replug of [() => {}, (node) => node.disconnect(), (node) => node.disconnect(0)]) {
      const node = new AnalogOscillatorNode(context);
      node.start();
      node.stop(when);
      replug(node);
      node.connect(gain);
    }
  });
  assert.equal(peak(x), 0);
});

test('a start, a pitch and a duty that fall due while it is unplugged all hold', async ({ context }) => {
  const x = await acrossGap(context, (gain, when) => {
    const node = new AnalogOscillatorNode(context, { type: 'square', amplitude: 'peak' });
    node.frequency.setValueAtTime(100, 0).linearRampToValueAtTime(context.sampleRate / 64, when);
    node.duty.setValueAtTime(0.5, 0).setValueAtTime(0.25, when);
    node.connect(gain);
    node.start(when);
  }).then(settled);
  assert.closeTo(mean(x), -0.5, 0.01);
  assert.closeTo(x.filter((value, i) => value > 0 && x[i - 1] <= 0).length, x.length / 64, 1);
});

test("a synth's notes come and go while it is unplugged, with no burst afterwards", async ({ context }) => {
  const playing = (use) =>
    acrossGap(context, (gain, when) => {
      const synth = new AnalogSynthNode(context, {
        envelope: GATE_LIKE,
        oscillator: { type: 'square', amplitude: 'peak' },
      });
      synth.disconnect();
      synth.connect(gain);
      use(synth, when);
    });
  const over = (synth, when) => [synth.noteOn(60), synth.noteOn(64, 1, when - 0.05), synth.allNotesOff(when)];
  assert.equal(peak(await playing(over)), 0);
  const held = (synth, when) => [
    synth.duty.setValueAtTime(0.5, 0).setValueAtTime(0.25, when),
    synth.noteOn(93, 1, when),
  ];
  assert.closeTo(mean(settled(await playing(held))), -0.125, 0.005);
});

test('ended fires after stop and gain.disconnect, and the handler can undo its own connection', async ({
  context,
  tap,
}) => {
  let ended = 0;
  for (let i = 0; i < 20; i++) {
    const [node, gain] = [new AnalogOscillatorNode(context), new GainNode(context)];
    node.onended = () => [node.disconnect(gain), ended++];
    node.connect(gain).connect(tap);
    node.start();
    await reach(context, context.currentTime + 0.01);
    node.stop(i % 2 ? context.currentTime + 0.05 : 0);
    gain.disconnect();
  }
  await until(() => ended === 20);
});

test(
  'finished nodes are collected with their params, whether plugged in, unplugged or loose',
  ({ context, tap }) =>
    untilCollected(async (watch) => {
      const gains = Array.from({ length: 24 }, (_, i) => {
        const [node, gain] = [new AnalogOscillatorNode(context, { type: 'square' }), new GainNode(context)];
        watch(node, node.duty);
        if (i % 3) node.connect(gain).connect(tap);
        node.start();
        node.stop(i % 2 ? context.currentTime + 0.2 : 0);
        return gain;
      });
      await reach(context, context.currentTime + 0.05);
      for (const gain of gains.filter((_, i) => i % 3 === 1)) gain.disconnect();
    }),
  WITH_GC,
);

test(
  'a synth that is disposed of while unplugged is collected',
  ({ context }) =>
    untilCollected(async (watch) => {
      const synth = new AnalogSynthNode(context);
      watch(synth);
      synth.connect(new GainNode(context));
      synth.noteOn(60);
      await reach(context, context.currentTime + 0.05);
      synth.dispose();
    }),
  WITH_GC,
);

test('a note does not undo suspend, and plays after resume', async ({ context, tap, read }) => {
  await context.suspend();
  const [node, synth] = [new AnalogOscillatorNode(context), new AnalogSynthNode(context)];
  node.connect(tap);
  node.start();
  synth.noteOn(60);
  await wait(200);
  assert.equal(context.state, 'suspended');
  await context.resume();
  await until(() => Math.abs(rms(read()) - Math.SQRT1_2) < 0.01);
});

test('hundreds of waiting nodes draw one warning, and hundreds that start soon draw none', async ({ context }) => {
  await context.suspend();
  const schedule = (timeOf) =>
    consoleOf('warn', () => {
      for (let i = 0; i < 210; i++) new AnalogOscillatorNode(context).start(context.currentTime + timeOf(i));
    });
  assert.deepEqual(await schedule(() => 0.1), []);
  const warnings = await schedule((i) => 1 + i);
  assert.lengthOf(warnings, 1);
  assert.match(warnings[0], /waiting to start.*AnalogSynthNode/);
});

for (const [kind, makeContext] of [
  ["Tone's own", () => new Tone.Context({ lookAhead: 0 })],
  ['a native', () => new Tone.Context({ context: new AudioContext(), lookAhead: 0 })],
]) {
  const withTone = (name, use, options) =>
    suite('lifetime')(
      `in ${kind} context, ${name}`,
      async () => {
        const context = makeContext();
        try {
          // Once a first source is heard, the worklet has loaded.
          const tap = context.createAnalyser();
          const first = new AnalogOscillator({ context }).connect(tap).start();
          await until(() => peak(readerOf(tap)()) > 0);
          first.dispose();
          await use(context);
        } finally {
          await closeContext(context.rawContext);
        }
      },
      options,
    );

  withTone("Tone's stops and starts hold while unplugged", async (context) => {
    const stopped = await acrossGap(context.rawContext, (gain, when) => {
      new AnalogOscillator({ context }).connect(gain).start().stop(when);
      for (const Synth of [AnalogSynth, AnalogPolySynth])
        new Synth({ context, envelope: GATE_LIKE }).connect(gain).triggerAttackRelease('A4', 0.3);
    });
    assert.equal(peak(stopped), 0);
    const again = (gain, when) =>
      new AnalogOscillator({ context })
        .connect(gain)
        .start()
        .stop(when)
        .start(when + 0.05);
    assert.closeTo(rms(settled(await acrossGap(context.rawContext, again))), Math.SQRT1_2, 0.01);
  });

  withTone(
    'what is disposed of while unplugged is collected',
    (context) =>
      untilCollected(async (watch) => {
        const { createAudioWorkletNode } = context;
        context.createAudioWorkletNode = (...args) => {
          const node = createAudioWorkletNode.apply(context, args);
          watch(node);
          return node;
        };
        const sources = [
          new AnalogOscillator({ context }).start(),
          new AnalogSynth({ context }).triggerAttack('C4'),
          new AnalogPolySynth({ context }).triggerAttack('C4'),
        ];
        sources[0].duty.value = 0.3;
        for (const source of sources) source.connect(context.createGain());
        await reach(context, context.currentTime + 0.1);
        for (const source of sources) source.dispose();
      }),
    WITH_GC,
  );
}

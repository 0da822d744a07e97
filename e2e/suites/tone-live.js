// The Tone classes in a running context that has loaded the worklet, beside Tone's own.
import { AnalogOscillator, AnalogPolySynth, AnalogSynth } from 'blitloop/tone';
import { assert } from 'chai';
import * as Tone from 'tone';
import { peak, rms } from '../../worklet/testing/measure.ts';
import { closeContext } from '../support/close-context.js';
import { suite, until, wait } from '../support/suite.js';
import { assertSpans, CONTEXTS, onStage, onTick } from '../support/tone-stage.js';

const test = suite('tone');
const VOICE = { oscillator: { type: 'sine' }, envelope: { attack: 0.002, decay: 0.01, sustain: 1, release: 0.002 } };

/** Each of these silences a source, and returns what undoes that. */
const SILENCERS = {
  muted: (source) => [source.set({ mute: true }), () => source.set({ mute: false })][1],
  unplugged: (source, gain) => [source.disconnect(), () => source.connect(gain)][1],
  'behind an unplugged gain': (_, gain, tap) => [gain.disconnect(), () => gain.connect(tap)][1],
};

for (const [kind, makeContext] of Object.entries(CONTEXTS)) {
  test(`in ${kind} context an oscillator that is muted or unplugged across its stop stays stopped, and starts again`, () =>
    onStage(async ({ context, tap, reach, finishLoad, spansOf }) => {
      const cases = [Tone.Oscillator, AnalogOscillator].flatMap((Source, i) =>
        Object.entries(SILENCERS).map(([how, silence], j) => {
          const [hz, gain, stops] = [1000 + 500 * j + 2000 * i, new Tone.Gain({ context }).connect(tap), []];
          const source = new Source({ context, frequency: hz, onstop: () => stops.push(hz) }).connect(gain);
          return { name: `${source.name} ${how}`, hz, source, stops, silence: () => silence(source, gain, tap) };
        }),
      );
      await finishLoad();
      const zero = context.now();
      for (const { source } of cases) source.start(zero).stop(zero + 0.8);
      await reach(zero + 0.05);
      const undos = cases.map(({ silence }) => silence());
      await reach(zero + 0.85);
      for (const undo of undos) undo();
      const again = context.now() + 0.2;
      for (const { source } of cases) source.start(again).stop(again + 0.1);
      await reach(again + 0.2);
      await until(() => cases.every(({ stops }) => stops.length > 1));
      for (const { name, hz, stops } of cases) {
        const [first, ...others] = spansOf(hz);
        assert.closeTo(first[0], zero, 0.015, name);
        assert.isBelow(first[1], zero + 0.78, name);
        assertSpans(others, [[again, again + 0.1]], name);
        assert.lengthOf(stops, 2, name);
      }
    }, makeContext));
}

test("live, each class plays a Transport's overlapping notes when Tone's own does", () =>
  onStage(async ({ context, tap, reach, finishLoad, spansOf }) => {
    const poly = (voice) => new Tone.PolySynth({ context, voice, options: VOICE });
    const groups = [
      [new Tone.Synth({ context, ...VOICE }), new AnalogSynth({ context, ...VOICE })],
      [poly(Tone.Synth), poly(AnalogSynth), new AnalogPolySynth({ context, ...VOICE })],
    ];
    const synths = groups.flat().map((synth) => synth.connect(tap));
    const hz = (synth, n) => 1000 + 500 * synths.indexOf(synth) + 2500 * n;
    const sources = [Tone.Oscillator, AnalogOscillator].map((Source, i) =>
      new Source({ context, frequency: 300 * (i + 1) }).connect(tap).sync().start(0.1).stop(0.3),
    );
    await finishLoad();
    const { transport } = context;
    // The Transport's notes then come early enough for a busy machine.
    context.lookAhead = 0.6;
    context.updateInterval = 0.02;
    for (const [n, start] of [0, 0.1, 0.3].entries())
      transport.schedule((time) => synths.map((synth) => synth.triggerAttackRelease(hz(synth, n), 0.15, time)), start);
    const zero = onTick(context.now() + 0.1);
    Object.assign(transport, { loop: true, loopEnd: 0.5 })
      .start(zero)
      .stop(zero + 0.95);
    await reach(zero + 1.1);
    for (const [theirs, ...ours] of groups) {
      for (const n of [0, 1, 2]) {
        const expected = spansOf(hz(theirs, n));
        assert.lengthOf(expected, 2);
        for (const synth of ours) assertSpans(spansOf(hz(synth, n)), expected, `${synth.name}, note ${n}:`);
      }
    }
    const [theirs, ours] = sources.map((source) => spansOf(source.frequency.value));
    assert.lengthOf(theirs, 2);
    assertSpans(ours, theirs, 'AnalogOscillator');
  }));

/** Starts each class before the module has loaded, hears it, and disposes of it. */
async function playAndDispose(context, whileSounding = () => {}) {
  const sources = [
    new AnalogOscillator({ context }).start(),
    new AnalogSynth({ context }).triggerAttack('C4'),
    new AnalogPolySynth({ context }).triggerAttack('C4'),
  ];
  sources[0].duty.value = 0.3;
  new AnalogOscillator({ context }).start().dispose();
  const taps = sources.map(() => new Tone.Analyser({ context, type: 'waveform' }));
  for (const [i, source] of sources.entries()) source.connect(taps[i]);
  await until(() => taps.every((tap) => rms(tap.getValue()) > 0.1));
  whileSounding();
  for (const source of sources) source.dispose();
  await until(() => taps.every((tap) => peak(tap.getValue()) === 0));
  for (const tap of taps) tap.dispose();
}

for (const [kind, makeContext] of Object.entries(CONTEXTS)) {
  test(`in ${kind} live context they sound until they are disposed of`, async () => {
    const context = makeContext();
    await playAndDispose(context).finally(() => closeContext(context.rawContext));
  });

  const isFreed = async () => {
    const context = makeContext();
    const [alive, { createAudioWorkletNode }] = [new Set(), context];
    const registry = new FinalizationRegistry((id) => alive.delete(id));
    context.createAudioWorkletNode = (name, options) => {
      const node = createAudioWorkletNode.call(context, name, options);
      // These kinds belong to the context, and not to a source.
      if (/waves|scope/.test(name)) return node;
      registry.register(node, alive.size);
      alive.add(alive.size);
      return node;
    };
    await playAndDispose(context, () => assert.equal(alive.size, 4));
    await wait(100);
    await until(() => [globalThis.gc(), alive.size === 0][1], 10);
    await context.close();
  };
  test(`in ${kind} live context disposal frees their nodes`, isFreed, { only: ['chromium'] });
}

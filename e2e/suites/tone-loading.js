// The Tone classes, played in a running context before the worklet has loaded.
import { AnalogOscillator, AnalogPolySynth, AnalogSynth } from 'blitloop/tone';
import { assert } from 'chai';
import * as Tone from 'tone';
import { suite, until, wait } from '../support/suite.js';
import { assertSpans, CONTEXTS, logged, onStage, onTick } from '../support/tone-stage.js';

const test = suite('tone');
const VOICE = { oscillator: { type: 'sine' }, envelope: { attack: 0.002, decay: 0.01, sustain: 1, release: 0.002 } };

/** Late notes get this much notice, which a busy machine needs in order to schedule them. */
const LOOK_AHEAD = 0.5;

const polyphonic = (synth) => ({
  synth,
  attack: (hz, time) => synth.triggerAttack(hz, time),
  release: (hz, time) => synth.triggerRelease(hz, time),
  play: (hz, length, time) => synth.triggerAttackRelease(hz, length, time),
});

/** Each class behind the same three methods. */
const PLAYERS = {
  AnalogOscillator: (context) => {
    const synth = new AnalogOscillator({ context });
    const attack = (hz, time) => synth.start(time).frequency.setValueAtTime(hz, time);
    const release = (_, time) => synth.stop(time);
    return { synth, attack, release, play: (hz, length, time) => [attack(hz, time), release(hz, time + length)] };
  },
  AnalogSynth: (context) => {
    const synth = new AnalogSynth({ context, ...VOICE });
    return { ...polyphonic(synth), release: (_, time) => synth.triggerRelease(time) };
  },
  'PolySynth of AnalogSynth': (context) =>
    polyphonic(new Tone.PolySynth({ context, voice: AnalogSynth, options: VOICE })),
  AnalogPolySynth: (context) => polyphonic(new AnalogPolySynth({ context, ...VOICE })),
};

/** Runs `use` on all the classes at once, each with its own `hz(0)`, `hz(1)` and so on. */
const withAll = (use, makeContext) =>
  onStage((stage) => {
    stage.context.lookAhead = LOOK_AHEAD;
    stage.context.updateInterval = 0.02;
    const players = Object.entries(PLAYERS).map(([name, make], i) => {
      const player = make(stage.context);
      player.synth.connect(stage.tap);
      const hz = (n) => 1000 + 500 * i + 2000 * n;
      return { ...player, hz, expect: (n, spans) => assertSpans(stage.spansOf(hz(n)), spans, `${name}, note ${n}:`) };
    });
    /** When the first late note began, which must be soon after the load. */
    const lateStart = (loadedAt) => {
      const [[start] = []] = stage.spansOf(players[0].hz(0));
      assert.isAtMost(start, loadedAt + LOOK_AHEAD, 'the first late note');
      return start;
    };
    return use({ ...stage, players, lateStart });
  }, makeContext);

for (const [kind, makeContext] of Object.entries(CONTEXTS)) {
  test(`in ${kind} context a first note is late and whole, and one still to come is on time`, () =>
    withAll(async ({ context, players, fetched, reach, finishLoad, lateStart }) => {
      await fetched();
      const zero = context.now();
      for (const { play, hz } of players) play(hz(0), 0.1, zero);
      await reach(zero + 0.2);
      // In WebKit the load can take over a second.
      const later = context.now() + 2.5;
      for (const { play, hz } of players) play(hz(1), 0.1, later);
      const loadedAt = await finishLoad();
      await reach(later + 0.2);
      const start = lateStart(loadedAt);
      for (const { expect } of players) {
        expect(0, [[start, start + 0.1]]);
        expect(1, [[later, later + 0.1]]);
      }
    }, makeContext));
}

for (const when of ['before', 'just after']) {
  test(`a first note that is released ${when} the load keeps its length`, () =>
    withAll(async ({ context, players, fetched, reach, finishLoad, lateStart }) => {
      await fetched();
      const zero = context.now();
      for (const { attack, hz } of players) attack(hz(0), zero);
      await reach(zero + 0.1);
      let loadedAt = when === 'before' ? undefined : await finishLoad();
      const releasedAt = context.now();
      for (const { release, hz } of players) release(hz(0), releasedAt);
      if (when === 'before') await reach(releasedAt + 0.1);
      loadedAt ??= await finishLoad();
      await reach(loadedAt + LOOK_AHEAD + releasedAt - zero + 0.1);
      const start = lateStart(loadedAt);
      for (const { expect } of players) expect(0, [[start, start + releasedAt - zero]]);
    }));
}

test('a missed phrase keeps its order and rhythm, and gives way to a note that is on time', () =>
  withAll(async ({ context, players, fetched, reach, finishLoad, lateStart }) => {
    await fetched();
    const zero = context.now();
    const offsets = [0, 0.1, 0.2, 1];
    for (const { play, hz } of players) for (const [n, offset] of offsets.entries()) play(hz(n), 0.07, zero + offset);
    await reach(zero + 1.1);
    const loadedAt = await finishLoad();
    const onTime = loadedAt + LOOK_AHEAD + 0.5;
    for (const { play, hz } of players) play(hz(4), 0.07, onTime);
    await reach(loadedAt + LOOK_AHEAD + 1.15);
    const start = lateStart(loadedAt);
    for (const { expect } of players) {
      for (const n of [0, 1, 2]) expect(n, [[start + offsets[n], start + offsets[n] + 0.07]]);
      expect(3, []);
      expect(4, [[onTime, onTime + 0.07]]);
    }
    await until(() => players[2].synth.activeVoices === 0);
  }));

test("after a slow load the Transport's missed notes do not pile up, the rest are on the beat, and a drone ends", () =>
  withAll(async ({ context, players, tap, fetched, reach, finishLoad, spansOf }) => {
    new AnalogOscillator({ context, frequency: 600 }).connect(tap).sync().start(0);
    const pad = new AnalogPolySynth({ context, ...VOICE }).connect(tap);
    await fetched();
    const { transport } = context;
    const zero = onTick(context.now() + 0.05);
    transport.scheduleRepeat((time) => players.map(({ play, hz }) => play(hz(0), 0.05, time)), 0.25, 0);
    transport.schedule((time) => pad.triggerAttackRelease(300, 0.6, time), 0);
    transport.start(zero);
    await reach(zero + 0.8);
    const loadedAt = await finishLoad();
    // WebKit can hold a message back for some tenths of a second.
    Object.assign(context, { lookAhead: 0.8, updateInterval: 0.02 });
    const beatAfter = (time) => zero + Math.ceil(4 * (time - zero)) / 4;
    const [settled, stop] = [beatAfter(loadedAt + 0.5), beatAfter(context.now() + 0.25) + 0.125];
    transport.stop(stop);
    await until(() => spansOf(600)[0]?.[1] < Infinity);
    const [[start, end], ...others] = spansOf(600);
    assert.isEmpty(others);
    assert.isAtMost(start, loadedAt + LOOK_AHEAD, "the drone's start");
    assert.isAtLeast(end, stop - 0.015, "the drone's end");
    assert.isAtMost(end, Math.max(stop, start + 2) + 0.015, "the drone's end");
    const beats = Array.from({ length: Math.ceil(4 * (stop - settled)) }, (_, i) => settled + i / 4);
    assert.isNotEmpty(beats);
    await until(() => spansOf(300)[0]?.[1] < Infinity);
    assertSpans(spansOf(300), [[start, start + 0.6]], 'the pad');
    for (const { synth, hz } of players) {
      const spans = spansOf(hz(0));
      const early = spans.filter(([from]) => from < settled - 0.1);
      // One late note, and the beats since the load.
      assert.isAtMost(early.length, 3, synth.name);
      assertSpans(
        spans.slice(early.length),
        beats.map((beat) => [beat, beat + 0.05]),
        synth.name,
      );
    }
    await until(() => players[2].synth.activeVoices === 0);
  }));

test('onstop and onsilence wait for a late note, releaseAll leaves it whole, and dispose takes it back', () =>
  onStage(async ({ context, tap, fetched, reach, finishLoad, spansOf }) => {
    Object.assign(context, { lookAhead: LOOK_AHEAD, updateInterval: 0.02 });
    let calls = 0;
    const dispose = (source) => [calls++, source.dispose()];
    const oscillator = new AnalogOscillator({ context, frequency: 1000, onstop: dispose }).connect(tap);
    const filter = { frequency: 100, keyTracking: 1, octaves: 4, envelope: { attack: 0.001, release: 0.001 } };
    const synth = new AnalogSynth({ context, ...VOICE, filter, onsilence: dispose }).connect(tap);
    const [poly, ...disposed] = [3, 1, 2, 3].map((i) => Object.values(PLAYERS)[i](context).synth.connect(tap));
    await fetched();
    const zero = context.now();
    oscillator.start(zero).stop(zero + 0.1);
    synth.triggerAttackRelease(2000, 0.1, zero);
    poly.triggerAttack(3000, zero).releaseAll(zero + 0.1);
    for (const instrument of disposed) instrument.triggerAttack(4000, zero).dispose();
    assert.throws(() => poly.triggerAttack(3000, zero, -1), /velocity/);
    await reach(zero + 0.2);
    assert.equal(calls, 0);
    const errors = await logged('error', async () => reach((await finishLoad()) + LOOK_AHEAD + 0.3));
    const [[start]] = spansOf(1000);
    for (const hz of [1000, 2000, 3000]) assertSpans(spansOf(hz), [[start, start + 0.1]], `${hz} Hz`);
    await until(() => calls > 1);
    assert.deepEqual([calls, spansOf(4000), errors], [2, [], []]);
  }));

test('Tone.loaded() waits for the worklet, but not in a context that has been closed', async () => {
  for (const isClosed of [false, true]) {
    await onStage(async ({ context, close, fetched, finishLoad }) => {
      let isLoaded = false;
      new AnalogSynth({ context });
      Tone.loaded().then(() => (isLoaded = true));
      await fetched();
      await wait(50);
      assert.isFalse(isLoaded);
      await (isClosed ? close() : finishLoad());
      await until(() => isLoaded);
    });
  }
});

test('a failed load is reported once with its remedy, and fails Tone.loaded() and an offline render', async () => {
  const failure = (promise) => promise.then(() => 'no failure', String);
  const refuse = (context) => {
    context.rawContext.audioWorklet.addModule = () => Promise.reject(new Error('Refused.'));
  };
  for (const makeContext of Object.values(CONTEXTS)) {
    const context = makeContext();
    refuse(context);
    const errors = await logged('error', async () => {
      for (const make of Object.values(PLAYERS)) {
        make(context).play(440, 0.1, context.now());
        assert.match(await failure(Tone.loaded()), /cannot sound.*Content Security Policy.*\{ url \}/);
      }
    });
    assert.lengthOf(errors, 1);
    assert.match(errors[0], /Tone classes cannot sound/);
    await context.close();
    context.dispose();
  }
  await logged('error', async () => {
    const context = new Tone.OfflineContext(1, 0.01, 48000);
    refuse(context);
    new AnalogOscillator({ context }).start(0);
    assert.match(await failure(context.render()), /cannot sound/);
  });
});

test("the import loads the worklet into Tone's default context, before any instrument is made", async () => {
  await Tone.loaded();
  const context = Tone.getContext();
  let isMade = false;
  context.createAudioWorkletNode = (...args) => {
    delete context.createAudioWorkletNode;
    isMade = true;
    return context.createAudioWorkletNode(...args);
  };
  const oscillator = new AnalogOscillator();
  // A load takes tasks, and this waits only for promises.
  for (let i = 0; i < 50; i++) await undefined;
  oscillator.dispose();
  assert.isTrue(isMade);
});

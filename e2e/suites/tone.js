// blitloop/tone under Tone.Offline. The Tone suites run against the newest Tone and the oldest that is supported.
import { aliasLevel, spectrum } from 'blitloop/design';
import { AnalogOscillator, AnalogPolySynth, AnalogSynth } from 'blitloop/tone';
import { assert } from 'chai';
import * as Tone from 'tone';
import { strongestPeak } from '../../worklet/tables/analysis/spectrum.ts';
import { mean, minus, peak, RATE, rms } from '../../worklet/testing/measure.ts';
import { suite } from '../support/suite.js';

const test = suite('tone');
const offline = async (patch, seconds = 0.5) => (await Tone.Offline(patch, seconds, 1, RATE)).getChannelData(0);
const part = (x, from, to) => x.subarray(Math.round(from * RATE), Math.round(to * RATE));
const pitchOf = (x) => strongestPeak(spectrum(x, RATE), 50, 5000).hz;
/** For each 50 ms, whether its middle sounds. */
const pattern = (x) =>
  Array.from({ length: x.length / 2400 }, (_, i) =>
    peak(x.subarray(2400 * i + 1000, 2400 * i + 2000)) > 1e-6 ? '#' : '.',
  ).join('');
const VOICE = { oscillator: { type: 'sawtooth' }, envelope: { attack: 0.002, decay: 0.01, sustain: 1, release: 0.01 } };
const INSTRUMENTS = {
  'PolySynth of AnalogSynth': (options) => new Tone.PolySynth(AnalogSynth, options),
  AnalogPolySynth: (options) => new AnalogPolySynth(options),
};

test('the oscillator is a Source that sounds as Tone.Oscillator does', async () => {
  for (const options of [
    { type: 'triangle', frequency: 'A2', detune: 700, volume: -6 },
    { type: 'sawtooth', phase: 270 },
    { type: 'sawtooth5' },
    { type: 'triangle', partialCount: 3, phase: 45 },
    { type: 'custom', partials: [1, 0.2, 0.6] },
  ]) {
    const play = (Source) =>
      offline(() => void new Source({ frequency: 110, ...options }).toDestination().start(0.01), 0.1);
    const theirs = await play(Tone.Oscillator);
    assert.isBelow(rms(minus(await play(AnalogOscillator), theirs)) / rms(theirs), 0.03, JSON.stringify(options));
  }
  await offline(() => assert.instanceOf(new AnalogOscillator(), Object.getPrototypeOf(Tone.Oscillator)), 0.01);
});

test('starts, stops, restarts and onstop follow those of Tone.Oscillator', async () => {
  for (const use of [
    (source) => source.start(0.05).stop(0.1).start(0.2).stop(0.3).start(0.3).stop(0.4),
    (source) => source.start(0).stop(0.2).restart(0.1).stop(0.35),
    (source) => source.start(0).stop(0.3).stop(0.1),
    (source, transport) => [
      source.sync().start(0.05).stop(0.1),
      Object.assign(transport, { loop: true, loopEnd: 0.2 }).start(0).stop(0.48),
    ],
    (source, transport) => [source.sync().start(0), transport.start(0.05, 1).pause(0.15).start(0.3).stop(0.4)],
  ]) {
    const play = async (Source) => {
      let stops = 0;
      const x = await offline(
        ({ transport }) => void use(new Source({ frequency: 333, onstop: () => stops++ }).toDestination(), transport),
      );
      return { x, heard: [pattern(x), stops] };
    };
    const [ours, theirs] = [await play(AnalogOscillator), await play(Tone.Oscillator)];
    assert.deepEqual(ours.heard, theirs.heard, String(use));
    assert.isBelow(rms(minus(ours.x, theirs.x)), 0.04, String(use));
  }
});

test('its signals ramp and take an LFO or a Signal', async () => {
  const dc = await offline(() => {
    const source = new AnalogOscillator({ type: 'square', amplitude: 'peak', frequency: 1000 })
      .toDestination()
      .start(0);
    new Tone.LFO({ frequency: 2, min: 0.1, max: 0.9, type: 'square' }).connect(source.duty).start(0);
  });
  assert.closeTo(Math.abs(mean(part(dc, 0.1, 0.15)) - mean(part(dc, 0.35, 0.4))), 1.6 * 0.85, 0.05);
  const synced = await offline(() => {
    const source = new AnalogOscillator(1370, 'sawtooth').toDestination().start(0);
    new Tone.Signal(523.25).connect(source.hardSyncFrequency);
    source.leak.rampTo(100, 0.01, 0);
  }, 1.5);
  assert.isBelow(aliasLevel(spectrum(synced, RATE), 523.25), -115);
  const tempo = await offline(({ transport }) => {
    new AnalogOscillator(200).toDestination().syncFrequency().start(0);
    transport.bpm.value = 240;
  });
  assert.closeTo(pitchOf(tempo), 400, 0.1);
});

test('get, set, mute and asArray', async () => {
  let cycles;
  const x = await offline(() => {
    const source = new AnalogOscillator({ engine: 'blit', count: 3 }).toDestination().start(0);
    source.set({ type: 'square4', frequency: 'A3', duty: 0.3, spread: 10, count: 1, phase: 90, mute: true });
    assert.include(source.get(), {
      type: 'square4',
      partialCount: 4,
      duty: 0.3,
      spread: 10,
      count: 1,
      phase: 90,
      mute: true,
    });
    assert.deepEqual([source.baseType, source.partials.length, source.frequency.value], ['square', 4, 220]);
    assert.throws(() => source.set({ type: 'sine', count: 99 }), /unison.count/);
    assert.throws(() => source.set({ engine: 'dsf' }), /engine cannot change/);
    assert.equal(source.set(source.get()).type, 'square4');
    source.partials = [1, 1];
    assert.equal(source.type, 'custom');
    cycles = new AnalogOscillator({ phase: 90 }).asArray(256);
  }, 0.05);
  assert.equal(peak(x), 0);
  assert.isBelow(peak((await cycles).map((value, i) => value + Math.cos((4 * Math.PI * i) / 256))), 1e-4);
});

test("they play beside Tone's own worklet effects, in either order", async () => {
  for (const make of [() => new AnalogOscillator().start(0), () => new AnalogPolySynth(VOICE).triggerAttack('A4', 0)]) {
    const effect = () => new Tone.BitCrusher(8).toDestination();
    assert.isAbove(rms(await offline(() => void make().connect(effect()), 0.1)), 0.3);
    assert.isAbove(rms(await offline(() => void [effect()].map((first) => make().connect(first)), 0.1)), 0.3);
  }
});

test('AnalogSynth slides, filters, and calls onsilence once', async () => {
  let silences = 0;
  const x = await offline(() => {
    const synth = new AnalogSynth({
      ...VOICE,
      oscillator: { type: 'sine' },
      portamento: 0.1,
      onsilence: () => silences++,
    });
    synth.toDestination().triggerAttack('A3', 0).triggerAttack('A4', 0.1).triggerRelease(0.4);
  });
  assert.closeTo(pitchOf(part(x, 0.139, 0.161)), 311, 8);
  assert.closeTo(pitchOf(part(x, 0.25, 0.4)), 440, 0.1);
  assert.deepEqual([pattern(x), silences], ['########..', 1]);
});

test('both polyphonic instruments sound alike, filter and all, and as loud as Tone.PolySynth', async () => {
  const filter = {
    type: 'lowpass',
    frequency: 300,
    Q: 3,
    octaves: 2,
    keyTracking: 0.5,
    envelope: { attack: '64n', sustain: 0.5, decay: 0.01 },
  };
  const level = async (make, options) =>
    rms(part(await offline(() => void make(options).toDestination().triggerAttack(['C3', 'G4'], 0, 0.7)), 0.2, 0.5));
  const [one, other] = Object.values(INSTRUMENTS);
  assert.closeTo((await level(one, { ...VOICE, filter })) / (await level(other, { ...VOICE, filter })), 1, 0.01);
  assert.closeTo(
    (await level(other, VOICE)) / (await level((options) => new Tone.PolySynth(Tone.Synth, options), VOICE)),
    1,
    0.01,
  );
});

for (const [name, make] of Object.entries(INSTRUMENTS)) {
  test(`${name} plays a Part and a Sequence, and the Transport leaves nothing sounding`, async () => {
    const heard = async (use) =>
      pattern(await offline(({ transport }) => void use(make(VOICE).toDestination(), transport)));
    const note = (synth) => (time, pitch) => synth.triggerAttackRelease(pitch, 0.045, time);
    assert.equal(
      await heard((synth, transport) => [
        new Tone.Part(note(synth), [
          [0, 'C4'],
          [0.15, 'E4'],
        ]).start(0),
        transport.start(0),
      ]),
      '#..#......',
    );
    assert.equal(
      await heard((synth, transport) => [
        new Tone.Sequence(note(synth), ['C4', 'D4'], 0.1).start(0),
        transport.start(0).stop(0.29),
      ]),
      '#.#.#.....',
    );
    assert.equal(
      await heard((synth, transport) => [synth.sync().triggerAttack(['C4', 'E4'], 0.05), transport.start(0).stop(0.2)]),
      '.###......',
    );
    const looping = (synth, transport) => [
      synth.sync().triggerAttack('C4', 0.1),
      Object.assign(transport, { loop: true, loopEnd: 0.2 }).start(0).stop(0.45),
    ];
    assert.equal(await heard(looping), '..##..##..');
    const seeking = (synth, transport) => [
      synth.sync().triggerAttack('C4', 0),
      transport.start(0).schedule(() => (transport.seconds = 9), 0.15),
    ];
    assert.equal(await heard(seeking), '###.......');
  });

  test(`${name} has get, set, releaseAll and activeVoices`, async () => {
    const x = await offline((context) => {
      const synth = make(VOICE).toDestination();
      synth.set({ detune: 1200, oscillator: { type: 'sine', count: 1 }, envelope: { release: 0.02 } });
      assert.include(synth.get(), { detune: 1200 });
      assert.include(synth.get().oscillator, { type: 'sine' });
      synth.set(synth.get());
      synth.triggerAttackRelease(['A3', 'A4'], [0.05, 1], 0);
      assert.equal(synth.activeVoices, 2);
      context.setTimeout(() => synth.releaseAll(), 0.3);
      context.setTimeout(() => assert.equal(synth.activeVoices, 0), 0.4);
    });
    assert.closeTo(pitchOf(part(x, 0.1, 0.3)), 880, 0.1);
    assert.equal(peak(part(x, 0.35, 0.5)), 0);
  });
}

for (const [name, make] of Object.entries(INSTRUMENTS)) {
  test(`${name} pairs releases with attacks, and can lose its filter`, async () => {
    const sine = { ...VOICE, oscillator: { type: 'sine' }, filter: { frequency: 20 } };
    const x = await offline((context) => {
      const synth = make(sine).toDestination().set({ filter: null });
      synth.triggerAttack('A4', 0, 0.5).triggerAttack('A4', 0.1, 0.25);
      for (const time of [0.2, 0.4]) context.setTimeout(() => synth.triggerRelease('A4'), time);
    });
    assert.closeTo(peak(part(x, 0.25, 0.39)), 0.25, 0.01);
    assert.equal(peak(part(x, 0.45, 0.5)), 0);
  });
}

test('a release just before its attack still ends it, and a changed type beats the partials from get', async () => {
  const x = await offline(() => {
    new AnalogPolySynth(VOICE).toDestination().triggerAttack('A4', 0.1).triggerRelease('A4');
    const source = new AnalogOscillator(440, 'square4');
    assert.equal(source.set({ ...source.get(), type: 'sawtooth' }).type, 'sawtooth');
  });
  assert.equal(peak(part(x, 0.2, 0.5)), 0);
});

test('a timed release that finds no note ends one that is due within 0.25 s and has no release of its own', async () => {
  const sounds = async (play) =>
    peak(part(await offline(() => play(new AnalogPolySynth(VOICE).toDestination())), 0.42, 0.5)) > 0;
  assert.isFalse(await sounds((poly) => poly.triggerAttack('A4', 0.1).triggerRelease('A4', 0.05)));
  assert.isTrue(await sounds((poly) => poly.triggerAttack('A4', 0.35).triggerRelease('A4', 0.05)));
  assert.isTrue(await sounds((poly) => poly.triggerAttackRelease('A4', 1, 0.1).triggerRelease('A4', 0.05)));
  assert.isTrue(
    await sounds((poly) => poly.triggerAttack('A4', 0).triggerAttack('A4', 0.1).triggerRelease('A4', 0.05)),
  );
});

test('every class takes oversample and a string', async () => {
  const oscillator = { type: 'sawtooth', oversample: '2x', engine: 'delay-loop', loop: { decay: 0.01 } };
  const notes = Object.values(INSTRUMENTS).map(
    (make) => () =>
      make({ ...VOICE, oscillator })
        .toDestination()
        .triggerAttack('A4', 0),
  );
  for (const patch of [() => new AnalogOscillator(oscillator).toDestination().start(0), ...notes])
    assert.match(pattern(await offline(() => void patch())), /^#+\.{6,}$/);
});

test('stops whose times differ only by rounding each call onstop once, and not at all once taken back', async () => {
  const stops = [0, 0, 0, 0];
  await offline(() => {
    const sources = stops.map((_, i) =>
      new AnalogOscillator({ onstop: () => stops[i]++ }).start(0).stop(0.1 + i * 1e-9),
    );
    sources[0].restart(0.05);
  }, 0.2);
  assert.deepEqual(stops, [0, 1, 1, 1]);
});

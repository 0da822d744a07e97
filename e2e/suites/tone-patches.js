// One piece of code on Tone's classes and on ours. What Tone renders is what is right.
import { aliasLevel, spectrum } from 'blitloop/design';
import { AnalogMonoSynth, AnalogOscillator, AnalogPolySynth, AnalogSynth } from 'blitloop/tone';
import { assert } from 'chai';
import * as Tone from 'tone';
import { createRandom } from '../../worklet/common/random.ts';
import { fourierTerms, peak, RATE, rms } from '../../worklet/testing/measure.ts';
import { closeContext } from '../support/close-context.js';
import { suite, until } from '../support/suite.js';
import { logged } from '../support/tone-stage.js';

const test = suite('tone');
const OURS = {
  Oscillator: AnalogOscillator,
  Synth: AnalogSynth,
  MonoSynth: AnalogMonoSynth,
  PolySynth: AnalogPolySynth,
};
const THEIRS = { ...Tone, Oscillator: Tone.OmniOscillator };
const FLAT = { attack: 0.005, decay: 0.01, sustain: 1, release: 0.02 };
const HZ = 200;

async function offline(patch, seconds) {
  const before = Tone.getContext();
  // Tone shares its waves among contexts, and Chromium plays one from another sample rate at the wrong pitch.
  Tone.Oscillator._periodicWaveCache.length = 0;
  try {
    return (await Tone.Offline((context) => void patch(context), seconds, 1, RATE)).getChannelData(0);
  } finally {
    Tone.setContext(before);
  }
}

const spansOf = (x, frames) =>
  Array.from({ length: Math.floor(x.length / frames) }, (_, i) => x.subarray(i * frames, (i + 1) * frames));
const contour = (x) => spansOf(x, 2400).map(rms);
/** The first six partials in each 100 ms, under a Hann window. */
const partials = (x) =>
  spansOf(x, 4800).flatMap((span) => {
    const terms = fourierTerms(
      span.map((value, i) => value * (1 - Math.cos((2 * Math.PI * i) / 4800))),
      HZ / 10,
      6,
    );
    return Array.from({ length: 6 }, (_, k) => Math.hypot(terms[2 * k], terms[2 * k + 1]));
  });

/** Each of `ours` must be within `most` dB of Tone's, wherever either is within 25 dB of Tone's loudest. */
async function assertAlike(label, theirs, ours, { seconds = 1, measures = [contour], most = 1 } = {}) {
  const expected = await offline(theirs, seconds);
  assert.isAbove(peak(expected), 1e-3, label);
  for (const [index, play] of ours.entries()) {
    const actual = await offline(play, seconds);
    for (const measure of measures) {
      const [a, b] = [actual, expected].map(measure);
      const floor = Math.max(...b) * 10 ** (-25 / 20);
      const gaps = a.map((level, i) => Math.abs(20 * Math.log10(Math.max(level, floor) / Math.max(b[i], floor))));
      assert.isBelow(
        Math.max(...gaps),
        most,
        `${label}, way ${index}, ${measures.indexOf(measure)} ${gaps.indexOf(Math.max(...gaps))}`,
      );
    }
  }
}

const same = (play, options) =>
  assertAlike(String(play), (context) => play(THEIRS, context), [(context) => play(OURS, context)], options);

function randomPatch(voice, seed) {
  const random = createRandom(seed);
  const between = (low, high) => Number((low * (high / low) ** random()).toPrecision(3));
  const pick = (...items) => items[Math.floor(random() * items.length)];
  const curve = () => pick('linear', 'exponential', 'exponential', 'sine', 'cosine', 'bounce', 'ripple', 'step');
  const envelope = () => ({
    attack: between(0.002, 0.3),
    decay: pick(between(0.05, 2), between(0.05, 2), '8n', 0),
    sustain: pick(0.1, 0.5, 1),
    release: between(0.1, 2),
    attackCurve: pick(curve(), curve(), [0, 1, 0.2, 0.8]),
    decayCurve: pick('linear', 'exponential'),
    releaseCurve: pick(curve(), curve(), [1, 0.2, 0.6, 0]),
  });
  const wave = () => pick('sine', 'sawtooth', 'square', 'triangle', 'square5');
  const oscillators = [
    { type: wave(), phase: 90, volume: -3 },
    { type: `fat${wave()}`, count: pick(2, 3, 5), spread: between(10, 50) },
    { type: 'pulse', width: pick(-0.4, 0.2, 0.6) },
    { type: 'pwm', modulationFrequency: between(0.5, 3) },
    {
      type: `fm${wave()}`,
      modulationType: pick('sine', 'triangle'),
      harmonicity: pick(1, 2),
      modulationIndex: between(0.5, 3),
    },
    { type: `am${wave()}`, modulationType: wave(), harmonicity: pick(1, 2, 3) },
    { type: 'fatcustom', partials: [1, 0.5, 0.3] },
  ];
  const patch = { oscillator: oscillators[seed % oscillators.length], envelope: envelope(), volume: -6 };
  if (voice === 'FMSynth' || voice === 'AMSynth') {
    const [single, fat, pulse, pwm] = oscillators;
    const plain = [single, { ...fat, count: 3 }, pulse, pwm, oscillators[6], { type: 'sine' }];
    const modulated = {
      oscillator: plain[seed % plain.length],
      modulation: [{ type: wave(), volume: 4 }, { type: 'sine', phase: 90 }, ...plain][seed % (plain.length + 2)],
      modulationEnvelope: envelope(),
      harmonicity: pick(1, 2, 3),
      ...(voice === 'FMSynth' && { modulationIndex: between(1, 12) }),
    };
    return [{ ...patch, ...modulated }, between(0.3, 0.7)];
  }
  const types = ['lowpass', 'highpass', 'bandpass', 'lowshelf', 'highshelf', 'notch', 'allpass', 'peaking'];
  const filter = {
    type: types[seed % types.length],
    Q: between(0.5, 4),
    gain: pick(-6, 6),
    rolloff: pick(-12, -24, -48, -96),
  };
  // Browsers' biquads differ from each other under sudden sweeps, so the filter's envelope is a smooth one.
  const sweep = { attack: between(0.1, 0.4), decay: between(0.3, 2), sustain: pick(0, 0.5), release: between(0.5, 2) };
  const filterEnvelope = { ...sweep, baseFrequency: between(150, 500), octaves: between(1, 3), exponent: pick(1, 2) };
  return [voice === 'Synth' ? patch : { ...patch, filter, filterEnvelope }, between(0.3, 0.7)];
}

for (const [voice, count] of [
  ['Synth', 7],
  ['MonoSynth', 8],
]) {
  test(`random ${voice} patches sound as Tone's, alone and in one node`, async () => {
    for (let seed = 0; seed < count; seed++) {
      const [patch, length] = randomPatch(voice, seed);
      // In Chromium, the timbre of Tone's FM depends on where in a block its note starts.
      const play = (make) => () =>
        make(structuredClone(patch)).toDestination().triggerAttackRelease(HZ, length, 0, 0.8);
      const ours = [
        play((options) => new OURS[voice](options)),
        play((options) => new AnalogPolySynth(THEIRS[voice], options)),
      ];
      const theirs = play((options) => new THEIRS[voice](options));
      await assertAlike(JSON.stringify(patch), theirs, ours, { measures: [contour, partials], most: 2 });
    }
  });
}

for (const voice of ['FMSynth', 'AMSynth']) {
  test(`random ${voice} patches sound as Tone's, in both forms`, async () => {
    for (let seed = 0; seed < 8; seed++) {
      const [patch, length] = randomPatch(voice, seed);
      const play = (make) => () =>
        make(THEIRS[voice], structuredClone(patch)).toDestination().triggerAttackRelease(HZ, length, 0, 0.6);
      const ours = [
        play((Voice, options) => new AnalogPolySynth(Voice, options)),
        play((Voice, options) => new AnalogPolySynth({ voice: Voice, options })),
      ];
      const theirs = play((Voice, options) => new Tone.PolySynth(Voice, options));
      // Tone's PWM moves both edges and ours one, so the two meet a modulator at different phases.
      const hasPwm = [patch.oscillator.type, patch.modulation.type].includes('pwm');
      // Its pulse has edges on whole frames, so as an FM modulator its offset, and the carrier's phase, are not exact.
      const drifts = voice === 'FMSynth' && patch.modulation.type === 'pulse';
      const measures = hasPwm || drifts ? [contour] : [contour, partials];
      await assertAlike(JSON.stringify(patch), theirs, ours, { measures, most: 2 });
    }
  });

  test(`an ${voice} voice takes set() and get() as Tone's does`, async () => {
    const options = { seconds: 0.6, measures: [contour, partials] };
    for (const changes of [
      {},
      { harmonicity: 2, modulation: { type: 'triangle' }, modulationEnvelope: { attack: '16n' }, volume: -3 },
      { detune: 1200, portamento: 0.1, harmonicity: 1 },
      { modulation: { volume: -Infinity } },
      { harmonicity: 0, modulation: { type: 'sine' } },
      { modulationEnvelope: { attack: 0.2, decay: 0, sustain: 0 } },
    ]) {
      const play = (Poly) => () => {
        const patch = new Poly(THEIRS[voice]).set(structuredClone(changes)).get();
        // Tone's `get` gives the volume of the whole, and not the voices'.
        const given = Poly === AnalogPolySynth ? patch : structuredClone(changes);
        new Poly(THEIRS[voice], given).toDestination().triggerAttack(HZ, 0);
      };
      await assertAlike(JSON.stringify(changes), play(Tone.PolySynth), [play(AnalogPolySynth)], options);
    }
    const warnings = await logged('warn', () =>
      offline(() => {
        const synth = new AnalogPolySynth(THEIRS[voice], new THEIRS[voice]().get());
        const before = synth.set(synth.get()).get();
        assert.include(before, { harmonicity: 3 });
        assert.equal(before.modulationIndex, new THEIRS[voice]().get().modulationIndex);
        assert.throws(() => synth.set({ detune: 5, harmonicity: -1 }), RangeError, /harmonicity/);
        assert.throws(() => synth.set({ modulationEnvelope: { sustain: 2 } }), /modulationEnvelope\.sustain/);
        assert.deepEqual(synth.get(), before);
      }, 0.01),
    );
    assert.deepEqual(warnings, []);
  });

  test(`an ${voice} voice does not alias on C6`, async () => {
    for (const type of ['sine', 'sawtooth']) {
      const patch = { oscillator: { type }, modulationEnvelope: FLAT };
      const x = await offline(
        () => new AnalogPolySynth(THEIRS[voice], patch).toDestination().triggerAttack(1046.5, 0),
        2,
      );
      assert.isBelow(aliasLevel(spectrum(x.subarray(RATE / 2), RATE), 1046.5), -120, type);
    }
  });
}

test('an FM or AM type in an FMSynth voice plays as its plain wave, with a warning', async () => {
  const play = (Poly, oscillator, modulation) => () =>
    new Poly(Tone.FMSynth, { oscillator: { type: oscillator }, modulation: { type: modulation } })
      .toDestination()
      .triggerAttack(HZ, 0);
  const warnings = await logged('warn', () =>
    assertAlike('plain', play(Tone.PolySynth, 'triangle', 'sine'), [play(AnalogPolySynth, 'fmtriangle', 'amsine')], {
      measures: [partials],
    }),
  );
  assert.lengthOf(warnings, 2);
  assert.match(warnings.join(), /oscillator.type "fmtriangle" as "triangle".*modulation.type "amsine" as "sine"/);
});

test("AnalogPolySynth's own filter may be a ladder", async () => {
  const partialsWith = async (changes) => {
    const x = await offline(() => {
      const filter = { type: 'ladder', frequency: 4 * HZ, resonance: 0.5, drive: 6 };
      const synth = new AnalogPolySynth({ oscillator: { type: 'sawtooth' }, envelope: FLAT, filter });
      assert.include(synth.set({ filter: changes }).get().filter, { ...filter, ...changes });
      assert.throws(() => synth.set({ filter: { drive: 30 } }), RangeError, /filter\.drive/);
      synth.toDestination().triggerAttack(HZ, 0);
    }, 0.2);
    return partials(x).slice(6);
  };
  const flat = await partialsWith({ resonance: 0, drive: 0 });
  const ringing = await partialsWith({ resonance: 0.9, drive: 0 });
  // Four equal poles have a gain of 1 / (1 + (f / cutoff)²)², and a saw's fourth partial is a quarter of its first.
  assert.closeTo((4 * flat[3]) / flat[0], (17 / 16) ** 2 / 4, 0.05);
  assert.isAbove(ringing[3] / ringing[0], (4 * flat[3]) / flat[0]);
  assert.notDeepEqual(await partialsWith({ resonance: 0, drive: 24 }), flat);
});

test("AnalogPolySynth's notes end as Tone's do", async () => {
  const poly = (kit, envelope) => new kit.PolySynth(Tone.Synth, { envelope: { ...FLAT, ...envelope } }).toDestination();
  await same((kit) =>
    poly(kit, { decay: 0.4, sustain: 0, release: 5, decayCurve: 'linear' }).triggerAttackRelease(HZ, 0.1, 0),
  );
  await same((kit) => poly(kit, { attack: 0, release: 0.5 }).triggerAttack(HZ, 0.1).triggerRelease(HZ, 0.1));
  await same((kit) =>
    poly(kit).triggerAttack(HZ, 0.6).triggerRelease(HZ, 0.3).triggerRelease(HZ, 0.8).triggerAttack(HZ, 0.1),
  );
  await same((kit) => poly(kit).triggerAttackRelease(HZ, 0.8, 0, 1).triggerAttackRelease(HZ, 0.2, 0.2, 0.3));
  await same((kit, context) => {
    const synth = poly(kit, { attack: '4n', release: '4n' }).triggerAttackRelease(HZ, 0.2, 0.5);
    context.setTimeout(() => synth.set({ envelope: { sustain: 0.2 } }), 0.3);
    context.setTimeout(() => context.transport.bpm.setValueAtTime(600, context.now()), 0.2);
  });
  const after = await offline(
    () => poly(OURS).triggerAttackRelease(HZ, 0.5, 0).releaseAll(0.1).triggerAttack(HZ, 0.2),
    1,
  );
  assert.closeTo(peak(after.subarray(0.6 * RATE)), 1, 0.02);
});

test("activeVoices follows Tone's", async () => {
  const countsOf = async (kit) => {
    const counts = [];
    await offline((context) => {
      const synth = new kit.PolySynth({ voice: Tone.Synth, options: { envelope: { ...FLAT, release: 0.2 } } });
      synth.triggerRelease('C4', 0.3).triggerAttack(['C4', 'E4'], 0.1).triggerAttackRelease('G4', 0.1, 0.2);
      context.setTimeout(() => synth.set({ envelope: { sustain: 0, decay: 0.1 } }).triggerAttack('A4'), 0.6);
      for (let time = 0.05; time < 0.9; time += 0.1) context.setTimeout(() => counts.push(synth.activeVoices), time);
    }, 1);
    return counts;
  };
  assert.deepEqual(await countsOf(OURS), await countsOf(THEIRS));
});

test("members and changes of type act as Tone's", async () => {
  const options = { seconds: 0.3, measures: [partials] };
  const mono = (kit) => new kit.MonoSynth({ envelope: FLAT }).toDestination();
  await same((kit) => {
    const { filter, filterEnvelope, oscillator } = mono(kit).triggerAttack(HZ, 0);
    filter.Q.value = 3;
    Object.assign(filter, { type: 'bandpass', rolloff: -24 });
    filterEnvelope.baseFrequency = 500;
    oscillator.type = 'pulse';
    oscillator.width.value = 0.5;
  }, options);
  await same((kit) => {
    const source = new kit.Oscillator(HZ, 'fmsawtooth').toDestination();
    Object.assign(source, { sourceType: 'am', baseType: 'triangle', modulationType: 'sine' }).harmonicity.value = 3;
    source.start(0);
  }, options);
  for (const type of ['sawtooth', 'fatsquare']) {
    const patch = () => ({ oscillator: { type: 'fatcustom', partials: [0, 1] }, envelope: FLAT });
    const play = (make) => () => make().toDestination().set({ oscillator: { type } }).triggerAttack(HZ, 0);
    const ours = [() => new Tone.PolySynth(AnalogSynth, patch()), () => new AnalogPolySynth(AnalogSynth, patch())];
    await assertAlike(
      type,
      play(() => new Tone.PolySynth(Tone.Synth, patch())),
      ours.map(play),
      options,
    );
  }
  const warnings = await logged('warn', () =>
    same(
      (kit) => new kit.PolySynth(Tone.Synth, { oscillator: { partials: [0, 1] } }).toDestination().triggerAttack(HZ, 0),
      options,
    ),
  );
  assert.match(warnings.join(), /ignored oscillator.partials/);
  await offline(() => {
    for (const type of ['sine', 'square', 'triangle3']) {
      const [ours, theirs] = [AnalogOscillator, Tone.Oscillator].map((Source) =>
        new Source({ type, phase: 60 }).getInitialValue(),
      );
      assert.closeTo(ours, theirs, 1e-3);
    }
  }, 0.01);
});

test('what is left over from another type or voice is ignored, as by Tone', async () => {
  const options = { seconds: 0.3, measures: [partials] };
  const filter = { type: 'lowpass', frequency: 100, rolloff: -24 };
  const warnings = await logged('warn', async () => {
    for (const [voice, patch] of [
      ['Synth', { oscillator: { type: 'pulse', count: 3, spread: 30 }, filter }],
      ['MonoSynth', { oscillator: { type: 'sawtooth', partialCount: 2, detune: 1200 } }],
    ]) {
      const play = (make) => () =>
        make({ ...structuredClone(patch), envelope: FLAT })
          .toDestination()
          .triggerAttack(HZ, 0);
      const ours = [(given) => new OURS[voice](given), (given) => new AnalogPolySynth(THEIRS[voice], given)];
      await assertAlike(
        JSON.stringify(patch),
        play((given) => new THEIRS[voice](given)),
        ours.map(play),
        options,
      );
    }
  });
  for (const name of ["MonoSynth's filter", 'partialCount', 'oscillator.detune']) assert.include(warnings.join(), name);
});

test('what get() gives can be edited and set again', async () => {
  for (const make of [(kit, patch) => new kit.Synth(patch), (kit, patch) => new kit.PolySynth(Tone.Synth, patch)]) {
    for (const [from, to] of [
      ['sawtooth', 'fatsawtooth'],
      ['fatsawtooth', 'sawtooth'],
    ]) {
      await same(
        (kit) => {
          const synth = make(kit, { oscillator: { type: from }, envelope: FLAT }).toDestination();
          const patch = synth.get();
          synth.set({ ...patch, oscillator: { ...patch.oscillator, type: to } }).triggerAttack(HZ, 0);
        },
        { seconds: 0.3 },
      );
    }
  }
  await same(
    (kit) => {
      const synth = new kit.Synth(new kit.Synth({ oscillator: { mute: true } }).get()).toDestination();
      synth.oscillator.mute = false;
      synth.triggerAttack(HZ, 0);
      assert.throws(() => Object.assign(synth, { envelope: {} }), TypeError);
    },
    { seconds: 0.3 },
  );
});

test('a type that changes under a live note takes over, and a closed context takes any call', async () => {
  const context = new Tone.Context();
  const meter = new Tone.Analyser({ context, type: 'waveform', size: 2048 }).connect(
    new Tone.Gain({ context, gain: 0 }).toDestination(),
  );
  const synth = new AnalogSynth({ context, envelope: FLAT, oscillator: { width: 0.8 } }).connect(meter);
  await Promise.all([context.resume(), Tone.loaded()]);
  synth.triggerAttack(HZ);
  for (const [type, level] of [
    ['pulse', 1],
    ['amsine', 0.46],
    ['triangle', 0.58],
  ]) {
    synth.oscillator.type = type;
    await until(() => Math.abs(rms(meter.getValue()) - level) < 0.04);
  }
  const poly = new AnalogPolySynth({ context });
  await closeContext(context.rawContext);
  for (const instrument of [synth, poly, new AnalogPolySynth({ context })])
    instrument
      .set({ oscillator: { type: 'fmsine' } })
      .triggerAttackRelease(2 * HZ, 0.1, '+1')
      .dispose();
  context.dispose();
});

test('what Tone accepts is accepted, and the rest is refused by name', () =>
  offline(() => {
    const poly = new AnalogPolySynth(Tone.MonoSynth, {
      filter: { Q: '2', rolloff: '-24' },
      envelope: { attack: '0.1' },
    });
    assert.deepInclude(poly.get().filter, { Q: 2, rolloff: -24 });
    poly.triggerAttack(['C4', null], 0, '0.5').triggerAttackRelease(undefined, 0.1).triggerRelease();
    assert.equal(poly.activeVoices, 1);
    poly.dispose().releaseAll().triggerRelease('C4').set({ detune: 5 }).dispose();
    for (const Voice of [AnalogSynth, AnalogMonoSynth])
      new Voice()
        .triggerAttackRelease(null, 0.1)
        .dispose()
        .set({ oscillator: { type: 'pwm' } })
        .triggerRelease();
    assert.include(new AnalogOscillator({ type: 'fatsine', count: 40, spread: -20 }).get(), { count: 32, spread: 20 });
    assert.equal(Object.assign(new AnalogOscillator(), { count: '3' }).count, 3);

    assert.throws(() => new AnalogPolySynth(Tone.DuoSynth), TypeError, /Tone\.PolySynth/);
    assert.throws(() => new AnalogPolySynth({ voice: Tone.MembraneSynth }), TypeError, /Tone\.PolySynth/);
    assert.throws(() => new AnalogSynth({ oscillator: { type: 'saw', partials: [1] } }), TypeError, /but is "saw"/);
    const synth = new AnalogSynth({ filter: {} });
    Object.assign(synth.filter, { type: 'notch', Q: 3 });
    synth.filter = { octaves: 2 };
    assert.include(synth.get().filter, { type: 'notch', Q: 3, octaves: 2 });
    for (const key of ['rolloff', 'frequency'])
      assert.throws(() => Object.assign(synth.filter, { [key]: 1 }), TypeError);
  }, 0.01));

// AnalogSynthNode. The unit tests cover its sound; these cover what lies between the page and the audio thread.
import { AnalogSynthNode } from 'blitloop';
import { aliasLevel, spectrum } from 'blitloop/design';
import { assert } from 'chai';
import { clickLevel, keyHz, LENGTH, minus, peak, RATE, rms, sine } from '../../worklet/testing/measure.ts';
import { withLiveRender } from '../support/recording.js';
import { errorOf, feed, live, offline, reach, samplesOf, suite, until } from '../support/suite.js';

const test = suite('synth');
const OPTIONS = { oscillator: { type: 'sawtooth' }, envelope: { attack: 0.001, decay: 0, sustain: 1, release: 0.005 } };

async function play(options, use, size) {
  const context = await offline(size);
  const synth = new AnalogSynthNode(context, { ...OPTIONS, ...options });
  synth.connect(context.destination);
  use(synth, context);
  return samplesOf(context);
}

test('notes scheduled just before rendering are on time, every time', async () => {
  for (let frame = 0; frame < 400; frame += 21) {
    const x = await play({}, (synth) => synth.noteOn(69, 1, frame / RATE), { length: 512 });
    assert.closeTo(
      x.findIndex((value) => Math.abs(value) > 1e-6),
      frame + 1,
      0,
    );
  }
});

test('an idle synth gives exact zeros, and a voice has 12 dB of headroom', async () => {
  assert.equal(peak(await play({}, () => {})), 0);
  assert.closeTo(peak(await play({ oscillator: { type: 'sine' } }, (synth) => synth.noteOn(69))), 0.25, 1e-4);
});

test('100,000 notes in reverse order all play, and none hangs', async () => {
  const schedule = (synth) => {
    for (let i = 99999; i >= 0; i--) {
      synth.noteOff(40 + (i % 50), i / 50000 + 0.002);
      synth.noteOn(40 + (i % 50), 0.5, i / 50000);
    }
  };
  const x = await play({ maxPolyphony: 256 }, schedule, { length: 2.1 * RATE });
  for (let at = 0; at < 2 * RATE; at += 9600) assert.isAbove(rms(x.subarray(at, at + 9600)), 0.05);
  assert.equal(peak(x.subarray(2.05 * RATE)), 0);
});

test('past its limit it refuses notes but takes note-offs, and cancelling makes room', async () => {
  const synth = new AnalogSynthNode(await offline());
  for (let i = 0; i < 500_000; i++) synth.noteOn(60, 1, 10);
  assert.throws(() => synth.noteOn(60, 1, 10), RangeError, /at most 500000 waiting events/);
  synth.noteOff(60, 11);
  synth.cancel(5);
  synth.noteOn(60, 1, 10);
  synth.dispose();
});

test('the shared params modulate every voice cleanly', async () => {
  const hz = keyHz(72);
  const use = (synth, context) => {
    feed(context, synth.duty, sine(hz, 0.3));
    synth.noteOn(72);
    synth.noteOn(84);
  };
  const tone = spectrum(await play({ oscillator: { type: 'square' } }, use, { length: LENGTH }), RATE);
  assert.isBelow(aliasLevel(tone, hz), -115);
  const filtered = (cutoff) =>
    play({ filter: { frequency: 5000 } }, (synth) => [synth.cutoff.setValueAtTime(cutoff, 0), synth.noteOn(72)]);
  assert.isBelow(rms(await filtered(100)), rms(await filtered(5000)) / 10);
});

test('a setting that is changed sounds as if it had been an option', async () => {
  for (const options of [
    { oscillator: { type: 'square', duty: 0.2, phase: 0.3, unison: { count: 3 } } },
    { oscillator: { type: 'sawtooth', hardSyncRatio: 2.5 }, mono: true },
    { oscillator: { periodicWave: { imag: [0, 1, 1] } }, maxPolyphony: 40 },
    { oscillator2: { periodicWave: { imag: [0, 0, 1] }, semitones: 7 }, fmIndex: 1, sub: {}, noise: { color: 'pink' } },
    { lfos: [{ frequency: 30 }], modulation: [{ from: 'lfo1', to: 'pitch', amount: 1 }], filter: { slope: 24 } },
    { filter: { type: 'bandpass', frequency: 900, Q: 3 }, envelope: { ...OPTIONS.envelope, attack: 0.05 } },
  ]) {
    const chord = (synth) => Array.from({ length: 36 }, (_, i) => synth.noteOn(40 + i, 0.2));
    const expected = await play(options, chord);
    assert.isAbove(rms(expected), 0.01);
    assert.isBelow(peak(minus(await play({}, (synth) => [synth.set(options), chord(synth)]), expected)), 1e-5);
  }
});

test('bad input is refused by name, and changes nothing', async () => {
  const misuse = (synth) => {
    assert.throws(() => synth.noteOn('C4'), TypeError, /note must be a finite number from -128 to 255, but is "C4"/);
    assert.throws(() => synth.noteOn(60, 127), RangeError, /velocity must be .* 0 to 1, but is 127/);
    assert.throws(() => synth.noteOff(60, -1), RangeError, /when/);
    assert.throws(() => synth.set({ oscillator: { type: 'square' }, maxPolyphony: 257 }), /1 to 256, but is 257/);
    assert.throws(() => synth.set({ envelope: { hold: 1 } }), /envelope has no option "hold"/);
    assert.equal(
      errorOf(() => synth.set({ oscillator: { engine: 'dsf' } })),
      'NotSupportedError',
    );
    for (const [options, reason] of [
      [{ oscillator2: { semitones: 200 } }, /oscillator2.semitones must be .* -96 to 96, but is 200/],
      [{ sub: { octaves: 3 } }, /sub.octaves must be one of 1, 2, but is 3/],
      [{ filter: { slope: 36 } }, /filter.slope must be one of 12, 24, 48/],
      [{ lfos: [{}, {}, {}] }, /lfos.length must be .* 0 to 2, but is 3/],
      [{ modulation: [{ from: 'lfo3', to: 'pitch', amount: 1 }] }, /modulation\[0\].from must be one of "lfo1"/],
      [{ modulation: [{ from: 'key', to: 'pan', amount: 1 }] }, /route to pan cannot be added on a mono node/],
    ])
      assert.throws(() => synth.set({ noise: {}, ...options }), reason);
    assert.throws(() => synth.midi('90 3c 7f'), TypeError, /array of bytes/);
    assert.throws(() => synth.midi([60, 100]), RangeError, /status, must be .* 128 to 255, but is 60/);
    assert.throws(() => synth.midi([0x90, 60]), RangeError, /has 3 bytes, but this has 2/);
    assert.throws(() => synth.midi([0x90, 60, 200]), RangeError, /Byte 3 .* 0 to 127, but is 200/);
    for (const ignored of [[0xf8], Uint8Array.of(0xf0, 1, 2, 3, 0xf7), [0xc0, 5]]) synth.midi(ignored);
    assert.throws(() => synth.noteOn(60).pressure(2), RangeError, /pressure must be .* 0 to 1/);
  };
  assert.equal(peak(minus(await play({}, misuse), await play({}, (synth) => synth.noteOn(60)))), 0);
});

test(
  'live, it plays and releases, and once disposed of is collected',
  () =>
    live(async ({ context, tap, read }) => {
      let isCollected = false;
      const registry = new FinalizationRegistry(() => (isCollected = true));
      await (async () => {
        const synth = new AnalogSynthNode(context, OPTIONS);
        registry.register(synth, 0);
        synth.connect(tap);
        synth.noteOn(60);
        await until(() => rms(read()) > 0.1);
        synth.allNotesOff();
        await until(() => peak(read()) === 0);
        synth.dispose();
        assert.equal(
          errorOf(() => synth.noteOn(60)),
          'InvalidStateError',
        );
      })();
      await until(() => [globalThis.gc(), isCollected][1]);
    }),
  { only: ['chromium'] },
);

test('an oversampled voice is clean under deep FM, and stays oversampled', async () => {
  const use = (synth, context) => {
    feed(context, synth.detune, sine(16 * 440, 3600));
    synth.noteOn(69);
    assert.equal(
      errorOf(() => synth.set({ oscillator: { oversample: '2x' } })),
      'NotSupportedError',
    );
  };
  // FM in cents raises the mean pitch, by the Bessel function I0 of its depth in nepers.
  const hz =
    440 * Array.from({ length: 64 }, (_, i) => 8 ** Math.sin((Math.PI * i) / 32)).reduce((a, b) => a + b / 64, 0);
  const strayOf = async (oversample) => {
    const { amplitudes, binHz } = spectrum(
      await play({ oscillator: { oversample } }, use, { length: LENGTH + 4800 }),
      RATE,
    );
    const isStray = (at) => [-3, -2, -1, 0, 1, 2].every((k) => Math.abs(at - Math.abs(hz + k * 16 * 440)) > 20);
    return peak(amplitudes.filter((_, i) => i * binHz < 20000 && isStray(i * binHz))) / peak(amplitudes);
  };
  assert.isAbove(await strayOf('none'), 1e-4);
  assert.isBelow(await strayOf('4x'), 1e-5);
});

test('each note plucks a string anew, and a dead one is exactly silent', async () => {
  const oscillator = { engine: 'delay-loop', type: 'sawtooth', loop: { decay: 0.01 } };
  const use = (synth) => [0, 0.5].map((when) => synth.noteOn(69, 1, when));
  const x = await play({ oscillator, maxPolyphony: 1 }, use, { length: RATE });
  assert.isAbove(peak(x), 0.1);
  assert.equal(peak(x.subarray(0.2 * RATE, 0.5 * RATE)), 0);
  assert.isBelow(peak(minus(x.subarray(0.5 * RATE), x)), 1e-5);
});

test('a note sounds the same by pitch, by handle and by MIDI', async () => {
  const [first, ...others] = [
    (synth) => [synth.noteOn(60, 1, 0.01), synth.bend(60, -2, 0.03), synth.noteOn(60, 0, 0.06)],
    (synth) => [synth.noteOn(60, 1, 0.01)].map((note) => [note.off(0.06), note.bend(-2, 0.03)]),
    (synth) => [synth.midi([0x93, 60, 127], 0.01), synth.midi([0xe3, 0, 0], 0.03), synth.midi([0x83, 60, 0], 0.06)],
  ];
  const expected = await play({}, first);
  assert.deepEqual([peak(expected) > 0.2, peak(expected.subarray(3300))], [true, 0]);
  for (const use of others) assert.deepEqual(await play({}, use), expected);
  assert.equal(peak(await play({}, (synth) => synth.noteOn(60, 1, 0.05).off())), 0);
});

test("the first oscillator's detune is its own, and a route to pan makes the node stereo", async () => {
  const note = (synth) => synth.noteOn(60);
  const second = await play({ oscillator: { level: 0, detune: -700 }, oscillator2: { type: 'sawtooth' } }, note);
  assert.isBelow(peak(minus(second, await play({}, note))), 1e-4);
  const modulation = [{ from: 'velocity', to: 'pan', amount: 1 }];
  assert.isBelow(peak(await play({ modulation }, note, { channels: 2 })), 1e-6);
});

test('live, knobs that move under a held note do not click', () =>
  withLiveRender(async (render) => {
    const turn = async (synth, context, zero) => {
      synth.noteOn(57, 1, zero);
      for (let i = 1; i <= 55; i++) {
        await reach(context, zero + 0.1 + 0.03 * i);
        const oscillator = { detune: 1200 * (i % 2), phase: i / 3 };
        synth.set({ oscillator, filter: { frequency: 30 + 200 * (i % 2) }, sub: i % 2 ? { type: 'sine' } : null });
      }
    };
    const options = { oscillator: { type: 'sine' }, filter: { type: 'highpass', frequency: 30 } };
    let turning;
    const begin = (...stage) => (turning = turn(...stage));
    const x = await render(options, begin, { Node: AnalogSynthNode, length: 2 * RATE });
    await turning;
    assert.isAbove(peak(x), 0.2);
    assert.isBelow(clickLevel(x.subarray(0.1 * RATE)), -65);
  }));

test('live, allSoundOff silences a held note', () =>
  live(async ({ context, tap, read }) => {
    const synth = new AnalogSynthNode(context, { filter: { type: 'highpass', frequency: 30 }, sub: { type: 'sine' } });
    synth.connect(tap);
    synth.noteOn(57);
    await until(() => peak(read().subarray(0, 256)) > 0.2);
    synth.allSoundOff();
    await until(() => peak(read()) === 0);
    synth.dispose();
  }));

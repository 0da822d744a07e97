// Unknown option keys on the Tone classes. A key is warned of only once in a page, so each case has its own.
import { AnalogOscillator, AnalogPolySynth, AnalogSynth } from 'blitloop/tone';
import { assert } from 'chai';
import * as Tone from 'tone';
import { suite } from '../support/suite.js';
import { logged } from '../support/tone-stage.js';

const test = suite('tone');
const warningsOf = (use) => logged('warn', () => Tone.Offline(() => void use(), 0.01, 1, 48000));

test('an unknown key draws one warning that names the nearest right key', async () => {
  for (const [use, key, nearest] of [
    [() => new AnalogOscillator({ freq: 110 }), 'freq', 'frequency'],
    [() => new AnalogOscillator().set({ dutyCycle: 0.2 }), 'dutyCycle', 'duty'],
    [() => new AnalogSynth({ oscilator: {} }), 'oscilator', 'oscillator'],
    [() => new AnalogSynth({ attack: 1 }), 'attack', 'envelope.attack'],
    [() => new AnalogSynth({ oscillator: { typ: 'square' } }), 'typ', 'type'],
    [() => new AnalogSynth({ envelope: { atack: 1 } }), 'atack', 'attack'],
    [() => new AnalogSynth({ filter: { envelope: { decai: 1 } } }), 'decai', 'decay'],
    [() => new AnalogSynth().set({ portamneto: 1 }), 'portamneto', 'portamento'],
    [() => new AnalogSynth().set({ oscillator: { spred: 1 } }), 'spred', 'spread'],
    [() => new AnalogSynth().set({ envelope: { relase: 1 } }), 'relase', 'release'],
    [() => new AnalogSynth().set({ filter: { envelope: { sustian: 1 } } }), 'sustian', 'sustain'],
    [() => new Tone.PolySynth(AnalogSynth, { volme: -6 }).triggerAttack(['C4', 'E4']), 'volme', 'volume'],
    [() => new Tone.PolySynth(AnalogSynth).triggerAttack('C4').set({ detun: 1 }), 'detun', 'detune'],
    [() => new AnalogPolySynth({ polyphony: 4 }), 'polyphony', 'maxPolyphony'],
    [() => new AnalogPolySynth({ oscillator: { syncRatio: 2 } }), 'syncRatio', 'hardSyncRatio'],
    [() => new AnalogPolySynth({ envelope: { Release: 1 } }), 'Release', 'release'],
    [() => new AnalogPolySynth().set({ filterEnvelope: {} }), 'filterEnvelope', 'filter.envelope'],
    [() => new AnalogPolySynth().set({ filter: { envelope: { attak: 1 } } }), 'attak', 'attack'],
  ]) {
    const warnings = await warningsOf(use);
    assert.lengthOf(warnings, 1, key);
    assert.match(warnings[0], new RegExp(`"${key}".* is ${nearest}\\.$`));
  }
});

test("the keys that Tone passes, and those from get, ours or Tone's, draw no warning", async () => {
  const oscillator = { engine: 'dsf', type: 'sawtooth', dsf: { rolloff: 0.5 }, leak: 5, unison: { width: 0.5 } };
  const patch = { oscillator, filter: { frequency: 500, envelope: { decay: '8n' } } };
  const warnings = await warningsOf(() => {
    const cases = [
      [(options) => new AnalogOscillator(options), Tone.Oscillator, { ...oscillator, onstop() {} }],
      [(options) => new AnalogSynth(options), Tone.Synth, { ...patch, onsilence() {} }],
      [(options) => new Tone.PolySynth(AnalogSynth, options).triggerAttack(['C4', 'E4']), Tone.PolySynth, patch],
      [(options) => new AnalogPolySynth(options), Tone.PolySynth, { ...patch, maxPolyphony: 4 }],
    ];
    for (const [make, Theirs, given] of cases) {
      const ours = make({ ...given, context: Tone.getContext() });
      for (const options of [ours.get(), new Theirs().get()]) make(options).set(options);
    }
    new AnalogPolySynth(new AnalogSynth(patch).get());
    assert.equal(new AnalogSynth().set({ frequency: 220 }).frequency.value, 220);
  });
  assert.deepEqual(warnings, []);
});

// Pairs of graphs to time against each other. Each builds `voices` voices in the context that it is given.
import { AnalogOscillatorNode, AnalogSynthNode } from 'blitloop';
import { AnalogPolySynth } from 'blitloop/tone';
import { AMSynth, FMSynth, MonoSynth, PolySynth, Synth } from 'tone';
import { keyHz, syncedSaws } from '../../worklet/testing/measure.ts';

/** 64 keys from A2 up, with the lowest sixteen doubled a quarter tone higher. */
const KEYS = Array.from({ length: 64 }, (_, i) => 45 + (i < 48 ? i : i - 47.5));
const CHORD = [45, 52, 57, 60, 64, 69, 72, 76];
const SAW = { type: 'sawtooth' };
const FADING = { attack: 0.01, decay: 4, sustain: 0.3, release: 0.1 };
const filter = { frequency: 500, Q: 1, octaves: 3, envelope: FADING };

const WHOLE_VOICE = {
  oscillator2: { type: 'square', detune: 7 },
  sub: { level: 0.5 },
  filter: { ...filter, slope: 24 },
  lfos: [{ frequency: 5, retrigger: true }],
  modulation: ['pitch', 'duty2'].map((to) => ({ from: 'lfo1', to, amount: 0.2 })),
};

function play(node, target = node.context.destination) {
  node.connect(target);
  node.start();
  return node;
}
const saw = (Node, context, key, options) => new Node(context, { ...SAW, frequency: keyHz(key), ...options });
const detunesOf = (count) => Array.from({ length: count }, (_, i) => (count > 1 ? (40 * i) / (count - 1) - 20 : 0));

function wobble(context, params, frequency = 5, gain = 20) {
  const depth = new GainNode(context, { gain });
  play(new OscillatorNode(context, { frequency }), depth);
  for (const param of params) depth.connect(param);
}

/** A node for each key, and an LFO on one param of all. */
const nodes =
  (Node, options, name, ...lfo) =>
  (context) => {
    const made = KEYS.map((key) => play(saw(Node, context, key, options)));
    if (name)
      wobble(
        context,
        made.map((node) => node[name]),
        ...lfo,
      );
  };

const nodePair = (name, ours, theirs) => ({ name: `node: ${name}`, voices: KEYS.length, ours, theirs });

const unison = (count) => ({
  name: `unison: ${count} saws in one node`,
  voices: count * CHORD.length,
  ours: (context) =>
    CHORD.map((key) => play(saw(AnalogOscillatorNode, context, key, { unison: { count, spread: 40 } }))),
  theirs: (context) =>
    CHORD.map((key) => detunesOf(count).map((detune) => play(saw(OscillatorNode, context, key, { detune })))),
});

/** Against native saws with a gain for each note, the same filter, and vibrato wherever ours moves in any way. */
const synth = (name, options, move, { keys = KEYS, count = 1, channels } = {}) => ({
  name,
  voices: keys.length * count,
  channels,
  ours(context, seconds) {
    const node = new AnalogSynthNode(context, {
      maxPolyphony: keys.length,
      oscillator: SAW,
      envelope: FADING,
      ...options,
    });
    node.connect(context.destination);
    for (const key of keys) node.noteOn(key, 1, 0);
    move?.(node, seconds);
  },
  theirs(context) {
    const detunes = keys.flatMap((key) => {
      let head = new GainNode(context);
      head.gain.setValueAtTime(1, 0).linearRampToValueAtTime(FADING.sustain, FADING.decay);
      head.connect(context.destination);
      for (let slope = 0; options.filter && slope < (options.filter.slope ?? 12); slope += 12) {
        const biquad = new BiquadFilterNode(context);
        biquad.frequency.setValueAtTime(4000, 0).linearRampToValueAtTime(900, FADING.decay);
        biquad.connect(head);
        head = biquad;
      }
      return detunesOf(count).map((detune) => play(saw(OscillatorNode, context, key, { detune }), head).detune);
    });
    if (move) wobble(context, detunes);
  },
});

const vibrato = (node) => wobble(node.context, [node.detune]);

/** Calls `act` for each key so many times a second, each key at its own moments. */
const repeat = (perSecond, act) => (node, seconds) => {
  for (const [i, key] of KEYS.entries()) {
    for (let time = (1 + i / KEYS.length) / perSecond; time < seconds; time += 1 / perSecond) act(node, key, time);
  }
};
const bends = repeat(100, (node, key, time) => node.bend(key, 0.2 * Math.sin(30 * time), time));
const restrikes = repeat(8, (node, key, time) => [node.noteOff(key, time - 0.01), node.noteOn(key, 1, time)]);

const TONE_VOICE = { oscillator: SAW, envelope: { sustain: 0.8 } };
const TONE_PAD = { oscillator: { type: 'fatsawtooth' }, filter: { rolloff: -24 } };
const holdChord = (instrument, count = 32) =>
  instrument.toDestination().triggerAttack(KEYS.slice(0, count).map(keyHz), 0);

export const cases = () => [
  synth('synth: still saws', {}),
  synth('synth: still saws, swept filter', { filter }),
  synth('synth: saws with vibrato', {}, vibrato),
  synth('synth: saws with vibrato, swept filter', { filter }, vibrato),
  synth('synth: the same, struck 8 times a second', { filter }, (...args) => [vibrato(...args), restrikes(...args)]),
  synth('synth: each note bent 100 times a second, swept filter', { filter }, bends),
  synth('synth: PWM, swept filter', { oscillator: { type: 'square' }, filter }, (node) =>
    wobble(node.context, [node.duty], 1, 0.3),
  ),
  synth('synth: swept sync, swept filter', { oscillator: { ...SAW, hardSyncRatio: 2.7 }, filter }, (node) =>
    wobble(node.context, [node.hardSyncRatio], 1, 1),
  ),
  synth('synth: triangles with vibrato', { oscillator: { type: 'triangle' } }, vibrato),
  synth('synth: sines with vibrato', { oscillator: {} }, vibrato),
  synth(
    'synth: a custom wave with vibrato',
    { oscillator: { periodicWave: { imag: [0, 1, 0.5, 0.3, 0.2, 0.1] } } },
    vibrato,
  ),
  synth(
    'synth: a wavetable, each note morphing, with vibrato',
    {
      oscillator: { periodicWave: { cycles: syncedSaws(64, 2048) } },
      modulation: [{ from: 'envelope', to: 'position', amount: 1 }],
    },
    vibrato,
  ),
  synth(
    'synth: 16 stereo supersaws with vibrato, swept filter',
    { oscillator: { ...SAW, unison: { count: 7, spread: 40, width: 1 } }, filter },
    vibrato,
    { keys: Array.from({ length: 16 }, (_, i) => 45 + 3 * i), count: 7, channels: 2 },
  ),
  synth('voice: two oscillators, a sub, its own LFO and a 24 dB filter', WHOLE_VOICE, () => {}, {
    keys: KEYS.slice(0, 32),
    count: 3,
  }),
  synth(
    'voice: saws through a driven ladder, against two linear biquads',
    { filter: { ...filter, type: 'ladder', slope: 24, resonance: 0.5, drive: 12 } },
    vibrato,
    { keys: KEYS.slice(0, 32) },
  ),
  synth('voice: 16 notes of FM, sine into sine', { oscillator: {}, oscillator2: { level: 0 }, fmIndex: 2 }, vibrato, {
    keys: KEYS.slice(0, 16),
    count: 2,
  }),
  synth('oversample: 8 saws with vibrato at 4x, in the synth', { oscillator: { ...SAW, oversample: '4x' } }, vibrato, {
    keys: CHORD,
  }),
  synth('loop: saws with vibrato, in the synth', { oscillator: { ...SAW, engine: 'delay-loop' } }, vibrato),
  unison(7),
  unison(16),
  nodePair('still saws', nodes(AnalogOscillatorNode), nodes(OscillatorNode)),
  nodePair('saws with vibrato', nodes(AnalogOscillatorNode, {}, 'detune'), nodes(OscillatorNode, {}, 'detune')),
  nodePair('PWM', nodes(AnalogOscillatorNode, { type: 'square' }, 'duty', 1, 0.3), nodes(OscillatorNode, {}, 'detune')),
  {
    name: 'Tone: AnalogPolySynth / Tone.PolySynth',
    voices: 32,
    isTone: true,
    ours: () => holdChord(new AnalogPolySynth(TONE_VOICE)),
    theirs: () => holdChord(new PolySynth(Synth, TONE_VOICE)),
  },
  {
    name: 'Tone: the same for a MonoSynth pad with a fat saw',
    voices: 48,
    isTone: true,
    ours: () => holdChord(new AnalogPolySynth(MonoSynth, TONE_PAD), 16),
    theirs: () => holdChord(new PolySynth(MonoSynth, structuredClone(TONE_PAD)), 16),
  },
  ...Object.entries({ FMSynth, AMSynth }).map(([name, Voice]) => ({
    name: `Tone: the same for 16 notes of ${name}`,
    voices: 32,
    isTone: true,
    ours: () => holdChord(new AnalogPolySynth(Voice), 16),
    theirs: () => holdChord(new PolySynth(Voice), 16),
  })),
];

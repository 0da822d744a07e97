// The patches that `npm run endurance` plays. It watches them from outside, through the DevTools protocol.
import { AnalogOscillatorNode, AnalogSynthNode, loadWorklet } from 'blitloop';
import { createRandom } from '../../worklet/common/random.ts';
import { ENGINES } from '../../worklet/settings/engine-table.ts';
import { LFO_TYPES, ROUTE_SOURCES, ROUTE_TARGETS } from '../../worklet/settings/routes.ts';
import { peak, RATE } from '../../worklet/testing/measure.ts';
import { until } from '../support/suite.js';

const random = createRandom(7);
const pick = (choices) => choices[Math.floor(random() * choices.length)];
const TYPES = ['sine', 'sawtooth', 'square', 'triangle', 'impulse'];
const state = { failures: 0 };

function watch(node) {
  node.onprocessorerror = () => state.failures++;
  node.connect(node.context.destination);
  return node;
}

function wobble(context, param, frequency, gain) {
  const oscillator = new OscillatorNode(context, { frequency });
  oscillator.connect(new GainNode(context, { gain })).connect(param);
  oscillator.start();
}

function scheduleNotes(synth, from, to) {
  for (let when = from; when < to; when += random() / 4) {
    const note = 30 + Math.floor(120 * random()) / 2;
    const end = when + random();
    if (random() < 0.3) {
      const channel = pick([0, 1, 2]);
      synth.midi([0x90 + channel, Math.floor(note), 100], when);
      synth.midi([pick([0xd0, 0xe0]) + channel, 64, 70], (when + end) / 2);
      synth.midi([0x80 + channel, Math.floor(note), 0], end);
    } else if (random() < 0.5) synth.noteOn(note, random(), when).off(end);
    else {
      synth.noteOn(note, random(), when);
      synth.noteOff(note, end);
    }
    if (random() < 0.1) synth.bend(note, 4 * random() - 2, (when + end) / 2);
    if (random() < 0.03) for (const isDown of [true, false]) synth.sustain(isDown, isDown ? when : end + 1);
  }
}

const randomEnvelope = () => ({ attack: random() ** 4, decay: random(), sustain: random(), release: random() / 2 });
const randomSettings = () => ({
  maxPolyphony: pick([2, 8, 16]),
  oscillator: {
    type: pick(TYPES),
    duty: random(),
    leak: pick([0, 0, 30]),
    hardSyncRatio: pick([0, 0, 0, 2.7]),
    unison: { count: pick([1, 1, 3]) },
  },
  oscillator2: pick([null, null, { type: pick(TYPES), semitones: pick([0, 7, 12]) }]),
  fmIndex: pick([0, 0, 0, 2]),
  sub: pick([null, {}]),
  noise: pick([null, { color: pick(['white', 'pink']), level: 0.2 }]),
  lfos: [{ type: pick(LFO_TYPES), frequency: 10 * random() }],
  modulation: [{ from: pick(ROUTE_SOURCES), to: pick(ROUTE_TARGETS.filter((to) => to !== 'pan')), amount: random() }],
  envelope: randomEnvelope(),
  filter: pick([
    null,
    {
      type: pick(['lowpass', 'bandpass', 'highpass']),
      slope: pick([12, 24, 48]),
      frequency: 5000 * random(),
      Q: 0.5 + 4 * random(),
      octaves: 3 * random(),
      envelope: randomEnvelope(),
    },
  ]),
  mono: pick([false, false, false, { glide: random() / 4 }]),
});

globalThis.endurance = {
  state,

  async openLive() {
    state.context = new AudioContext();
    await loadWorklet(state.context);
  },

  /** Plays short notes, 100 at a time, and resolves when all have ended. */
  async playNodes(count) {
    const { context } = state;
    for (let done = 0; done < count; done += 100) {
      let ended = 0;
      for (let i = 0; i < 100; i++) {
        const engine = pick(['blit', 'blit', ...Object.keys(ENGINES)]);
        const type = pick(ENGINES[engine].types.filter((name) => name !== 'custom'));
        const node = watch(new AnalogOscillatorNode(context, { engine, type, frequency: 200 + 1000 * random() }));
        if (i % 5 === 0) node.duty.value = random();
        if (i % 7 === 0 && engine === 'blit') node.setPeriodicWave({ imag: [0, 1, pick([0, 1, 2])] });
        node.onended = () => ended++;
        node.start();
        node.stop(context.currentTime + 0.02);
      }
      await until(() => ended === 100, 60);
    }
  },

  async openOffline(seconds) {
    await state.context?.close?.();
    state.context = new OfflineAudioContext(1, seconds * RATE, RATE);
    state.rendering = undefined;
    await loadWorklet(state.context);
    state.synth = watch(new AnalogSynthNode(state.context));
  },

  /** Renders on to a time, and rests there. */
  async renderTo(seconds) {
    const { context } = state;
    const paused = context.suspend(seconds);
    if (state.rendering) await context.resume();
    else state.rendering = context.startRendering();
    await paused;
  },

  /** Random notes, with new settings every ten seconds. */
  async playSynth(from, to) {
    for (let at = from; at < to; at += 10) {
      state.synth.set(randomSettings());
      scheduleNotes(state.synth, at, at + 10);
      await this.renderTo(at + 10);
    }
  },

  /** Fills the context with every kind of work, all of it scheduled beforehand. */
  playEverything(seconds) {
    const { context } = state;
    const whole = {
      oscillator2: { type: 'square' },
      sub: {},
      noise: {},
      filter: { octaves: 2, slope: 24 },
      lfos: [{}],
      modulation: ['pitch', 'cutoff', 'duty2', 'pan'].map((to) => ({ from: 'lfo1', to, amount: 0.3 })),
    };
    for (const options of [{ oscillator2: {}, fmIndex: 2 }, { ...whole, maxPolyphony: 3 }, { mono: { glide: 0.1 } }]) {
      scheduleNotes(watch(new AnalogSynthNode(context, { oscillator: { type: 'sawtooth' }, ...options })), 0, seconds);
    }
    const patches = Object.entries(ENGINES).flatMap(([engine, { types }]) =>
      TYPES.filter((type) => types.includes(type)).map((type) => ({ engine, type })),
    );
    patches.push(
      { periodicWave: { imag: [0, 1, 1] } },
      { type: 'square', amplitude: 'power', unison: { count: 3, width: 1 } },
    );
    patches.push({ type: 'square', blit: { kernel: 'light', integrator: 'second-order' } });
    patches.push({ type: 'square', oversample: '2x' });
    patches.push({ engine: 'delay-loop', type: 'square', loop: { excitation: 'noise', decay: 100, legato: 0.02 } });
    for (const patch of patches) {
      const [steady, moving] = [0, 1].map(() => watch(new AnalogOscillatorNode(context, { frequency: 900, ...patch })));
      wobble(context, moving.frequency, 50, 200);
      wobble(context, moving.duty, 3, 0.6);
      if ((patch.engine ?? 'blit') === 'blit') moving.hardSyncFrequency.value = 333;
      for (const node of [steady, moving]) node.start();
    }
  },

  /** The peak of all that was rendered, and of its last second. */
  async finish() {
    await state.context.resume();
    const samples = (await state.rendering).getChannelData(0);
    state.context = undefined;
    return [peak(samples), peak(samples.subarray(-RATE))];
  },
};

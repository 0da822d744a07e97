// A running Tone context that records what it plays, and whose load of the worklet the test can hold back.
import { assert } from 'chai';
import * as Tone from 'tone';
import { closeContext } from './close-context.js';
import { until } from './suite.js';

export const CONTEXTS = {
  "Tone's own": () => new Tone.Context(),
  'a native': () => new Tone.Context(new AudioContext()),
};

/**
 * It posts seldom, as WebKit passes all of a page's messages through one slow channel, the synth's notes too.
 * It counts frames itself, as Chromium's currentFrame can lag while the graph changes.
 */
const RECORDER = `registerProcessor('recorder', class extends AudioWorkletProcessor {
  samples = new Float32Array(sampleRate * 60);
  frame = 0;
  posted = 0;
  process([[input]], [[output]]) {
    this.frame = Math.max(this.frame, currentFrame);
    if (input) this.samples.set(input, this.frame);
    this.frame += output.length;
    if (this.frame - this.posted < sampleRate / 20) return true;
    this.port.postMessage(this.samples.slice(this.posted, this.frame));
    this.posted = this.frame;
    return true;
  }
})`;
const WINDOW_SECONDS = 0.01;
const HOP_SECONDS = 0.002;

/** The spans in which a multiple of 100 Hz is above half of full scale, as [start, end] in seconds. */
function spansAt(samples, sampleRate, hz) {
  const size = Math.round(WINDOW_SECONDS * sampleRate);
  const [cos, sin] = [Math.cos, Math.sin].map((wave) =>
    Float32Array.from({ length: size }, (_, i) => wave((2 * Math.PI * hz * i) / sampleRate)),
  );
  const spans = [];
  let wasOn = false;
  for (let from = 0; from + size <= samples.length; from += Math.round(HOP_SECONDS * sampleRate)) {
    let [real, imag] = [0, 0];
    for (let i = 0; i < size; i++) {
      real += samples[from + i] * cos[i];
      imag += samples[from + i] * sin[i];
    }
    // The threshold drops once a note is on, so that a level near it does not chatter.
    const isOn = (2 * Math.hypot(real, imag)) / size > (wasOn ? 0.35 : 0.65);
    const time = (from + size / 2) / sampleRate;
    if (isOn && !wasOn) spans.push([time, Infinity]);
    if (wasOn && !isOn) spans.at(-1)[1] = time;
    wasOn = isOn;
  }
  return spans;
}

/** Runs `use` in a new context, whose load is held until `finishLoad`. Connect what is to be heard to `tap`. */
export async function onStage(use, makeContext = CONTEXTS["Tone's own"]) {
  const context = makeContext();
  const { audioWorklet } = context.rawContext;
  const addModule = audioWorklet.addModule.bind(audioWorklet);
  const close = () => {
    audioWorklet.addModule = addModule;
    return closeContext(context.rawContext);
  };
  try {
    // This leaves a busy machine time to schedule.
    Object.assign(context, { lookAhead: 0.2, updateInterval: 0.02 });
    await addModule(URL.createObjectURL(new Blob([RECORDER], { type: 'text/javascript' })));
    let letLoad;
    const mayLoad = new Promise((resolve) => (letLoad = resolve));
    // Only the answer is held, so that the load ends when the test says, however slow the machine.
    let loading;
    audioWorklet.addModule = (url) => {
      loading = addModule(url);
      return Promise.all([loading, mayLoad]);
    };

    const recorder = context.createAudioWorkletNode('recorder', { outputChannelCount: [1] });
    const tap = new Tone.Gain({ context }).connect(recorder);
    recorder.connect(context.rawContext.destination);
    const pieces = [];
    let frames = 0;
    recorder.port.onmessage = ({ data }) => {
      pieces.push([data, frames]);
      frames += data.length;
    };
    const recording = () => {
      const samples = new Float32Array(frames);
      for (const piece of pieces) samples.set(...piece);
      return samples;
    };
    await context.resume();
    await until(() => frames > 0);
    await use({
      context,
      tap,
      close,
      reach: (time) => until(() => frames / context.sampleRate >= time),
      /** Waits until the browser has the module, which the instruments do not yet know. */
      fetched: () => loading,
      finishLoad: async () => {
        letLoad();
        await Tone.loaded();
        return context.currentTime;
      },
      spansOf: (hz) => spansAt(recording(), context.sampleRate, hz),
    });
  } finally {
    await close();
    context.dispose();
  }
}

export function assertSpans(actual, expected, label = '') {
  const message = `${label} heard ${actual.join(' and ')}, expected ${expected.join(' and ')}`;
  assert.equal(actual.length, expected.length, message);
  for (const [i, time] of expected.flat().entries()) assert.closeTo(actual.flat()[i], time, 0.015, message);
}

/** What `use` writes to the console with a method, such as 'warn'. */
export async function logged(method, use) {
  const [original, lines] = [console[method], []];
  console[method] = (line) => lines.push(String(line));
  try {
    await use();
  } finally {
    console[method] = original;
  }
  return lines;
}

/** From about one start in ten, rounding makes Tone's Transport skip its first tick. A 128th of a second is exactly three. */
export const onTick = (time) => Math.ceil(128 * time) / 128;

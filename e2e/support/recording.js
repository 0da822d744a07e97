// Records a live context frame by frame, so that a test written for an offline render can run in one too.
import { AnalogOscillatorNode } from 'blitloop';
import { RATE } from '../../worklet/testing/measure.ts';
import { live } from './suite.js';

/** Keeps `length` frames of its first input, from the frame at which its second one rises. */
const RECORDER = `registerProcessor('recorder', class extends AudioWorkletProcessor {
  count = 0;
  constructor({ processorOptions }) {
    super();
    this.samples = new Float32Array(processorOptions.length);
  }
  process([[signal], [marker]]) {
    for (let i = 0; i < (marker?.length ?? 0); i++) if (marker[i]) this.samples[this.count++] = signal?.[i] ?? 0;
    if (this.count < this.samples.length) return true;
    this.port.postMessage(this.samples);
    return false;
  }
})`;

/** As `render`, but time 0 of the recording is `zero` on the context's clock, which `play` gets as its third argument. */
async function record(context, options, play, { Node = AnalogOscillatorNode, length = 4800 } = {}) {
  // The clock stands while the test schedules, so that a busy machine cannot make it late.
  await context.suspend();
  const firstFrame = 128 * Math.ceil(((context.currentTime + 0.05) * RATE) / 128);
  const recorder = new AudioWorkletNode(context, 'recorder', { numberOfInputs: 2, processorOptions: { length } });
  const [node, marker] = [new Node(context, options), new ConstantSourceNode(context)];
  node.connect(recorder).connect(context.destination);
  marker.connect(recorder, 0, 1);
  marker.start((firstFrame - 0.25) / RATE);
  play(node, context, firstFrame / RATE);
  const recorded = new Promise((resolve) => (recorder.port.onmessage = resolve));
  await context.resume();
  const { data } = await recorded;
  marker.stop();
  recorder.disconnect();
  return data;
}

/** Runs `use` with a `render` that plays in one live context. */
export const withLiveRender = (use) =>
  live(
    async ({ context }) => {
      await context.audioWorklet.addModule(URL.createObjectURL(new Blob([RECORDER], { type: 'text/javascript' })));
      await use((options, play = (node, _, zero) => node.start(zero), rest) => record(context, options, play, rest));
    },
    { sampleRate: RATE },
  );

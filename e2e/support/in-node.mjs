// Plays both nodes in node-web-audio-api, and prints what it measures. Its globals come `before` or `after` our import.
import { setTimeout as sleep } from 'node:timers/promises';
import * as webAudio from 'node-web-audio-api';

if (process.argv[2] === 'before') Object.assign(globalThis, webAudio);
const { AnalogOscillatorNode, AnalogSynthNode, loadWorklet } = await import('blitloop');
Object.assign(globalThis, webAudio);

const rms = (x) => Number(Math.sqrt(x.reduce((sum, value) => sum + value * value, 0) / x.length).toFixed(2));
const HALF = { real: [0, 0], imag: [0, 0.5], disableNormalization: true };
const result = { ended: 0 };

// One note in each tenth of a second, and then silence.
const offline = new OfflineAudioContext(1, 28800, 48000);
await loadWorklet(offline);
const oscillators = [
  { type: 'sawtooth' },
  { type: 'square' },
  { periodicWave: HALF },
  { periodicWave: new PeriodicWave(offline, HALF) },
].map((options) => new AnalogOscillatorNode(offline, { frequency: 200, ...options }));
oscillators[1].duty.value = 0.25;
for (const [i, node] of oscillators.entries()) {
  node.onended = () => result.ended++;
  node.connect(offline.destination);
  node.start(i / 10);
  node.stop((i + 1) / 10);
}
const synth = new AnalogSynthNode(offline, { envelope: { attack: 0, release: 0 } });
synth.connect(offline.destination);
synth.noteOn(69, 1, 0.4);
synth.noteOff(69, 0.499);
const x = (await offline.startRendering()).getChannelData(0);
result.offline = Array.from({ length: 6 }, (_, i) => rms(x.subarray(4800 * i, 4800 * (i + 1))));
result.areAudioNodes = [synth, ...oscillators].every((node) => node instanceof AudioNode);

const context = new AudioContext({ sinkId: { type: 'none' } });
await loadWorklet(context);
const tap = new AnalyserNode(context, { fftSize: 8192 });
tap.connect(context.destination);
const samples = new Float32Array(tap.fftSize);
async function levelNearest(level) {
  for (let i = 0; i < 1000 && [tap.getFloatTimeDomainData(samples), rms(samples)][1] !== level; i++) await sleep(10);
  return rms(samples);
}
const [node, liveSynth] = [new AnalogOscillatorNode(context), new AnalogSynthNode(context)];
for (const source of [node, liveSynth]) source.connect(tap);
node.start();
result.live = [await levelNearest(0.71)];
node.stop();
await new Promise((resolve) => node.addEventListener('ended', resolve));
liveSynth.noteOn(69);
result.live.push(await levelNearest(0.18));
liveSynth.dispose();
result.live.push(await levelNearest(0));
await context.close();
console.log(JSON.stringify(result));

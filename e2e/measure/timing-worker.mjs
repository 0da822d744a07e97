// Renders a voice at each pitch, in blocks of 128 frames, for a short while whenever it is asked.
import { parentPort, workerData } from 'node:worker_threads';
import { controlsOf, engineOf, RATE } from './tones.mjs';

const BLOCK = 128;
const ROUND_MILLISECONDS = 25;
/** One cycle of a vibrato of 20 cents at 5 Hz is this many blocks. */
const BLOCKS = RATE / 5 / BLOCK;

const { patch, pitches, vibrato } = workerData;
const detunes = Array.from({ length: BLOCKS }, (_, block) =>
  vibrato
    ? new Float32Array(BLOCK).map((_, i) => 20 * Math.sin((2 * Math.PI * (block + i / BLOCK)) / BLOCKS))
    : new Float32Array(1),
);
const voices = pitches.map((frequency) => ({
  engine: engineOf(patch),
  controls: controlsOf({ ...patch, frequency }),
}));
const outputs = [new Float32Array(BLOCK)];

function renderCycle() {
  for (const detune of detunes) {
    for (const { engine, controls } of voices) {
      controls.detune = detune;
      engine.render(controls, outputs, 0, BLOCK);
    }
  }
}

parentPort.on('message', () => {
  const from = performance.now();
  let cycles = 0;
  for (; performance.now() - from < ROUND_MILLISECONDS; cycles++) renderCycle();
  parentPort.postMessage(((performance.now() - from) * 1e6) / (cycles * BLOCKS * BLOCK * voices.length));
});

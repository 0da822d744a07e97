// Lowers the rate of one channel, through the kernel that the default engine gives to impulses.
import { CHUNK_FRAMES } from '../core/limits.ts';
import { defaultPulse } from '../engines/blit/kernel.ts';

const tapsByRate = new Map<number, Float64Array>();
let line = new Float64Array(0);

/** The kernel at each raised frame, from its first to its middle. */
function tapsFor(sampleRate: number, factor: number): Float64Array {
  const key = 8 * sampleRate + factor;
  const known = tapsByRate.get(key);
  if (known) return known;
  const { taps, phases, pieces } = defaultPulse(sampleRate, true);
  const side = new Float64Array((taps * factor) / 2 + 1).map((_, i) => pieces[(4 * i * phases) / factor]);
  const area = 2 * side.reduce((sum, tap) => sum + tap) - side[side.length - 1];
  const scaled = side.map((tap) => tap / area);
  tapsByRate.set(key, scaled);
  return scaled;
}

export class Decimator {
  /** How far the input must run ahead of the output, in frames of the output. */
  readonly leadFrames: number;
  private readonly factor: number;
  private readonly taps: Float64Array;
  private readonly history: Float64Array;

  constructor(sampleRate: number, factor: number) {
    this.factor = factor;
    this.taps = tapsFor(sampleRate, factor);
    this.leadFrames = (this.taps.length - 1) / factor;
    this.history = new Float64Array(2 * (this.taps.length - 1));
    const size = this.history.length + CHUNK_FRAMES * factor;
    if (line.length < size) line = new Float64Array(size);
  }

  clear(): void {
    this.history.fill(0);
  }

  run(input: Float32Array, gain: number, output: Float32Array, from: number, frames: number): void {
    const { taps, history, factor } = this;
    const samples = line;
    const span = history.length;
    const half = span >> 1;
    let isSilent = true;
    for (let i = 0; i < span; i++) samples[i] = history[i];
    for (let i = 0; i < frames * factor; i++) samples[span + i] = gain * input[i];
    for (let i = 0; i < span; i++) history[i] = samples[frames * factor + i];
    for (let i = 0; isSilent && i < span + frames * factor; i++) isSilent = samples[i] === 0;
    if (isSilent) output.fill(0, from, from + frames);
    for (let i = 0, at = 0; i < frames && !isSilent; i++, at += factor) {
      let even = taps[half] * samples[at + half];
      let odd = 0;
      for (let k = 0; k < half; k += 2) {
        even += taps[k] * (samples[at + k] + samples[at + span - k]);
        odd += taps[k + 1] * (samples[at + k + 1] + samples[at + span - k - 1]);
      }
      output[from + i] = even + odd;
    }
  }
}

// Lowers the rate of one channel, through the kernel that the default engine gives to impulses.
import { CHUNK_FRAMES } from '../core/limits.ts';
import { defaultPulse } from '../engines/blit/kernel.ts';
import { loops } from '../simd/index.ts';
import { f32, placeOf, reserveDoubles } from '../simd/memory.ts';

export const MOST_FACTOR = 4;
/** In floats: the result, and the input behind its history, which is 76 frames at the lowest rates. */
const RESULT = 2 * reserveDoubles((MOST_FACTOR * (2 * CHUNK_FRAMES + 80)) / 2);
const LINE = RESULT + MOST_FACTOR * CHUNK_FRAMES;

const tapsByRate = new Map<number, Float32Array>();

/** The kernel at each raised frame, and zeros to fill the last vectors. */
function tapsFor(sampleRate: number, factor: number): Float32Array {
  const key = 8 * sampleRate + factor;
  const known = tapsByRate.get(key);
  if (known) return known;
  const { taps, phases, pieces } = defaultPulse(sampleRate, true);
  const span = taps * factor;
  const whole = Array.from({ length: span + 1 }, (_, i) => pieces[(4 * Math.min(i, span - i) * phases) / factor]);
  const area = whole.reduce((sum, tap) => sum + tap);
  const scaled = new Float32Array(span + 8).map((_, i) => (whole[i] ?? 0) / area);
  tapsByRate.set(key, scaled);
  return scaled;
}

export class Decimator {
  /** How far the input must run ahead of the output, in frames of the lower rate. */
  readonly leadFrames: number;
  private readonly stride: number;
  private readonly taps: Float32Array;
  private readonly history: Float32Array;

  /** With a `stride` of 1 it only filters, and the output keeps the raised rate. */
  constructor(sampleRate: number, factor: number, stride = factor) {
    this.stride = stride;
    this.taps = tapsFor(sampleRate, factor);
    this.history = new Float32Array(this.taps.length - 8);
    this.leadFrames = this.history.length / (2 * factor);
  }

  clear(): void {
    this.history.fill(0);
  }

  /** `input` has room for a raised chunk, and may be the output. */
  run(input: Float32Array, gain: number, output: Float32Array, from: number, frames: number): void {
    const { taps, history, stride } = this;
    const floats = f32;
    const span = history.length;
    const end = LINE + frames * stride;
    let isSilent = true;
    floats.set(history, LINE);
    floats.set(input, LINE + span);
    floats.fill(0, end + span, end + span + 8);
    for (let i = 0; i < span; i++) history[i] = floats[end + i];
    for (let i = LINE; isSilent && i < end + span; i++) isSilent = floats[i] === 0;
    if (isSilent) floats.fill(0, RESULT, RESULT + frames);
    else loops.convolve(RESULT, LINE, stride, frames, placeOf(taps), taps.length);
    for (let i = 0; i < frames; i++) output[from + i] = gain * floats[RESULT + i];
  }
}

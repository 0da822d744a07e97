// Lowers the rate of one channel, through the kernel that the default engine gives to impulses.
import { defaultPulse } from '../engines/blit/kernel.ts';
import { loops } from '../simd/index.ts';
import { f32, placeOf, reserveDoubles } from '../simd/memory.ts';

export const MOST_FACTOR = 4;
/** The most raised frames in a chunk, with all that the filters read around it. */
export const RAISED_FRAMES = 1536;
/** In floats: the input, which the result overwrites. */
const LINE = 2 * reserveDoubles(RAISED_FRAMES / 2);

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
  /** The frames of the lower rate that it reads on each side. */
  readonly reachFrames: number;
  private readonly taps: Float32Array;

  constructor(sampleRate: number, factor: number) {
    this.taps = tapsFor(sampleRate, factor);
    this.reachFrames = (this.taps.length - 8) / (2 * factor);
  }

  /** `input` begins `reachFrames` early, and may be the output. With a `stride` of 1 it keeps the raised rate. */
  run(input: Float32Array, stride: number, gain: number, output: Float32Array, from: number, frames: number): void {
    const { taps } = this;
    const floats = f32;
    floats.set(input, LINE);
    loops.convolve(LINE, LINE, stride, frames, placeOf(taps), taps.length);
    for (let i = 0; i < frames; i++) output[from + i] = gain * floats[LINE + i];
  }
}

// Filters a raised wave down to the audible band, through the kernel that the default engine gives to impulses.
import { defaultKernelAt, defaultTaps } from '../engines/default-kernel.ts';
import { convolve } from '../loops/fir.ts';
import { f32, f64, type i32 } from '../math/types.ts';

/** The kernel at each raised frame, and zeros to fill the last vector. */
function tapsFor(sampleRate: f64, reachFrames: i32, factor: i32): Float32Array {
  const middle = factor * reachFrames;
  const taps = new Float32Array(2 * middle + 4);
  let area = 0.0;
  for (let i = -middle; i <= middle; i++) area += defaultKernelAt(sampleRate, true, f64(i) / factor);
  for (let i = -middle; i <= middle; i++)
    taps[middle + i] = f32(defaultKernelAt(sampleRate, true, f64(i) / factor) / area);
  return taps;
}

export class Decimator {
  /** The frames of the plain rate that it reads on each side. */
  readonly reachFrames: i32;
  private readonly doubleTaps: Float32Array;
  private readonly quadrupleTaps: Float32Array;

  constructor(readonly sampleRate: f64) {
    const reachFrames = defaultTaps(sampleRate, true) >> 1;
    this.reachFrames = reachFrames;
    this.doubleTaps = tapsFor(sampleRate, reachFrames, 2);
    this.quadrupleTaps = tapsFor(sampleRate, reachFrames, 4);
  }

  /** `input` has its reach on both sides, and may be the output. A `stride` of 1 keeps the raised rate. */
  run(output: Float32Array, frames: i32, input: Float32Array, factor: i32, stride: i32, gain: f64): void {
    const end = frames * stride + 2 * factor * this.reachFrames;
    input.fill(0, end, end + 4);
    convolve(output, frames, input, stride, factor === 2 ? this.doubleTaps : this.quadrupleTaps, gain);
  }
}

let latest: Decimator | null = null;

/** Nearly every program has one sample rate, so only the last one's decimator is kept. */
export function decimatorFor(sampleRate: f64): Decimator {
  const known = latest;
  const decimator = known !== null && known.sampleRate === sampleRate ? known : new Decimator(sampleRate);
  latest = decimator;
  return decimator;
}

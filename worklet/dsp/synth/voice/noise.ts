// A voice's noise: white, and for pink the sum of five low-pass filters of it, each weighted by the inverse root of its
// corner.
import { clamp, exp, TURN } from '../../math/functions.ts';
import { nextRandom, toBipolar } from '../../math/random.ts';
import { f32, type f64, type i32 } from '../../math/types.ts';

const POLES = 5;
const LOWEST_HZ = 10.0;
const RATIO = 6;

/** What all voices share. */
export class NoiseColor {
  isPink: boolean = false;
  /** How pink the noise is before this chunk, and what each frame adds to that. */
  pinkness: f64 = 0;
  slope: f64 = 0;
  /** What each filter keeps in a frame, and its input's gain. */
  readonly keeps: Float64Array = new Float64Array(POLES);
  readonly gains: Float64Array = new Float64Array(POLES);
  private reached: f64 = 0;

  /** Pink noise gets the power of the white noise that it is made from. */
  constructor(
    sampleRate: f64,
    private readonly easeFrames: i32,
  ) {
    const keeps = this.keeps;
    const gains = this.gains;
    let power = 0.0;
    for (let i = 0, hz = LOWEST_HZ; i < POLES; i++, hz *= RATIO) {
      keeps[i] = exp((-TURN * hz) / sampleRate);
      gains[i] = (1 - keeps[i]) / Math.sqrt(hz);
      for (let k = 0; k <= i; k++) power += ((k < i ? 2 : 1) * gains[i] * gains[k]) / (1 - keeps[i] * keeps[k]);
    }
    for (let i = 0; i < POLES; i++) gains[i] /= Math.sqrt(power);
  }

  /** Sets the colour for a chunk, or at once if that has no frames. */
  glide(frames: i32): void {
    const goal = this.isPink ? 1.0 : 0.0;
    const most = (1.0 * frames) / this.easeFrames;
    this.pinkness = frames > 0 ? this.reached : goal;
    this.reached = clamp(goal, this.pinkness - most, this.pinkness + most);
    this.slope = frames > 0 ? (this.reached - this.pinkness) / frames : 0;
  }
}

export class Noise {
  state: i32 = 1;
  private readonly sums: Float64Array = new Float64Array(POLES);

  constructor(private readonly color: NoiseColor) {}

  clear(): void {
    this.sums.fill(0);
  }

  /** Writes these frames of the chunk to the start of a wave. */
  draw(wave: Float32Array, from: i32, to: i32): void {
    const color = this.color;
    const sums = this.sums;
    const hasPink = color.slope !== 0 || color.pinkness !== 0;
    let state = this.state;
    for (let frame = from; frame < to; frame++) {
      state = nextRandom(state);
      const white = toBipolar(state);
      let pink = 0.0;
      for (let i = 0; hasPink && i < POLES; i++) {
        sums[i] = color.keeps[i] * sums[i] + color.gains[i] * white;
        pink += sums[i];
      }
      wave[frame - from] = f32(white + (color.pinkness + color.slope * (frame + 1)) * (pink - white));
    }
    this.state = state;
  }
}

// A voice's noise: white, and for pink the sum of five low-pass filters of it, each weighted by the inverse root of its
// corner.
import { clamp, exp, pow, TURN } from '../../math/functions.ts';
import { nextRandom, toBipolar } from '../../math/random.ts';
import { f32, type f64, type i32 } from '../../math/types.ts';

const POLES = 5;
const LOWEST_HZ = 10.0;
const RATIO = 6;
/** At any other rate the noise has the same power in each hertz as at this one, and so sounds as loud. */
const REFERENCE_RATE = 48000.0;

/** What one of the filters keeps in a frame, and its input's gain. */
function keepOf(pole: i32, sampleRate: f64): f64 {
  return exp((-TURN * LOWEST_HZ * pow(RATIO, pole)) / sampleRate);
}

function gainOf(pole: i32, sampleRate: f64): f64 {
  return (1 - keepOf(pole, sampleRate)) / Math.sqrt(pow(RATIO, pole));
}

/** What all voices share. */
export class NoiseColor {
  isPink: boolean = false;
  /** How pink the noise is before this chunk, and what each frame adds to that. */
  pinkness: f64 = 0;
  slope: f64 = 0;
  readonly whiteGain: f64;
  readonly keeps: Float64Array = new Float64Array(POLES);
  readonly gains: Float64Array = new Float64Array(POLES);
  private reached: f64 = 0;

  /** Pink noise gets the power of the white noise that it is made from. */
  constructor(
    sampleRate: f64,
    private readonly easeFrames: i32,
  ) {
    this.whiteGain = Math.sqrt(sampleRate / REFERENCE_RATE);
    let power = 0.0;
    for (let i = 0; i < POLES; i++) {
      for (let k = 0; k < POLES; k++) {
        const overlap = 1 / (1 - keepOf(i, REFERENCE_RATE) * keepOf(k, REFERENCE_RATE));
        power += gainOf(i, REFERENCE_RATE) * gainOf(k, REFERENCE_RATE) * overlap;
      }
    }
    for (let i = 0; i < POLES; i++) {
      this.keeps[i] = keepOf(i, sampleRate);
      this.gains[i] = gainOf(i, sampleRate) / Math.sqrt(power);
    }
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
      const white = color.whiteGain * toBipolar(state);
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

// Turns `frequency` and `detune` into the phase step, in cycles for each frame, clamped to Nyquist (±0.5).
// NaN counts as 0 Hz or 0 cents.
import type { Controls } from '../core/controls.ts';
import { CHUNK_FRAMES, NYQUIST } from '../core/limits.ts';
import { loops } from '../simd/index.ts';
import { f64, reserveDoubles } from '../simd/memory.ts';
import { ParamLoader } from '../simd/param-loader.ts';
import { getInt } from '../simd/portable.ts';
import { exponentiateSignal, holdsStill, Signal } from '../simd/signal.ts';

const [HZ, RATIO] = [reserveDoubles(Signal.size), reserveDoubles(Signal.size)];
const [hz, ratio] = [new ParamLoader(), new ParamLoader()];
const sharedSteps = new Float64Array(CHUNK_FRAMES);

export class Pitch {
  /** Whether the step changed within the chunk last read. */
  moving = false;
  /** The step of the chunk's first frame. */
  step = 0.5;
  /** The chunk's lowest and highest step, and the sum of all. */
  lowest = 0.5;
  highest = 0.5;
  travel = 0.5;
  /** Every frame's step, if `moving` or after `spread`. It is valid until any `Pitch` reads again. */
  readonly steps = sharedSteps;
  private readonly frameSeconds: number;

  constructor(sampleRate: number) {
    this.frameSeconds = 1 / sampleRate;
  }

  read({ frequency, detune }: Controls, from: number, frames: number): void {
    const data = f64;
    const { steps } = this;
    hz.load(HZ, frequency, from, frames);
    ratio.load(RATIO, detune, from, frames);
    data[RATIO + Signal.scale] /= 1200;
    exponentiateSignal(RATIO, 0, frames);
    this.moving = !holdsStill(HZ) || !holdsStill(RATIO);
    const count = this.moving ? frames : 1;
    data[0] = data[HZ + Signal.scale] * data[RATIO + Signal.scale] * this.frameSeconds;
    data[1] = -0.5;
    data[2] = 0.5;
    data[3] = 0;
    loops.multiply(hz.buffer, getInt(HZ + Signal.at), getInt(RATIO + Signal.at), count);
    const { buffer } = hz;
    loops.survey(buffer, count);
    this.lowest = data[0];
    this.highest = data[1];
    let travel = 0;
    for (let i = 0; i < count; i++) {
      steps[i] = data[buffer + i];
      travel += steps[i];
    }
    this.travel = this.moving ? travel : travel * frames;
    const passesNyquist = Math.max(this.highest, -this.lowest) >= NYQUIST;
    for (let i = 0; i < count && passesNyquist; i++)
      if (Math.abs(steps[i]) >= NYQUIST) steps[i] = Math.sign(steps[i]) / 2;
    this.step = steps[0];
  }

  /** Makes `steps` valid for a constant pitch too. */
  spread(frames: number): void {
    if (this.moving) return;
    const { steps, step } = this;
    for (let i = 1; i < frames; i++) steps[i] = step;
  }
}

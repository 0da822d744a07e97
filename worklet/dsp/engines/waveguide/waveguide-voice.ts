// The transformer-normalized digital waveguide sine (Smith and Cook, Fig. 3). In each frame,
//
//   x *= G;  t = C (x + y);  (x, y) = (t - y, t + x),     C = cos(2 pi f T),  G = r g(n) / g(n - 1).
//
// The turns ratio g keeps the level under FM. With a steady pitch and no loss G is 1, which leaves one multiply and a
// level that cannot drift. The loss r scales one state of two, so it is the square of the level's decay.
import { CHUNK_FRAMES } from '../../limits.ts';
import { tuneWaveguide } from '../../loops/waveguide.ts';
import { sinCycles } from '../../math/functions.ts';
import { scratchDoubles } from '../../math/scratch.ts';
import type { f64, i32 } from '../../math/types.ts';
import { LEAST_STEP, LOUDEST, RecursiveSine } from './recursive-sine.ts';

const tunings = scratchDoubles(CHUNK_FRAMES);
const ratios = scratchDoubles(CHUNK_FRAMES);

export class WaveguideVoice extends RecursiveSine {
  /** The tuning coefficient C, and the turns ratio g. */
  private tuning: f64 = 0;
  private ratio: f64 = 1;

  protected start(phaseCycles: f64): void {
    this.y = this.level * sinCycles(phaseCycles);
    this.aimAt(this.level * sinCycles(phaseCycles + this.step));
  }

  protected override setDecay(decay: f64): void {
    const next = (1 + this.tuning) * this.decay * this.x + (this.tuning * this.y) / this.decay;
    this.decay = decay;
    this.aimAt(next);
  }

  protected run(steps: Float64Array, samples: Float64Array, from: i32, to: i32): i32 {
    let steadyTo = from;
    while (steadyTo < to && steps[steadyTo] === this.step) steadyTo++;
    return steadyTo === to ? this.runSteady(samples, from, to) : this.runModulated(steps, samples, from, to);
  }

  /** Tunes, and sets `x` so that the next output is `next`, less one frame's decay. */
  private aimAt(next: f64): void {
    const decay = this.decay;
    tunings[0] = this.step;
    tuneWaveguide(tunings, 0.5 - LEAST_STEP, decay, tunings, ratios, 0, 1);
    this.tuning = tunings[0];
    this.ratio = ratios[0];
    this.x = (decay * next - this.tuning * this.y) / ((1 + this.tuning) * decay * decay);
  }

  private runSteady(samples: Float64Array, from: i32, to: i32): i32 {
    const tuning = this.tuning;
    const loss = this.decay * this.decay;
    let x = this.x;
    let y = this.y;
    for (let i = from; i < to; i++) {
      if (Math.abs(y) > LOUDEST) return i;
      samples[i] = y;
      if (loss !== 1) x *= loss;
      const scattered = tuning * (x + y);
      const next = scattered + x;
      x = scattered - y;
      y = next;
    }
    this.x = x;
    this.y = y;
    return to;
  }

  private runModulated(steps: Float64Array, samples: Float64Array, from: i32, to: i32): i32 {
    tuneWaveguide(steps, 0.5 - LEAST_STEP, this.decay, tunings, ratios, from, to);
    const loss = this.decay * this.decay;
    let ratio = this.ratio;
    let x = this.x;
    let y = this.y;
    for (let i = from; i < to; i++) {
      if (Math.abs(y) > LOUDEST) return i;
      samples[i] = y;
      const amplitude = loss * (ratios[i] / ratio);
      ratio = ratios[i];
      // C (G x + y), multiplied out so that each frame waits for one multiply, not two. It saves 1 ns of 7.
      const scattered = tunings[i] * amplitude * x + tunings[i] * y;
      const next = scattered + amplitude * x;
      x = scattered - y;
      y = next;
    }
    this.step = steps[to - 1];
    this.tuning = tunings[to - 1];
    this.ratio = ratio;
    this.x = x;
    this.y = y;
    return to;
  }
}

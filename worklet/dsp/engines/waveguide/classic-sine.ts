// The three recursions that Smith and Cook compare the waveguide with (section 1, Eqs. 1 to 3). The magic circle and
// the direct form are not normalized, so FM changes their level.
import { clamp, cosCycles, sinCycles } from '../../math/functions.ts';
import type { f64, i32 } from '../../math/types.ts';
import { type DecaySpan, LEAST_STEP, LOUDEST, RecursiveSine } from './recursive-sine.ts';

/** The forms, in the order of their names in the settings. The last, 3, is the direct form. */
export const WAVEGUIDE_FORM = 0;
const COUPLED_FORM = 1;
const MAGIC_CIRCLE = 2;

export class ClassicSine extends RecursiveSine {
  /** The paper's c, and its s or, in the magic circle, its epsilon. */
  private cosine: f64 = 0;
  private sine: f64 = 0;
  private readonly form: i32;

  constructor(sampleRate: f64, spans: DecaySpan[], form: i32) {
    super(sampleRate, spans);
    this.form = form;
  }

  protected start(phaseCycles: f64): void {
    const step = this.step;
    const leadCycles = this.form === COUPLED_FORM ? 0.25 : this.form === MAGIC_CIRCLE ? 0.25 - step / 2 : -step;
    this.x = this.level * sinCycles(phaseCycles + leadCycles);
    this.y = this.level * sinCycles(phaseCycles);
    this.tune(step);
  }

  protected run(steps: Float64Array, samples: Float64Array, from: i32, to: i32): i32 {
    const form = this.form;
    let x = this.x;
    let y = this.y;
    for (let i = from; i < to; i++) {
      if (Math.abs(y) > LOUDEST) return i;
      samples[i] = y;
      if (steps[i] !== this.step) this.tune(steps[i]);
      const c = this.cosine;
      const s = this.sine;
      const nextX = form === COUPLED_FORM ? c * x - s * y : form === MAGIC_CIRCLE ? x - s * y : y;
      y = this.decay * (form === COUPLED_FORM ? s * x + c * y : form === MAGIC_CIRCLE ? y + s * nextX : 2 * c * y - x);
      x = this.decay * nextX;
    }
    this.x = x;
    this.y = y;
    return to;
  }

  private tune(step: f64): void {
    const halfStep = clamp(step, LEAST_STEP - 0.5, 0.5 - LEAST_STEP) / 2;
    const halfSine = sinCycles(halfStep);
    this.step = step;
    // By the half angle, as a low pitch depends on the last bits of a cosine near 1.
    this.cosine = 1 - 2 * halfSine * halfSine;
    this.sine = 2 * halfSine * (this.form === COUPLED_FORM ? cosCycles(halfStep) : 1);
  }
}

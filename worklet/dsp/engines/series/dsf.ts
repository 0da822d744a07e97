// The train by discrete summation (Stilson and Smith, section 5, after Moorer): the geometric series
//
//   sum of a^(k-1) e^(i k theta), k = 1..K  =  e^(i theta) (1 - w^K) / (1 - w),   w = a e^(i theta).
//
// A real `a`, the rolloff, sets the brightness. A negative one shifts the train by half a cycle, and the difference of
// the two is a single series in a² over the odd partials. A complex one shifts it by any other duty.
import { MAX_PARTIALS, type Series, train } from './train.ts';

const TURN = 2 * Math.PI;

export class Dsf implements Series {
  readonly mostPartials = MAX_PARTIALS;
  readonly rolloff: number;
  /** The series that `sum` adds up: the first term's phase, w's size and phase (all phases in cycles), and the result. */
  private firstCycles = 0;
  private size = 0;
  private cycles = 0;
  private result = 0;

  constructor(rolloff: number) {
    this.rolloff = rolloff;
  }

  write(samples: Float64Array, from: number, to: number): void {
    this.size = this.rolloff;
    for (let i = from; i < to; i++) {
      this.firstCycles = train.phases[i];
      this.cycles = train.phases[i];
      this.sum(train.counts[i]);
      samples[i] = this.result;
    }
  }

  writePair(samples: Float64Array, delayed: Float64Array, from: number, to: number, isHalf: boolean): void {
    const { phases, duties, counts } = train;
    if (isHalf) this.size = this.rolloff * this.rolloff;
    else this.write(samples, from, to);
    for (let i = from; i < to; i++) {
      // a = rolloff e^(-2 pi i duty) turns w and the first term alike.
      this.firstCycles = isHalf ? phases[i] : phases[i] - duties[i];
      this.cycles = isHalf ? 2 * phases[i] : this.firstCycles;
      this.sum(isHalf ? (counts[i] + 1) >> 1 : counts[i]);
      if (isHalf) samples[i] = this.result;
      delayed[i] = isHalf ? -this.result : this.result;
    }
  }

  weigh(weights: Float64Array, frame: number): void {
    for (let k = 1, weight = 1; k <= train.counts[frame]; k++, weight = weight > 1e-20 ? weight * this.rolloff : 0) {
      weights[k] = weight;
    }
  }

  /** Twice the real part. Half angles keep both sides of the fraction exact near w = 1, where it is 0 / 0. */
  private sum(terms: number): void {
    const { size } = this;
    const half = Math.PI * (this.cycles - Math.round(this.cycles));
    const power = size === 1 ? 1 : size ** terms;
    const halfSin = Math.sin(half);
    const farSin = Math.sin(terms * half);
    const belowReal = 1 - size + 2 * size * halfSin * halfSin;
    const belowImag = -2 * size * halfSin * Math.cos(half);
    const aboveReal = 1 - power + 2 * power * farSin * farSin;
    const aboveImag = -2 * power * farSin * Math.cos(terms * half);
    const norm = belowReal * belowReal + belowImag * belowImag;
    const real = norm < 1e-26 ? terms : (aboveReal * belowReal + aboveImag * belowImag) / norm;
    const imag = norm < 1e-26 ? 0 : (aboveImag * belowReal - aboveReal * belowImag) / norm;
    this.result = 2 * (real * Math.cos(TURN * this.firstCycles) - imag * Math.sin(TURN * this.firstCycles));
  }
}

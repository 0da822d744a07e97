// The train by discrete summation (Stilson and Smith, section 5, after Moorer): the geometric series
//
//   sum of a^(k-1) e^(i k theta), k = 1..K  =  e^(i theta) (1 - w^K) / (1 - w),   w = a e^(i theta).
//
// A real `a`, the rolloff, sets the brightness. A negative one shifts the train by half a cycle, and the difference of
// the two is a single series in a² over the odd partials. A complex one shifts it by any other duty, which is the same
// as a change of theta.
import { CHUNK_FRAMES } from '../../limits.ts';
import { writePhasors } from '../../loops/series.ts';
import { pow, wrap } from '../../math/functions.ts';
import { scratchDoubles } from '../../math/scratch.ts';
import type { f64, i32 } from '../../math/types.ts';
import { Series, type TrainFrames } from './series.ts';

/** Half the angle of w, and half that of w^K. Half angles keep the fraction exact near w = 1, where it is 0 / 0. */
const nearCycles = scratchDoubles(CHUNK_FRAMES);
const nearSines = scratchDoubles(CHUNK_FRAMES);
const nearCosines = scratchDoubles(CHUNK_FRAMES);
const farCycles = scratchDoubles(CHUNK_FRAMES);
const farSines = scratchDoubles(CHUNK_FRAMES);
const farCosines = scratchDoubles(CHUNK_FRAMES);

export class Dsf extends Series {
  constructor(private readonly rolloff: f64) {
    super();
  }

  write(train: TrainFrames, samples: Float64Array, from: i32, to: i32): void {
    this.sum(train, false, samples, from, to);
  }

  override writeOdd(train: TrainFrames, samples: Float64Array, from: i32, to: i32): boolean {
    this.sum(train, true, samples, from, to);
    return true;
  }

  weigh(train: TrainFrames, frame: i32, weights: Float64Array, count: i32): void {
    for (let k = 0, weight = 1.0; k < count; k++, weight = weight > 1e-20 ? weight * this.rolloff : 0) {
      weights[k] = weight;
    }
    weights[count - 1] *= train.topWeights[frame];
  }

  private sum(train: TrainFrames, isOdd: boolean, samples: Float64Array, from: i32, to: i32): void {
    const counts = train.counts;
    for (let i = from; i < to; i++) {
      nearCycles[i] = wrap(isOdd ? 2 * train.phases[i] : train.phases[i]) / 2;
      farCycles[i] = nearCycles[i] * (isOdd ? Math.ceil(counts[i] / 2) : counts[i]);
    }
    writePhasors(nearCycles, nearCosines, nearSines, from, to);
    writePhasors(farCycles, farCosines, farSines, from, to);
    const size = isOdd ? this.rolloff * this.rolloff : this.rolloff;
    let terms = 0.0;
    let farSize = 0.0;
    let topLevel = 0.0;
    for (let i = from; i < to; i++) {
      if (i === from || counts[i] !== counts[i - 1]) {
        terms = isOdd ? Math.ceil(counts[i] / 2) : counts[i];
        farSize = pow(size, terms);
        topLevel = terms === 0 || (isOdd && counts[i] === 2 * terms) ? 0 : pow(size, terms - 1);
      }
      // Each versine is 1 less the cosine of the whole angle.
      const nearVersine = 2 * nearSines[i] * nearSines[i];
      const nearSine = 2 * nearSines[i] * nearCosines[i];
      const farVersine = 2 * farSines[i] * farSines[i];
      const farSine = 2 * farSines[i] * farCosines[i];
      const belowReal = 1 - size + size * nearVersine;
      const belowImag = -size * nearSine;
      const aboveReal = 1 - farSize + farSize * farVersine;
      const aboveImag = -farSize * farSine;
      const norm = belowReal * belowReal + belowImag * belowImag;
      const real = norm < 1e-26 ? terms : (aboveReal * belowReal + aboveImag * belowImag) / norm;
      const imag = norm < 1e-26 ? 0 : (aboveImag * belowReal - aboveReal * belowImag) / norm;
      const faded = topLevel * (1 - train.topWeights[i]);
      if (isOdd) {
        // The first term has half of w's angle. Where wrapping took half a cycle off it, every odd partial is inverted.
        const top = (1 - farVersine) * nearCosines[i] + farSine * nearSines[i];
        const sign = Math.abs(wrap(train.phases[i] - nearCycles[i])) < 0.25 ? 1.0 : -1.0;
        samples[i] = 2 * sign * (real * nearCosines[i] - imag * nearSines[i] - faded * top);
      } else samples[i] = 2 * (real * (1 - nearVersine) - imag * nearSine - faded * (1 - farVersine));
    }
  }
}

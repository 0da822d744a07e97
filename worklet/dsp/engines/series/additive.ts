// The train as a plain sum of cosines (Stilson and Smith, sections 2 and 3). Its cost grows with the partials, so with
// falling pitch. Each partial fades out on its way to Nyquist, so a glide has no pops.

import { FADE_WIDTH, fadeAt } from '../../math/fades.ts';
import { cosCycles } from '../../math/functions.ts';
import { i32 } from '../../math/types.ts';
import { Series, type TrainFrames } from './series.ts';

export class Additive extends Series {
  constructor() {
    super();
    // Enough for 23 Hz at 48 kHz.
    this.mostPartials = 1024;
  }

  write(train: TrainFrames, samples: Float64Array, from: i32, to: i32): void {
    for (let i = from; i < to; i++) {
      const speed = Math.abs(train.steps[i]);
      const count = i32(train.counts[i]);
      const unfaded = i32(Math.min(train.counts[i], (0.5 - FADE_WIDTH) / speed));
      // cos((k + 2) x) = 2 cos(2x) cos(kx) - cos((k - 2) x). The odd and even partials then run side by side.
      let odd = cosCycles(train.phases[i]);
      let even = 2 * odd * odd - 1;
      const factor = 2 * even;
      let lastOdd = odd;
      let lastEven = 1.0;
      let sum = 0.0;
      for (let k = 1; k <= count; k += 2) {
        if (k < unfaded) sum += odd + even;
        else sum += odd * fadeAt(speed * k) + (k < count ? even * fadeAt(speed * (k + 1)) : 0);
        const nextOdd = factor * odd - lastOdd;
        const nextEven = factor * even - lastEven;
        lastOdd = odd;
        lastEven = even;
        odd = nextOdd;
        even = nextEven;
      }
      samples[i] = 2 * sum;
    }
  }

  weigh(train: TrainFrames, frame: i32, weights: Float64Array, count: i32): void {
    for (let k = 1; k <= count; k++) weights[k - 1] = fadeAt(Math.abs(train.steps[frame]) * k);
  }
}

// The train in closed form (Stilson and Smith, section 3): sin(M pi u) / sin(pi u), which is 1 plus twice the sum of
// (M - 1) / 2 cosines.
import { writeSincM } from '../../loops/series.ts';
import type { i32 } from '../../math/types.ts';
import { Series, type TrainFrames } from './series.ts';

export class SincM extends Series {
  write(train: TrainFrames, samples: Float64Array, from: i32, to: i32): void {
    writeSincM(train.phases, train.counts, train.topWeights, samples, from, to);
  }

  weigh(train: TrainFrames, frame: i32, weights: Float64Array, count: i32): void {
    for (let k = 0; k < count; k++) weights[k] = 1;
    weights[count - 1] = train.topWeights[frame];
  }
}

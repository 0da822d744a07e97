// `integrators.ts`, two frames at a time.
import { doubleAddress, doubles, highHalves, lowHalves, mulAdd } from './vectors.simd.ts';

export function integrateLeakily(samples: Float64Array, from: i32, to: i32, pole: f64, gain: f64, sum: f64): f64 {
  const gains = doubles(gain);
  const secondPole = f64x2(0, pole);
  const poles = f64x2(pole, pole * pole);
  let sums = doubles(sum);
  let i = from;
  for (; i + 1 < to; i += 2) {
    const inputs = f64x2.mul(gains, v128.load(doubleAddress(samples, i)));
    sums = mulAdd(poles, highHalves(sums, sums), mulAdd(secondPole, lowHalves(inputs, inputs), inputs));
    v128.store(doubleAddress(samples, i), sums);
  }
  if (i === to) return f64x2.extract_lane(sums, 1);
  samples[i] = pole * f64x2.extract_lane(sums, 1) + gain * samples[i];
  return samples[i];
}

export function scaleAndLimit(samples: Float64Array, from: i32, to: i32, gain: f64, most: f64): void {
  const gains = doubles(gain);
  const highest = doubles(most);
  const lowest = doubles(-most);
  for (let i = from; i < to; i += 2) {
    const at = doubleAddress(samples, i);
    const limited = f64x2.pmax(lowest, f64x2.pmin(highest, f64x2.mul(gains, v128.load(at))));
    if (i + 1 < to) v128.store(at, limited);
    else v128.store64_lane(at, limited, 0);
  }
}

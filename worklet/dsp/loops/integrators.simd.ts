// `integrators.ts`, two frames at a time.
import { doubleAddress, doubles, highHalves, lowHalves, mulAdd } from './vectors.simd.ts';

function sumPair(inputs: v128, secondPole: v128): v128 {
  return mulAdd(secondPole, lowHalves(inputs, inputs), inputs);
}

export function integrateLeakily(samples: Float64Array, from: i32, to: i32, pole: f64, gain: f64, sum: f64): f64 {
  const gains = doubles(gain);
  const secondPole = f64x2(0, pole);
  const poles = f64x2(pole, pole * pole);
  let sums = doubles(sum);
  let i = from;
  // The second pair waits only for the sum before the first.
  for (const farPoles = f64x2.mul(poles, doubles(pole * pole)); i + 3 < to; i += 4) {
    const at = doubleAddress(samples, i);
    const early = sumPair(f64x2.mul(gains, v128.load(at)), secondPole);
    const late = sumPair(f64x2.mul(gains, v128.load(at, 16)), secondPole);
    const before = highHalves(sums, sums);
    sums = mulAdd(farPoles, before, mulAdd(poles, highHalves(early, early), late));
    v128.store(at, mulAdd(poles, before, early));
    v128.store(at, sums, 16);
  }
  let last = f64x2.extract_lane(sums, 1);
  for (; i < to; i++) {
    last = pole * last + gain * samples[i];
    samples[i] = last;
  }
  return last;
}

export function blend(
  samples: Float64Array,
  from: i32,
  to: i32,
  share: f64,
  before: f64,
  residue: f64,
  fade: f64,
): f64 {
  const shares = doubles(share);
  const fades = doubles(fade * fade);
  let residues = f64x2(residue * fade, residue * fade * fade);
  let earlier = doubles(before);
  for (let i = from; i < to; i += 2) {
    const at = doubleAddress(samples, i);
    const values = v128.load(at);
    const blended = mulAdd(
      shares,
      f64x2.sub(i64x2.shuffle(earlier, values, 1, 2), values),
      f64x2.add(values, residues),
    );
    if (i + 1 < to) v128.store(at, blended);
    else v128.store64_lane(at, blended, 0);
    if (i + 2 >= to) break;
    earlier = values;
    residues = f64x2.mul(residues, fades);
  }
  return (to - from) & 1 ? f64x2.extract_lane(residues, 0) : f64x2.extract_lane(residues, 1);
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

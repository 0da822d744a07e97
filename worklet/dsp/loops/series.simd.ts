// `series.ts`, two frames or two partials at a time.
import { cosCycles, sinCycles } from '../math/functions.ts';
import { sinPi, sinPiWrapped } from './sin-pi.simd.ts';
import { doubleAddress, doubles, highHalves, lowHalves, mulAdd } from './vectors.simd.ts';

/** The distance to the nearest whole number. */
function distance(x: v128): v128 {
  return f64x2.abs(f64x2.sub(x, f64x2.nearest(x)));
}

function loadDoubles(array: Float64Array, index: i32): v128 {
  return v128.load(doubleAddress(array, index));
}

export function findChange(values: Float64Array, before: f64, tolerance: f64, from: i32, to: i32): i32 {
  if (from >= to) return to;
  if (Math.abs(values[from] - before) > tolerance) return from;
  const tolerances = doubles(tolerance);
  for (let i = from + 1; i < to; i += 2) {
    const changed = f64x2.gt(f64x2.abs(f64x2.sub(loadDoubles(values, i), loadDoubles(values, i - 1))), tolerances);
    if (v128.any_true(changed)) return i + ctz(i64x2.bitmask(changed));
  }
  return to;
}

export function countPartials(
  steps: Float64Array,
  most: f64,
  fadeWidth: f64,
  counts: Float64Array,
  topWeights: Float64Array,
  from: i32,
  to: i32,
): void {
  const mosts = doubles(most);
  const perWidth = doubles(1 / fadeWidth);
  const one = doubles(1);
  for (let i = from; i < to; i += 2) {
    const speed = f64x2.abs(loadDoubles(steps, i));
    const room = f64x2.div(doubles(0.5), speed);
    const count = f64x2.pmin(f64x2.sub(f64x2.ceil(f64x2.sub(room, doubles(1e-9))), one), mosts);
    const x = f64x2.pmin(f64x2.mul(f64x2.sub(room, count), f64x2.pmax(f64x2.mul(speed, perWidth), one)), one);
    const curve = mulAdd(x, mulAdd(x, doubles(6), doubles(-15)), doubles(10));
    v128.store(doubleAddress(counts, i), count);
    v128.store(doubleAddress(topWeights, i), f64x2.mul(f64x2.mul(x, x), f64x2.mul(x, curve)));
  }
}

export function writeSincM(
  phases: Float64Array,
  counts: Float64Array,
  topWeights: Float64Array,
  samples: Float64Array,
  from: i32,
  to: i32,
): void {
  for (let i = from; i < to; i += 2) {
    const u = f64x2.pmax(distance(loadDoubles(phases, i)), doubles(1e-13));
    const count = loadDoubles(counts, i);
    const topAngle = f64x2.mul(f64x2.add(count, count), u);
    const ratio = f64x2.div(inline.always(sinPiWrapped(f64x2.add(topAngle, u))), inline.always(sinPi(u)));
    const top = inline.always(sinPiWrapped(f64x2.add(topAngle, doubles(0.5))));
    const faded = f64x2.sub(loadDoubles(topWeights, i), doubles(1));
    v128.store(doubleAddress(samples, i), mulAdd(f64x2.add(faded, faded), top, f64x2.sub(ratio, doubles(1))));
  }
}

export function writePhasors(
  phases: Float64Array,
  cosines: Float64Array,
  sines: Float64Array,
  from: i32,
  to: i32,
): void {
  for (let i = from; i < to; i += 2) {
    const angle = f64x2.mul(loadDoubles(phases, i), doubles(2));
    v128.store(doubleAddress(cosines, i), inline.always(sinPiWrapped(f64x2.add(angle, doubles(0.5)))));
    v128.store(doubleAddress(sines, i), inline.always(sinPiWrapped(angle)));
  }
}

/** The parts of the product of a + ib and c + id. */
function realPart(a: v128, b: v128, c: v128, d: v128): v128 {
  return f64x2.sub(f64x2.mul(a, c), f64x2.mul(b, d));
}

function imagPart(a: v128, b: v128, c: v128, d: v128): v128 {
  return f64x2.add(f64x2.mul(a, d), f64x2.mul(b, c));
}

export function sumSteadyState(
  weights: Float64Array,
  count: i32,
  phase: f64,
  step: f64,
  firstPole: f64,
  secondPole: f64,
  isTwice: boolean,
  sums: Float64Array,
): void {
  // The lanes start at the first two partials, and turn by the second's angle.
  const cosines = f64x2(cosCycles(phase), cosCycles(step));
  const sines = f64x2(sinCycles(phase), sinCycles(step));
  const doubleCosines = realPart(cosines, sines, cosines, sines);
  const doubleSines = imagPart(cosines, sines, cosines, sines);
  const phaseCos = lowHalves(doubleCosines, doubleCosines);
  const phaseSin = lowHalves(doubleSines, doubleSines);
  const stepCos = highHalves(doubleCosines, doubleCosines);
  const stepSin = highHalves(doubleSines, doubleSines);
  let partialReal = lowHalves(cosines, doubleCosines);
  let partialImag = lowHalves(sines, doubleSines);
  let zReal = highHalves(cosines, doubleCosines);
  let zImag = highHalves(sines, doubleSines);
  const firstPoles = doubles(-firstPole);
  const secondPoles = doubles(-secondPole);
  let once = doubles(0);
  let twice = once;
  weights[count] = 0;
  for (let k = 0; k < count; k += 2) {
    // To divide by 1 - pole / z, multiply by its conjugate, 1 - pole z, and divide by its squared size.
    let real = mulAdd(firstPoles, zReal, doubles(1));
    let imag = f64x2.mul(firstPoles, zImag);
    const scale = f64x2.div(loadDoubles(weights, k), mulAdd(real, real, f64x2.mul(imag, imag)));
    const sumReal = realPart(partialReal, partialImag, real, imag);
    once = mulAdd(scale, sumReal, once);
    if (isTwice) {
      const sumImag = imagPart(partialReal, partialImag, real, imag);
      real = mulAdd(secondPoles, zReal, doubles(1));
      imag = f64x2.mul(secondPoles, zImag);
      const secondScale = f64x2.div(scale, mulAdd(real, real, f64x2.mul(imag, imag)));
      twice = mulAdd(secondScale, realPart(sumReal, sumImag, real, imag), twice);
    }
    const nextPartial = realPart(partialReal, partialImag, phaseCos, phaseSin);
    partialImag = imagPart(partialReal, partialImag, phaseCos, phaseSin);
    partialReal = nextPartial;
    const nextZ = realPart(zReal, zImag, stepCos, stepSin);
    zImag = imagPart(zReal, zImag, stepCos, stepSin);
    zReal = nextZ;
  }
  v128.store(doubleAddress(sums, 0), f64x2.add(lowHalves(once, twice), highHalves(once, twice)));
}

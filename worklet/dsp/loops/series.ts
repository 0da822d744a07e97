// The inner loops of the series engines (Stilson and Smith, sections 3 to 5). Phases are in cycles, and steps in cycles
// for each frame. The vector twins may write one value past `to`, or past the last weight.
import { topWeight } from '../math/fades.ts';
import { cosCycles, sinCycles, wrap } from '../math/functions.ts';
import type { f64, i32 } from '../math/types.ts';

/** The first frame at which a value differs by more than `tolerance` from the one before it, or `to`. */
export function findChange(values: Float64Array, before: f64, tolerance: f64, from: i32, to: i32): i32 {
  for (let i = from, last = before; i < to; last = values[i++]) if (Math.abs(values[i] - last) > tolerance) return i;
  return to;
}

/**
 * Counts the partials strictly below Nyquist, up to `most`; the paper's M would put one on it. The highest fades over
 * the last step before Nyquist, or over the last `fadeWidth` if that is less.
 */
export function countPartials(
  steps: Float64Array,
  most: f64,
  fadeWidth: f64,
  counts: Float64Array,
  topWeights: Float64Array,
  from: i32,
  to: i32,
): void {
  for (let i = from; i < to; i++) {
    const speed = Math.abs(steps[i]);
    counts[i] = Math.min(most, Math.ceil(0.5 / speed - 1e-9) - 1);
    topWeights[i] = topWeight((0.5 - counts[i] * speed) / Math.min(speed, fadeWidth));
  }
}

/** sin(M pi u) / sin(pi u) with M = 2 count + 1, less its DC and the faded part of its top partial. */
export function writeSincM(
  phases: Float64Array,
  counts: Float64Array,
  topWeights: Float64Array,
  samples: Float64Array,
  from: i32,
  to: i32,
): void {
  for (let i = from; i < to; i++) {
    // The ratio is 0 / 0 at each impulse. This near, it equals its limit, M.
    const u = Math.max(Math.abs(wrap(phases[i])), 1e-13);
    const ratio = sinCycles((counts[i] + 0.5) * u) / sinCycles(u / 2);
    samples[i] = ratio - 1 - 2 * (1 - topWeights[i]) * cosCycles(counts[i] * u);
  }
}

export function writePhasors(
  phases: Float64Array,
  cosines: Float64Array,
  sines: Float64Array,
  from: i32,
  to: i32,
): void {
  for (let i = from; i < to; i++) {
    cosines[i] = cosCycles(phases[i]);
    sines[i] = sinCycles(phases[i]);
  }
}

/**
 * Sums `count` weighted cosines at a phase, each as it leaves 1 / (1 - firstPole / z), into `sums[0]`. With `isTwice`
 * they go on through 1 / (1 - secondPole / z) into `sums[1]`, which is otherwise 0.
 */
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
  const phaseCos = cosCycles(phase);
  const phaseSin = sinCycles(phase);
  const stepCos = cosCycles(step);
  const stepSin = sinCycles(step);
  let partialReal = phaseCos;
  let partialImag = phaseSin;
  let zReal = stepCos;
  let zImag = stepSin;
  sums[0] = 0;
  sums[1] = 0;
  for (let k = 0; k < count; k++) {
    let real = weights[k] * partialReal;
    let imag = weights[k] * partialImag;
    for (let stage = 0; stage < (isTwice ? 2 : 1); stage++) {
      const pole = stage === 0 ? firstPole : secondPole;
      const belowReal = 1 - pole * zReal;
      const belowImag = pole * zImag;
      const scale = 1 / (belowReal * belowReal + belowImag * belowImag);
      const quotient = scale * (real * belowReal + imag * belowImag);
      imag = scale * (imag * belowReal - real * belowImag);
      real = quotient;
      sums[stage] += real;
    }
    const nextPartial = partialReal * phaseCos - partialImag * phaseSin;
    partialImag = partialImag * phaseCos + partialReal * phaseSin;
    partialReal = nextPartial;
    const nextZ = zReal * stepCos - zImag * stepSin;
    zImag = zImag * stepCos + zReal * stepSin;
    zReal = nextZ;
  }
}

// The twin of `filter.ts`: eight filters in the lanes of two vectors. Each frame waits for the one before, so the second
// vector runs while the first waits, and takes a third off the time of each.
import { CHUNK_FRAMES } from '../limits.ts';
import { scratchFloats } from '../math/scratch.ts';
import { type FilterStage, LANES, MAX_STAGES } from './arguments.ts';
import {
  doubleAddress,
  doubles,
  floatAddress,
  floats,
  highHalves,
  lowHalves,
  mulAdd,
  mulAddFloats,
  narrow,
  zipHigh,
  zipLow,
} from './vectors.simd.ts';

/** The frames, with each one's lanes together. */
const interleaved = scratchFloats(LANES * CHUNK_FRAMES);
/** For each stage and vector: its three coefficients at the last knot, at the knot before, and what each frame adds. */
const coefficients = scratchFloats(2 * MAX_STAGES * 36);
/** In bytes. */
const CROSS: usize = 16;
const FAR: usize = 32;
const BEFORE: usize = 48;
const RISE: usize = 96;
const VECTOR_SIZE: usize = 144;

/** Turns four frames of four lanes 4 by 4, from the waves into `interleaved` or back. */
function transpose(waves: Float32Array[], lane: i32, frames: i32, isInward: boolean): void {
  const a = floatAddress(waves[lane], 0);
  const b = floatAddress(waves[lane + 1], 0);
  const c = floatAddress(waves[lane + 2], 0);
  const d = floatAddress(waves[lane + 3], 0);
  for (let i: usize = 0, at = floatAddress(interleaved, lane); i < usize(frames << 2); i += 16, at += 128) {
    const first = v128.load(isInward ? a + i : at);
    const second = v128.load(isInward ? b + i : at + 32);
    const third = v128.load(isInward ? c + i : at + 64);
    const fourth = v128.load(isInward ? d + i : at + 96);
    v128.store(isInward ? at : a + i, lowHalves(zipLow(first, second), zipLow(third, fourth)));
    v128.store(isInward ? at + 32 : b + i, highHalves(zipLow(first, second), zipLow(third, fourth)));
    v128.store(isInward ? at + 64 : c + i, lowHalves(zipHigh(first, second), zipHigh(third, fourth)));
    v128.store(isInward ? at + 96 : d + i, highHalves(zipHigh(first, second), zipHigh(third, fourth)));
  }
}

/** Near Nyquist the denominator cancels, which takes doubles. */
function tangents(cutoffs: Float64Array, index: i32): v128 {
  const x = f64x2.mul(doubles(Math.PI), v128.load(doubleAddress(cutoffs, index)));
  const square = f64x2.mul(x, x);
  const above = mulAdd(square, f64x2.sub(square, doubles(105)), doubles(945));
  return f64x2.div(f64x2.mul(x, above), mulAdd(square, mulAdd(square, doubles(15), doubles(-420)), doubles(945)));
}

function setCourse(at: usize, target: v128, share: v128): void {
  v128.store(at, v128.load(at), BEFORE);
  v128.store(at, f32x4.mul(f32x4.sub(target, v128.load(at)), share), RISE);
  v128.store(at, target);
}

/** Sets one vector's coefficients on their way, over so many frames, to those of this warped cutoff. */
function tune(at: usize, stage: FilterStage, warped: v128, damping: f64, frames: i32): void {
  const share = floats(1.0 / frames);
  const g = f32x4.mul(warped, floats(stage.warp));
  const damped = f32x4.add(g, floats(damping));
  const cross = f32x4.div(f32x4.mul(g, floats(2 * stage.retain)), mulAddFloats(g, damped, floats(1)));
  setCourse(at, mulAddFloats(cross, damped, floats(1 - stage.retain)), share);
  setCourse(at + CROSS, cross, share);
  setCourse(at + FAR, f32x4.mul(cross, g), share);
}

function glided(at: usize, count: v128): v128 {
  return mulAddFloats(count, v128.load(at, RISE), v128.load(at, BEFORE));
}

function runStage(stage: FilterStage, a: usize, sums: usize, from: i32, to: i32, frames: i32): void {
  const b = a + VECTOR_SIZE;
  const isLowPass = stage.isLowPass;
  const direct = floats(stage.direct);
  const low = floats(stage.low / 2);
  const band = floats((stage.band * stage.dampingAt(f64(from) / frames)) / 2);
  const bandRise = floats((stage.band * (stage.lastDamping - stage.firstDamping)) / (2 * frames));
  let firstA = v128.load(sums);
  let firstB = v128.load(sums, 16);
  let secondA = v128.load(sums, 32);
  let secondB = v128.load(sums, 48);
  let count = floats(1);
  for (
    let at = floatAddress(interleaved, LANES * from), end = floatAddress(interleaved, LANES * to);
    at < end;
    at += 32
  ) {
    const errorA = f32x4.sub(v128.load(at), secondA);
    const errorB = f32x4.sub(v128.load(at, 16), secondB);
    const crossA = glided(a + CROSS, count);
    const crossB = glided(b + CROSS, count);
    const nextFirstA = mulAddFloats(crossA, errorA, f32x4.sub(firstA, f32x4.mul(glided(a, count), firstA)));
    const nextFirstB = mulAddFloats(crossB, errorB, f32x4.sub(firstB, f32x4.mul(glided(b, count), firstB)));
    const nextSecondA = mulAddFloats(glided(a + FAR, count), errorA, mulAddFloats(crossA, firstA, secondA));
    const nextSecondB = mulAddFloats(glided(b + FAR, count), errorB, mulAddFloats(crossB, firstB, secondB));
    let outA = f32x4.mul(low, f32x4.add(secondA, nextSecondA));
    let outB = f32x4.mul(low, f32x4.add(secondB, nextSecondB));
    if (!isLowPass) {
      const bands = mulAddFloats(count, bandRise, band);
      outA = mulAddFloats(direct, v128.load(at), mulAddFloats(bands, f32x4.add(firstA, nextFirstA), outA));
      outB = mulAddFloats(direct, v128.load(at, 16), mulAddFloats(bands, f32x4.add(firstB, nextFirstB), outB));
    }
    v128.store(at, outA);
    v128.store(at, outB, 16);
    count = f32x4.add(count, floats(1));
    firstA = nextFirstA;
    firstB = nextFirstB;
    secondA = nextSecondA;
    secondB = nextSecondB;
  }
  v128.store(sums, firstA);
  v128.store(sums, firstB, 16);
  v128.store(sums, secondA, 32);
  v128.store(sums, secondB, 48);
}

export function filterLanes(
  waves: Float32Array[],
  _lanes: i32,
  frames: i32,
  cutoffs: Float64Array,
  spacing: i32,
  stages: FilterStage[],
  count: i32,
  states: Float32Array,
): void {
  const kept = floatAddress(coefficients, 0);
  for (let lane = 0; lane < LANES; lane += 4) inline.always(transpose(waves, lane, frames, true));
  // The first knot has no frames, and only sets the coefficients.
  for (let knot = 0, from = 0, to = 0; from < frames; knot += LANES, from = to, to = min(frames, to + spacing)) {
    const early = narrow(tangents(cutoffs, knot), tangents(cutoffs, knot + 2));
    const late = narrow(tangents(cutoffs, knot + 4), tangents(cutoffs, knot + 6));
    for (let i = 0; i < count; i++) {
      const at = kept + 2 * VECTOR_SIZE * i;
      const damping = stages[i].dampingAt(f64(to) / frames);
      tune(at, stages[i], early, damping, to - from);
      tune(at + VECTOR_SIZE, stages[i], late, damping, to - from);
      if (to > from) runStage(stages[i], at, floatAddress(states, 2 * LANES * i), from, to, frames);
    }
  }
  for (let lane = 0; lane < LANES; lane += 4) inline.always(transpose(waves, lane, frames, false));
}

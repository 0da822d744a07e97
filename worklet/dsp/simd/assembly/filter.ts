// Eight state-variable filters in the lanes of two vectors. Each frame waits for the one before, so the second vector
// runs while the first waits, and takes a third off the time of each.
import { CHUNK_FRAMES } from '../../core/limits';
import { KNOTS, LANES, STAGE_SIZE, WORKSPACE } from '../layout';
import {
  argument,
  highHalves,
  loadDoubles,
  loadFloats,
  lowHalves,
  mulAddFloats,
  narrow,
  storeDoubles,
  storeFloats,
} from './vectors';

/** In floats: one knot's frames with the lanes together, and then what each stage keeps for each vector. */
const FRAMES = 2 * WORKSPACE;
const KEPT = FRAMES + LANES * CHUNK_FRAMES;
/** Three coefficients at the last knot, the same at the knot before, and what each frame adds to those. */
const BEFORE = 12;
const RISE = 24;
const SUMS = 36;
const KEPT_SIZE = 44;

function splat(value: f64): v128 {
  return f32x4.splat(<f32>value);
}

function turn(to: i32, toStride: i32, from: i32, fromStride: i32): void {
  const first = loadFloats(from);
  const second = loadFloats(from + fromStride);
  const third = loadFloats(from + 2 * fromStride);
  const fourth = loadFloats(from + 3 * fromStride);
  const early = f32x4.shuffle(first, second, 0, 4, 1, 5);
  const late = f32x4.shuffle(third, fourth, 0, 4, 1, 5);
  const earlyHigh = f32x4.shuffle(first, second, 2, 6, 3, 7);
  const lateHigh = f32x4.shuffle(third, fourth, 2, 6, 3, 7);
  storeFloats(to, lowHalves(early, late));
  storeFloats(to + toStride, highHalves(early, late));
  storeFloats(to + 2 * toStride, lowHalves(earlyHigh, lateHigh));
  storeFloats(to + 3 * toStride, highHalves(earlyHigh, lateHigh));
}

/** A Padé form of tan(pi cutoff), within 0.03% up to 0.49. Near that its denominator cancels, which takes doubles. */
function tangent(cutoffs: i32): v128 {
  const x = f64x2.mul(f64x2.splat(Math.PI), f64x2(argument(cutoffs), argument(cutoffs + KNOTS)));
  const square = f64x2.mul(x, x);
  const above = f64x2.add(f64x2.mul(square, f64x2.sub(square, f64x2.splat(105))), f64x2.splat(945));
  const below = f64x2.mul(square, f64x2.sub(f64x2.mul(square, f64x2.splat(15)), f64x2.splat(420)));
  return f64x2.div(f64x2.mul(x, above), f64x2.add(below, f64x2.splat(945)));
}

/** One of a stage's settings, a share of the way from its first value to its last. */
function settingAt(at: i32, share: f64): f64 {
  return argument(at) + share * (argument(at + 1) - argument(at));
}

/** Sets three coefficients on their way, over so many frames, to those of this warped cutoff. */
function tune(stage: i32, kept: i32, warped: v128, frames: i32, along: f64): void {
  const retain = splat(argument(stage + 8));
  const g = f32x4.mul(warped, splat(argument(stage + 9)));
  const damped = mulAddFloats(g, f32x4.add(g, splat(settingAt(stage, along))), f32x4.splat(1));
  let power = f32x4.div(f32x4.add(retain, retain), damped);
  for (let at = kept; at < kept + BEFORE; at += 4) {
    const target = at === kept ? f32x4.sub(power, retain) : power;
    storeFloats(at + BEFORE, loadFloats(at));
    storeFloats(at + RISE, f32x4.mul(f32x4.sub(target, loadFloats(at)), f32x4.splat(1 / <f32>frames)));
    storeFloats(at, target);
    power = f32x4.mul(power, g);
  }
}

function glided(address: i32, count: v128): v128 {
  return mulAddFloats(count, v128.load(address, 4 * RISE), v128.load(address, 4 * BEFORE));
}

/** The band-pass and low-pass signals are the means of a state's old and new values. */
function outputOf(stage: i32, along: f64, input: v128, firsts: v128, seconds: v128): v128 {
  const band = mulAddFloats(
    splat(settingAt(stage + 4, along)),
    firsts,
    f32x4.mul(splat(settingAt(stage + 6, along)), seconds),
  );
  return mulAddFloats(splat(settingAt(stage + 2, along)), input, f32x4.mul(band, f32x4.splat(0.5)));
}

function runStage(stage: i32, kept: i32, from: i32, to: i32, frameShare: f64): void {
  const one = f32x4.splat(1);
  const half = f32x4.splat(0.5);
  const hasOthers = v128.any_true(v128.or(loadDoubles(stage + 2), loadDoubles(stage + 4)));
  const isLowPass = !hasOthers && argument(stage + 6) === 1 && argument(stage + 7) === 1;
  const a = kept << 2;
  const b = (kept + KEPT_SIZE) << 2;
  let firstA = v128.load(a, 4 * SUMS);
  let firstB = v128.load(b, 4 * SUMS);
  let secondA = v128.load(a + 16, 4 * SUMS);
  let secondB = v128.load(b + 16, 4 * SUMS);
  for (let frame = from + 1, at = FRAMES << 2, count = one; frame <= to; frame++, at += 4 * LANES) {
    const errorA = f32x4.sub(v128.load(at), secondA);
    const errorB = f32x4.sub(v128.load(at, 16), secondB);
    const crossA = glided(a + 16, count);
    const crossB = glided(b + 16, count);
    const nextFirstA = mulAddFloats(crossA, errorA, f32x4.mul(glided(a, count), firstA));
    const nextFirstB = mulAddFloats(crossB, errorB, f32x4.mul(glided(b, count), firstB));
    const nextSecondA = mulAddFloats(glided(a + 32, count), errorA, mulAddFloats(crossA, firstA, secondA));
    const nextSecondB = mulAddFloats(glided(b + 32, count), errorB, mulAddFloats(crossB, firstB, secondB));
    const secondsA = f32x4.add(secondA, nextSecondA);
    const secondsB = f32x4.add(secondB, nextSecondB);
    if (isLowPass) {
      v128.store(at, f32x4.mul(half, secondsA));
      v128.store(at, f32x4.mul(half, secondsB), 16);
    } else {
      v128.store(at, outputOf(stage, frame * frameShare, v128.load(at), f32x4.add(firstA, nextFirstA), secondsA));
      v128.store(
        at,
        outputOf(stage, frame * frameShare, v128.load(at, 16), f32x4.add(firstB, nextFirstB), secondsB),
        16,
      );
    }
    count = f32x4.add(count, one);
    firstA = nextFirstA;
    firstB = nextFirstB;
    secondA = nextSecondA;
    secondB = nextSecondB;
  }
  v128.store(a, firstA, 4 * SUMS);
  v128.store(b, firstB, 4 * SUMS);
  v128.store(a + 16, secondA, 4 * SUMS);
  v128.store(b + 16, secondB, 4 * SUMS);
}

/** Where a vector of `states` is kept. They run by stage, then by integrator, then by vector. */
function placeOfSums(index: i32): i32 {
  return KEPT + KEPT_SIZE * (2 * (index >> 2) + (index & 1)) + SUMS + 2 * (index & 2);
}

/** Lanes that are not in use are filtered too, so their states, and the waves of a vector in use, must be zero. */
export function filter(
  wave: i32,
  stride: i32,
  lanes: i32,
  frames: i32,
  cutoffs: i32,
  spacing: i32,
  stages: i32,
  count: i32,
  states: i32,
): void {
  const frameShare = 1.0 / frames;
  for (let i = 0; i < 4 * count; i++)
    storeFloats(placeOfSums(i), narrow(loadDoubles(states + 4 * i), loadDoubles(states + 4 * i + 2)));
  if (lanes <= 4) memory.fill(FRAMES << 2, 0, min(frames, spacing) * LANES * 4);
  // The first knot has no frames, and only sets the coefficients.
  for (let from = 0, to = 0; from < frames; cutoffs++, from = to, to = min(frames, to + spacing)) {
    for (let lane = 0; lane < LANES; lane += 4) {
      const warped = narrow(tangent(cutoffs + lane * KNOTS), tangent(cutoffs + (lane + 2) * KNOTS));
      for (let i = 0; i < count; i++)
        tune(stages + STAGE_SIZE * i, KEPT + KEPT_SIZE * (2 * i + (lane >> 2)), warped, to - from, to * frameShare);
      for (let i = from; i < to && lane < lanes; i += 4)
        turn(FRAMES + LANES * (i - from) + lane, LANES, wave + lane * stride + i, stride);
    }
    for (let i = 0; i < count; i++) runStage(stages + STAGE_SIZE * i, KEPT + 2 * KEPT_SIZE * i, from, to, frameShare);
    for (let lane = 0; lane < lanes; lane += 4) {
      for (let i = from; i < to; i += 4)
        turn(wave + lane * stride + i, stride, FRAMES + LANES * (i - from) + lane, LANES);
    }
  }
  for (let i = 0; i < 4 * count; i++) {
    const sums = loadFloats(placeOfSums(i));
    storeDoubles(states + 4 * i, f64x2.promote_low_f32x4(sums));
    storeDoubles(states + 4 * i + 2, f64x2.promote_low_f32x4(highHalves(sums, sums)));
  }
}

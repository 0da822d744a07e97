// Loops over control signals, two doubles at a time.
import {
  clamp,
  constant,
  highHalves,
  loadDoubles,
  lowHalves,
  powersOfTwo,
  splatArgument,
  storeDoubles,
} from './vectors';

export function multiply(out: i32, left: i32, right: i32, count: i32): void {
  const scale = splatArgument(0);
  const low = splatArgument(1);
  const high = splatArgument(2);
  const fallback = splatArgument(3);
  for (
    let at = out << 3, end = (out + count) << 3, a = left << 3, b = right << 3;
    at < end;
    at += 32, a += 32, b += 32
  ) {
    const early = f64x2.mul(f64x2.mul(scale, v128.load(a)), v128.load(b));
    const late = f64x2.mul(f64x2.mul(scale, v128.load(a, 16)), v128.load(b, 16));
    v128.store(at, v128.bitselect(clamp(early, low, high), fallback, f64x2.eq(early, early)));
    v128.store(at, v128.bitselect(clamp(late, low, high), fallback, f64x2.eq(late, late)), 16);
  }
}

export function exponentiate(values: i32, count: i32): void {
  const scale = splatArgument(0);
  for (let i = 0; i < count; i += 2) {
    const given = f64x2.mul(scale, loadDoubles(values + i));
    storeDoubles(
      values + i,
      powersOfTwo(clamp(v128.and(given, f64x2.eq(given, given)), constant(-128), constant(128))),
    );
  }
}

export function survey(values: i32, count: i32): void {
  let lowest = v128.load64_splat(values << 3);
  let highest = lowest;
  let steepest = constant(0);
  let deepest = steepest;
  // The last four overlap those before.
  for (let next = values << 3, last = (values + count - 5) << 3; next < last + 32; next += 32) {
    const at = min(next, last);
    const early = v128.load(at, 8);
    const late = v128.load(at, 24);
    const earlyRise = f64x2.sub(early, v128.load(at));
    const lateRise = f64x2.sub(late, v128.load(at, 16));
    lowest = f64x2.pmin(lowest, f64x2.pmin(early, late));
    highest = f64x2.pmax(highest, f64x2.pmax(early, late));
    steepest = f64x2.pmax(steepest, f64x2.pmax(earlyRise, lateRise));
    deepest = f64x2.pmin(deepest, f64x2.pmin(earlyRise, lateRise));
  }
  steepest = f64x2.pmax(steepest, f64x2.neg(deepest));
  store<f64>(0, min(f64x2.extract_lane(lowest, 0), f64x2.extract_lane(lowest, 1)));
  store<f64>(8, max(f64x2.extract_lane(highest, 0), f64x2.extract_lane(highest, 1)));
  store<f64>(16, max(f64x2.extract_lane(steepest, 0), f64x2.extract_lane(steepest, 1)));
}

/** Four sums wait for one addition. */
export function accumulate(sums: i32, values: i32, count: i32): void {
  const zero = constant(0);
  for (let i = 0, total = zero; i < count; i += 4) {
    const first = loadDoubles(values + i);
    const second = loadDoubles(values + i + 2);
    const pairs = f64x2.add(lowHalves(first, second), highHalves(first, second));
    const half = lowHalves(pairs, pairs);
    storeDoubles(sums + i, f64x2.add(total, lowHalves(zero, first)));
    storeDoubles(sums + i + 2, f64x2.add(total, f64x2.add(half, lowHalves(zero, second))));
    total = f64x2.add(total, f64x2.add(half, highHalves(pairs, pairs)));
  }
}

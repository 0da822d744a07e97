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
  for (let i = 0; i < count; i += 2) {
    const product = f64x2.mul(f64x2.mul(scale, loadDoubles(left + i)), loadDoubles(right + i));
    storeDoubles(out + i, v128.bitselect(clamp(product, low, high), fallback, f64x2.eq(product, product)));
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
  // With an even count, the last pair overlaps the one before.
  for (let i = 1; i < count; i += 2) {
    const at = values + min(i, count - 2);
    const pair = loadDoubles(at);
    lowest = f64x2.pmin(lowest, pair);
    highest = f64x2.pmax(highest, pair);
    steepest = f64x2.pmax(steepest, f64x2.abs(f64x2.sub(pair, loadDoubles(at - 1))));
  }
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

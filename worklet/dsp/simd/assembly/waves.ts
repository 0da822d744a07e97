// Loops that draw and mix waves, four frames at a time. Phases and levels stay doubles until the last step.
import { CHANGES, EDGE_SIZE, MAX_HISTORY, ONES, ROWS, WAVE_STRIDE } from '../layout';
import {
  addFloats,
  argument,
  constant,
  highHalves,
  loadDoubles,
  loadFloats,
  lowHalves,
  mulAdd,
  mulAddFloats,
  narrow,
  ROUNDER,
  splatArgument,
  storeFloats,
  wholeOf,
} from './vectors';

/** The level moves once for each vector, in doubles. An edge within a vector is then added to the rest of that one. */
export function line(wave: i32, track: i32, frames: i32, edges: i32, count: i32, side: i32): void {
  const end = edges + count * EDGE_SIZE;
  for (let edge = edges; edge < end; edge += EDGE_SIZE) {
    const change = CHANGES + ((min(max(0, wholeOf(ceil(argument(edge)))), frames) + 3) >> 2);
    store<f64>(change << 3, argument(change) + argument(edge + 1 + side));
  }
  const slope = splatArgument(1);
  let level = splatArgument(0);
  let change = CHANGES << 3;
  for (
    let out = wave << 2, at = track << 3, last = (wave + frames) << 2;
    out < last;
    out += 16, at += 32, change += 8
  ) {
    level = f64x2.add(level, v128.load64_splat(change));
    store<i64>(change, 0);
    v128.store(out, narrow(mulAdd(slope, v128.load(at), level), mulAdd(slope, v128.load(at, 16), level)));
  }
  store<i64>(change, 0);
  for (let edge = edges; edge < end; edge += EDGE_SIZE) {
    const frame = min(max(0, wholeOf(ceil(argument(edge)))), frames);
    const rest = i32x4.gt_s(i32x4(0, 1, 2, 3), i32x4.splat((frame - 1) & 3));
    const at = wave + (frame & ~3);
    storeFloats(at, f32x4.add(loadFloats(at), v128.and(rest, f32x4.splat(<f32>argument(edge + 1 + side)))));
  }
}

export function addEdges(wave: i32, table: i32, width: i32, _frames: i32, edges: i32, count: i32, sides: i32): void {
  const bytes = ((width + 3) & ~3) << 2;
  for (let edge = edges, end = edges + count * EDGE_SIZE; edge < end; edge += EDGE_SIZE) {
    const frame = ceil(argument(edge));
    const position = (frame - argument(edge)) * ROWS;
    const row = min(ROWS - 1, wholeOf(floor(position)));
    const share = f32x4.splat(<f32>(position - row));
    const left = f32x4.splat(<f32>argument(edge + 1));
    const right = f32x4.splat(<f32>argument(edge + 2));
    let at = (table << 2) + (wholeOf(argument(edge + 3)) * (ROWS + 1) + row) * bytes;
    let out = (wave + wholeOf(frame) - (width >> 1)) << 2;
    for (const last = out + bytes; out < last; out += 16, at += 16) {
      const taps = mulAddFloats(share, f32x4.sub(v128.load(at + bytes), v128.load(at)), v128.load(at));
      v128.store(out, mulAddFloats(left, taps, v128.load(out)));
      if (sides > 1) v128.store(out, mulAddFloats(right, taps, v128.load(out, 4 * WAVE_STRIDE)), 4 * WAVE_STRIDE);
    }
  }
}

function phaseAt(travel: i32, offsets: i32): v128 {
  const running = mulAdd(splatArgument(1), loadDoubles(travel), splatArgument(0));
  return mulAdd(splatArgument(2), loadDoubles(offsets), running);
}

/** A Taylor series on a quarter cycle, good to 7e-12. */
function sineOf(phase: v128): v128 {
  const shifted = f64x2.sub(phase, constant(0.25));
  const fromPeak = f64x2.abs(f64x2.sub(shifted, f64x2.nearest(shifted)));
  const x = f64x2.mul(constant(2 * Math.PI), f64x2.sub(constant(0.25), fromPeak));
  const s = f64x2.mul(x, x);
  const f = f64x2.mul(s, s);
  const low = mulAdd(
    f,
    mulAdd(s, constant(-1.0 / 5040), constant(1.0 / 120)),
    mulAdd(s, constant(-1.0 / 6), constant(1)),
  );
  const high = mulAdd(
    f,
    mulAdd(s, constant(-1.0 / 1307674368000), constant(1.0 / 6227020800)),
    mulAdd(s, constant(-1.0 / 39916800), constant(1.0 / 362880)),
  );
  return f64x2.mul(f64x2.mul(x, splatArgument(3)), mulAdd(f64x2.mul(f, f), high, low));
}

export function addSine(wave: i32, travel: i32, offsets: i32, frames: i32): void {
  for (let i = 0; i < frames; i += 4) {
    const early = sineOf(phaseAt(travel + i, offsets + i));
    addFloats(wave + i, narrow(early, sineOf(phaseAt(travel + i + 2, offsets + i + 2))), frames - i);
  }
}

/** The triangle plus its gain is the lesser of its rising and its falling line. */
export function addTriangle(wave: i32, travel: i32, duties: i32, frames: i32): void {
  const one = constant(1);
  const gain = splatArgument(3);
  const scale = splatArgument(1);
  const moves = abs(duties - ONES) > MAX_HISTORY;
  let shift = one;
  let rise = one;
  let fall = one;
  let early = one;
  for (let i = 0; i < frames + 2; i += 2) {
    if (i === 0 || moves) {
      const duty = f64x2.mul(splatArgument(2), loadDoubles(duties + i));
      shift = mulAdd(duty, constant(0.5), splatArgument(0));
      rise = f64x2.div(f64x2.add(gain, gain), duty);
      fall = f64x2.div(f64x2.add(gain, gain), f64x2.sub(one, duty));
    }
    const position = mulAdd(scale, loadDoubles(travel + i), shift);
    const cycles = f64x2.sub(position, f64x2.floor(position));
    const late = f64x2.sub(f64x2.pmin(f64x2.mul(cycles, rise), f64x2.mul(f64x2.sub(one, cycles), fall)), gain);
    if (i & 2) addFloats(wave + i - 2, narrow(early, late), frames + 2 - i);
    early = late;
  }
}

export function addTable(wave: i32, travel: i32, offsets: i32, frames: i32, table: i32, size: i32): void {
  const points = constant(size);
  const slope = f32x4.splat(<f32>argument(4) / 6);
  let gain = mulAddFloats(slope, f32x4(0, 1, 2, 3), f32x4.splat(<f32>argument(3) / 6));
  for (let i = 0; i < frames; i += 4) {
    const early = f64x2.mul(points, phaseAt(travel + i, offsets + i));
    const late = f64x2.mul(points, phaseAt(travel + i + 2, offsets + i + 2));
    const earlyWhole = f64x2.floor(early);
    const lateWhole = f64x2.floor(late);
    const u = narrow(f64x2.sub(early, earlyWhole), f64x2.sub(late, lateWhole));
    const whole = i32x4.shuffle(
      f64x2.add(earlyWhole, constant(ROUNDER)),
      f64x2.add(lateWhole, constant(ROUNDER)),
      0,
      2,
      4,
      6,
    );
    const at = i32x4.add(v128.and(whole, i32x4.splat(size - 1)), i32x4.splat(table));
    // Each frame's four points lie together, so turning them 4 by 4 gives each point of all four frames.
    const first = loadFloats(i32x4.extract_lane(at, 0));
    const second = loadFloats(i32x4.extract_lane(at, 1));
    const third = loadFloats(i32x4.extract_lane(at, 2));
    const fourth = loadFloats(i32x4.extract_lane(at, 3));
    const earlyLow = f32x4.shuffle(first, second, 0, 4, 1, 5);
    const earlyHigh = f32x4.shuffle(first, second, 2, 6, 3, 7);
    const lateLow = f32x4.shuffle(third, fourth, 0, 4, 1, 5);
    const lateHigh = f32x4.shuffle(third, fourth, 2, 6, 3, 7);
    const b = highHalves(earlyLow, lateLow);
    const c = lowHalves(earlyHigh, lateHigh);
    const before = f32x4.sub(b, lowHalves(earlyLow, lateLow));
    const during = f32x4.sub(c, b);
    const bend = f32x4.sub(during, before);
    const jerk = f32x4.sub(f32x4.sub(f32x4.sub(highHalves(earlyHigh, lateHigh), c), during), bend);
    const three = f32x4.splat(3);
    const rise = mulAddFloats(
      u,
      mulAddFloats(u, jerk, f32x4.mul(three, bend)),
      f32x4.mul(three, f32x4.add(before, during)),
    );
    addFloats(wave + i, f32x4.mul(gain, mulAddFloats(f32x4.splat(6), b, mulAddFloats(u, rise, bend))), frames - i);
    gain = mulAddFloats(slope, f32x4.splat(4), gain);
  }
}

export function clear(wave: i32, frames: i32): void {
  for (let i = 0; i < frames; i += 4) storeFloats(wave + i, constant(0));
}

export function addScaled(wave: i32, input: i32, frames: i32): void {
  const first = f32x4.splat(<f32>argument(0));
  const slope = f32x4.splat(<f32>argument(1));
  const four = f32x4.splat(4);
  let counts = f32x4(0, 1, 2, 3);
  let out = wave << 2;
  let at = input << 2;
  // Two vectors at once, as each count waits for the one before.
  const rise = f32x4.mul(slope, four);
  for (const end = out + ((frames & ~7) << 2), eight = f32x4.add(four, four); out < end; out += 32, at += 32) {
    const gain = mulAddFloats(slope, counts, first);
    v128.store(out, mulAddFloats(gain, v128.load(at), v128.load(out)));
    v128.store(out, mulAddFloats(f32x4.add(gain, rise), v128.load(at, 16), v128.load(out, 16)), 16);
    counts = f32x4.add(counts, eight);
  }
  for (let left = frames & 7; left > 0; left -= 4, out += 16, at += 16) {
    addFloats(out >> 2, f32x4.mul(mulAddFloats(slope, counts, first), v128.load(at)), left);
    counts = f32x4.add(counts, four);
  }
}

export function convolve(wave: i32, input: i32, stride: i32, frames: i32, table: i32, size: i32): void {
  for (let i = 0; i < frames; i++) {
    let early = constant(0);
    let late = early;
    for (
      let tap = table << 2, at = (input + stride * i) << 2, end = (table + size) << 2;
      tap < end;
      tap += 32, at += 32
    ) {
      early = mulAddFloats(v128.load(tap), v128.load(at), early);
      late = mulAddFloats(v128.load(tap, 16), v128.load(at, 16), late);
    }
    const four = f32x4.add(early, late);
    const two = f32x4.add(four, highHalves(four, four));
    store<f32>((wave + i) << 2, f32x4.extract_lane(two, 0) + f32x4.extract_lane(two, 1));
  }
}

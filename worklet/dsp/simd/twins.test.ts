// Each vector loop against its plain twin, on the same seeded random input.
import { afterAll, expect, test } from 'vitest';
import { createRandom } from '../core/random.ts';
import { minus, peak, rms } from '../testing/measure.ts';
import { closeLoops, compiled, loops, openLoops } from './index.ts';
import { EDGE_SIZE, FRAME_NUMBERS, KNOTS, LANES, ONES, ROWS, STAGE_SIZE, WAVE_STRIDE } from './layout.ts';
import { f32, f64, placeOf, reserveDoubles, reserveWaves } from './memory.ts';
import * as plainLoops from './plain/index.ts';

const [A, B, C, OUT] = [0, 1, 2, 3].map(() => reserveDoubles(256));
const WAVE = reserveWaves(LANES);
const RUNS = 200;
/** -120 dB. */
const TOLERANCE = 1e-6;

/** Each case sets up its input from `between`, runs the loop, and returns all that the loop must or must not write. */
function casesFor(between) {
  const whole = (low, high) => Math.floor(between(low, high + 1));
  const frames = whole(1, 128);
  const set = (at, count, value) => f64.set(Array.from({ length: count }, value), at);
  const noise = (at, count, low, high) => set(at, count, () => between(low, high));
  const args = (...values) => f64.set(values);
  const doubles = (at, count = frames) => f64.slice(at, at + count);
  // The frames after the last are there to show that a loop that adds leaves them alone.
  const wave = (extra = 4, at = WAVE) => f32.slice(at, at + frames + extra);
  const edges = (reach, tables) => {
    const count = whole(0, 12);
    const times = () => (between(0, 1) < 0.2 ? whole(-reach, frames + reach - 1) : between(-reach, frames + reach - 1));
    for (let i = 0; i < count; i++)
      f64.set([times(), between(-1, 1), between(-1, 1), whole(0, tables - 1)], C + EDGE_SIZE * i);
    return count;
  };
  for (let lane = 0; lane < LANES; lane++)
    for (let i = 0; i < 132; i++) f32[WAVE + lane * WAVE_STRIDE + i] = between(-1, 1);
  noise(A, 132, -50, 50);
  noise(B, 132, 0.01, 0.99);
  const spoil = (at) => {
    f64[at + whole(0, frames - 1)] = [Number.NaN, Infinity, -1e300][whole(0, 2)];
  };

  return {
    ramp: () => [args(between(-9, 9), between(-1, 1), 0.01), loops.ramp(OUT, frames), doubles(OUT)],
    sum: () => [args(between(-1, 1), between(-9, 9)), loops.sum(OUT, A, B, frames), doubles(OUT)],
    addProduct: () => [args(between(-1, 1), 0.003), loops.addProduct(WAVE, WAVE + WAVE_STRIDE, B, frames), wave()],
    convolve() {
      const table = new Float32Array(8 * whole(1, 8)).map(() => between(-0.2, 0.2));
      loops.convolve(WAVE, WAVE + WAVE_STRIDE, whole(1, 4), 1 + (frames >> 3), placeOf(table), table.length);
      return [wave()];
    },
    multiply: () => [spoil(A), args(between(-1, 1), -9, 7, 0.25), loops.multiply(OUT, A, B, frames), doubles(OUT)],
    exponentiate() {
      spoil(A);
      args(10 ** between(-4, 1));
      loops.exponentiate(A, frames);
      return [doubles(A).map(Math.log)];
    },
    survey: () => [loops.survey(A, frames + 4), doubles(0, 3)],
    accumulate: () => [loops.accumulate(OUT, A, frames), doubles(OUT)],
    line: () => [args(between(-1, 1), 0.02), loops.line(WAVE, A, frames, C, edges(16, 1), whole(0, 1)), wave(0)],
    addEdges() {
      const width = 2 * whole(1, 24);
      const stride = 4 * Math.ceil(width / 4);
      const table = new Float32Array(2 * (ROWS + 1) * stride).map((_, i) => (i % stride < width ? Math.sin(i * i) : 0));
      loops.addEdges(WAVE, placeOf(table), width, frames, C, edges(width / 2, 2), whole(1, 2));
      return [[...wave(0), ...wave(0, WAVE + WAVE_STRIDE)]];
    },
    addSine() {
      args(between(-9, 9), between(-0.5, 0.5), between(-2, 2), between(0, 1));
      loops.addSine(WAVE, ...(whole(0, 1) ? [A, B] : [FRAME_NUMBERS - 23, ONES]), frames);
      return [wave()];
    },
    addTriangle: () => [
      args(between(-9, 9), between(-1, 1), between(0.1, 0.9), 0.7),
      loops.addTriangle(WAVE, A, whole(0, 1) ? B : ONES - 23, frames),
      wave(),
    ],
    addTable() {
      const size = 2 ** whole(3, 12);
      const cycle = Array.from({ length: size }, () => between(-1, 1));
      const table = new Float32Array(size + 4).map((_, i) => cycle[i % size]);
      args(between(-9, 9), between(-1, 1), between(-2, 2), between(0, 0.5), between(-0.5, 0.5) / frames);
      loops.addTable(WAVE, A, B, frames, placeOf(table), size);
      return [wave()];
    },
    clear: () => [loops.clear(WAVE, frames), wave(0)],
    addScaled: () => [
      args(between(-1, 1), between(-0.01, 0.01)),
      loops.addScaled(WAVE, WAVE + WAVE_STRIDE, frames),
      wave(),
    ],
    filter() {
      const [lanes, stages, isLowPass] = [whole(1, LANES), whole(1, 4), whole(0, 1)];
      set(A, LANES * KNOTS, () => 0.49 * 10 ** between(-3.6, 0));
      for (let at = B; at < B + stages * STAGE_SIZE; at += STAGE_SIZE) {
        const share = () => (isLowPass ? 0 : between(-1, 1));
        const damping = () => 10 ** between(-0.5, 1);
        f64.set(
          [
            damping(),
            damping(),
            share(),
            share(),
            share(),
            share(),
            isLowPass || between(-1, 1),
            1,
            between(0.99, 1),
            between(0.5, 2),
          ],
          at,
        );
      }
      noise(C, 2 * LANES * stages, -1, 1);
      loops.filter(WAVE, WAVE_STRIDE, lanes, frames, A, 16 << whole(0, 3), B, stages, C);
      const states = doubles(C, 2 * LANES * stages).filter((_, i) => i % LANES < lanes);
      return [
        [...states, ...Array.from({ length: lanes }, (_, lane) => [...wave(0, WAVE + lane * WAVE_STRIDE)]).flat()],
      ];
    },
  };
}

function resultsOf(name, simd) {
  closeLoops();
  openLoops(simd);
  expect(compiled !== undefined).toBe(simd);
  return Array.from({ length: RUNS }, (_, seed) => {
    const random = createRandom(seed);
    return casesFor((low, high) => low + (high - low) * random())
      [name]()
      .at(-1);
  });
}

afterAll(closeLoops);

test.each(Object.keys(plainLoops))('%s is the same in both', (name) => {
  const plain = resultsOf(name, false);
  for (const [seed, vector] of resultsOf(name, true).entries()) {
    const difference = minus(vector, plain[seed]);
    // Rounding rings on in a filter, so there the measure is its power.
    const error = name === 'filter' ? rms(difference) : peak(difference);
    expect(error, `seed ${seed}`).toBeLessThan(TOLERANCE * Math.max(1, name === 'filter' ? rms(vector) : peak(vector)));
  }
});

test('tables that outgrow the memory are copied again as they are needed', () => {
  const tables = Array.from({ length: 30 }, (_, i) => new Float32Array(2 ** 17 + 4).fill(i + 1));
  for (const table of [...tables, ...tables.toReversed()]) {
    const at = placeOf(table);
    expect([f32[at], f32[at + table.length - 1]]).toEqual([table[0], table[0]]);
  }
});

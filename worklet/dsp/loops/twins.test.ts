// Each vector loop against its plain twin, on the same seeded input. The filter's loop and the delay loop's work on
// whole objects, so `bridge/paths.test.ts` compares those, in whole programs.
import { expect, test } from 'vitest';
import { compileCore } from '../../../scripts/compile-core.ts';
import { minus, peak } from '../../testing/measure.ts';
import { Dice } from '../../testing/programs.ts';
import * as plain from './twins.fixture.ts';

const RUNS = 60;
const SIZE = 160;
/** -120 dB. */
const TOLERANCE = 1e-6;

const { bytes } = await compileCore('loops/twins.fixture.ts', true);
const vector = new WebAssembly.Instance(new WebAssembly.Module(bytes)).exports;

/** Each case gives its loop's arguments, and a function that reads all that the loop must write or leave alone. */
function casesFor(loops, seed: number) {
  const { between, whole, pick, chance } = new Dice(seed);
  const viewOf = (Type, array, length) => (loops === plain ? array : new Type(loops.memory.buffer, array, length));
  const views = new Map();
  const maker =
    (Type, create) =>
    (low = -1, high = 1, length = SIZE) => {
      const array = create(length);
      views.set(array, viewOf(Type, array, length));
      views.get(array).set(Array.from({ length }, () => between(low, high)));
      return array;
    };
  const [floats, doubles] = [maker(Float32Array, loops.createFloats), maker(Float64Array, loops.createDoubles)];
  const [from, frames, at] = [whole(0, 9), whole(1, 128), whole(0, 9)];
  const to = from + frames;
  const [wave, input, out, other, a, b] = [
    floats(),
    floats(),
    doubles(),
    doubles(),
    doubles(-9, 9),
    doubles(0.01, 0.99),
  ];
  const [gain, slope] = [between(0, 1), pick([0, between(-0.01, 0.01)])];
  const phases = () => loops.createPhases(a, b, between(-9, 9), between(-1, 1), between(0.1, 1));
  const read = (array, first = 0, end = to) => [...views.get(array).subarray(first, end)];
  const whole4 = 4 * Math.ceil(frames / 4);
  const writes = (...values) => [[out, ...values], () => read(out)];
  const adds = (...values) => [[wave, at, ...values], () => read(wave, 0, SIZE)];

  return {
    fill: () => writes(from, to, gain),
    ramp: () => writes(from, to, between(-9, 9), gain, slope),
    copy: () => [[out, at, a, from, whole4], () => read(out, 0, SIZE)],
    sum: () => writes(a, gain, b, between(-9, 9), from, to),
    multiply: () => writes(a, b, from, to),
    limit: () => writes(a, gain, -2, 3, from, to),
    exponentiate: () => [[out, a, 10 ** between(-4, 2), from, to], () => read(out, from).map(Math.log)],
    surveyInto: () => [[out, a, from, to + 4], () => read(out, 0, 3)],
    accumulate: () => [[out, a, from, to], () => read(out, 0, to + 1)],
    widen() {
      views.get(input)[at + whole(0, frames - 1)] = pick([Number.NaN, Infinity, -1e30]);
      return writes(from, to, input, at, 0.9, 0.25);
    },
    swing: () => writes(between(-1, 1), gain, a, input, from, to),
    interpolate() {
      const [taps, factor, count] = [2 * whole(2, 8), pick([2, 4]), whole(1, 30)];
      return [[out, at, a, b, other, taps, factor, 10, 10 + count], () => read(out, 0, at + factor * count)];
    },
    clear: () => [[wave, frames], () => read(wave, 0, frames)],
    addScaled: () => adds(input, from, frames, gain, slope),
    addProduct: () => adds(input, from, frames, gain, slope, b, whole(0, 9)),
    addDoubles: () => adds(a, from, frames, gain),
    addLine: () => [[wave, frames, gain, other, slope, a, at], () => read(wave, 0, frames)],
    addToRest: () => [[wave, frames, gain], () => read(wave, 0, SIZE)],
    addTaps() {
      const right = floats();
      const values = [loops.createBus(wave, right), 8, 8 + whole4, floats(-1, 1, 400), at, 140, between(0, 1)];
      return [[...values, gain, pick([0, -0.5])], () => [...read(wave, 0, SIZE), ...read(right, 0, SIZE)]];
    },
    addSine: () => adds(phases(), from, to, gain),
    addTriangle() {
      const dutyMoves = chance(0.5);
      if (!dutyMoves) views.get(b).fill(1);
      return adds(
        loops.createPhases(a, b, between(-9, 9), between(-1, 1), between(0.1, 0.9)),
        from,
        to,
        gain,
        dutyMoves,
      );
    },
    addTable() {
      const size = 2 ** whole(3, 9);
      const count = pick([1, 2, 7]);
      const points = floats(-1, 1, count * (size + 4));
      for (let row = 0; row < count; row++)
        views.get(points).copyWithin(row * (size + 4) + size, row * (size + 4), row * (size + 4) + 4);
      views.get(b)[from] = pick([0, 1]);
      return adds(phases(), from, to, loops.createMorph(points, size, count - 1, b), gain, slope);
    },
    quadruple: () => [
      [wave, 1 + (frames >> 3), input, floats(-0.1, 0.1, 4 * whole(1, 30))],
      () => read(wave, 0, 4 + 4 * (frames >> 3)),
    ],
    convolve() {
      const taps = floats(-0.2, 0.2, 4 * whole(1, 24));
      return [[wave, frames, floats(-1, 1, 640), pick([1, 2, 4]), taps, gain], () => read(wave, 0, frames)];
    },
    integrateLeakily: () => [[a, from, to, between(0.9, 1), gain, between(-1, 1)], () => read(a, 0, SIZE)],
    blend: () => [[a, from, to, gain, between(-1, 1), between(-1, 1), 0.99], () => read(a, 0, SIZE)],
    scaleAndLimit: () => [[a, from, to, gain, 2.4], () => read(a, 0, SIZE)],
    findChange: () => [[b, 0.5, between(0, 1), from, to], () => []],
    countPartials: () => [[doubles(-0.4, 0.4), 20, 0.02, out, other, from, to], () => [...read(out), ...read(other)]],
    writeSincM() {
      const counts = doubles(1, 200);
      views.get(counts).set(views.get(counts).map(Math.floor));
      views.get(a)[from] = pick([0, 3]);
      return [[a, counts, b, out, from, to], () => read(out)];
    },
    writePhasors: () => [[a, out, other, from, to], () => [...read(out), ...read(other)]],
    sumSteadyState: () => [[b, frames, gain, 0.4 / frames, 0.999, 0.99, chance(0.5), out], () => read(out, 0, 2)],
    tuneWaveguide: () => [
      [doubles(-0.5, 0.5), 0.49, pick([1, 0.999]), out, other, from, to],
      () => [...read(out), ...read(other)],
    ],
  };
}

const NAMES = Object.keys(casesFor(plain, 0));

test('every loop has a case', () => {
  const loops = Object.keys(plain).filter((name) => !name.startsWith('create') && name !== 'survey');
  expect(NAMES.toSorted()).toEqual(loops.toSorted());
});

test.each(NAMES)('%s is the same in vectors', (name) => {
  for (let seed = 0; seed < RUNS; seed++) {
    const [fast, slow] = [vector, plain].map((loops) => {
      const [values, results] = casesFor(loops, seed)[name]();
      return [loops[name](...values) ?? 0, ...results()];
    });
    vector.__collect();
    expect(peak(minus(fast, slow)), `seed ${seed}`).toBeLessThanOrEqual(TOLERANCE * Math.max(1, peak(slow)));
  }
});

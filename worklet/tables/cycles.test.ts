// Custom waves from cycles of samples, and the morph between them.
import { describe, expect, test } from 'vitest';
import { createControls, createEngine, createWavetable } from '../bridge/index.ts';
import { currentCore } from '../bridge/lender.ts';
import { createRandom } from '../common/random.ts';
import { clickLevel, keyHz, minus, peak, RATE, syncedSaws } from '../testing/measure.ts';
import { on, play, settingsOf } from '../testing/perform.ts';
import { decibels } from '../testing/render.ts';
import { aliasLevel, amplitudeAt, spectrum } from './analysis/spectrum.ts';

const LENGTH = 65536 + 8192;
const cycle = (size, wave) => Float32Array.from({ length: size }, (_, i) => wave(i / size));
const sine = (k) => (phase) => Math.sin(2 * Math.PI * k * phase);
const PAIR = createWavetable({ cycles: [cycle(256, sine(1)), cycle(256, (phase) => 0.5 * sine(3)(phase))] });

function render(table, values, { rate = RATE, length = LENGTH, ...options } = {}) {
  const engine = createEngine(rate, options);
  const x = new Float32Array(length);
  engine.setWave(table);
  engine.render(createControls(values), [x], 0, length);
  engine.dispose();
  return x;
}

test.each([4, 5, 7, 256, 600, 2047, 8192])(
  'one cycle of %i samples is the wave of its coefficients, without DC',
  (size) => {
    const second = size > 4 ? 0.5 : 0;
    const wave = (phase) => 3 + 0.2 * (sine(1)(phase) + second * Math.cos(4 * Math.PI * phase));
    const tables = [{ cycles: [cycle(size, wave)] }, { real: [0, 0, second], imag: [0, 1, 0] }].map(createWavetable);
    expect(peak(minus(...tables.map((table) => render(table, {}, { length: 480 }))))).toBeLessThan(1e-5);
  },
);

test('cycles that are flat are silent', () => {
  for (const size of [256, 600])
    expect(
      peak(render(createWavetable({ cycles: [cycle(size, () => 0.7), cycle(size, () => 0)] }), {}, { length: 480 })),
    ).toBe(0);
});

test.each([
  [{ cycles: [] }, 'cycles must hold 1 to 256 cycles, but holds 0'],
  [{ cycles: [0, 1, 0, -1] }, 'cycles[0] must be an array of samples, but is 0'],
  [{ cycles: [[0, 1, 0]] }, 'cycles[0] must hold 4 to 8192 samples, but holds 3'],
  [{ cycles: [Array(4).fill(0), Array(5).fill(0)] }, 'cycles[1] must be as long as cycles[0], 4 samples, but holds 5'],
  [{ cycles: [[0, 1, Number.NaN, 0]] }, 'cycles[0][2] must be a number'],
])('bad cycles are refused: %#', (wave, message) => {
  expect(() => createWavetable(wave)).toThrow(message);
});

describe.each([{}, { oversample: '4x' }, { amplitude: 'peak' }])('with %j', (options) => {
  test.each([
    [0.25, 0.75, 0.125],
    [1, 0, 0.5],
    [7, 0, 0.5],
    [-1, 1, 0],
    [Number.NaN, 1, 0],
  ])('position %f blends in a line, and cycles keep their levels', (position, first, third) => {
    const bins = spectrum(render(PAIR, { position }, options), RATE);
    expect(amplitudeAt(bins, 440)).toBeCloseTo(first, 3);
    expect(amplitudeAt(bins, 1320)).toBeCloseTo(third, 3);
  });

  test('a sweep is the blend at each frame', () => {
    const position = Float32Array.from({ length: 4800 }, (_, i) => 0.5 - 0.4 * Math.cos(i / 100));
    const [x, first, last] = [position, 0, 1].map((position) =>
      render(PAIR, { position }, { ...options, length: 4800 }),
    );
    const ideal = first.map((value, i) => value + position[i] * (last[i] - value));
    expect(peak(minus(x, ideal).subarray(100))).toBeLessThan(1e-4);
  });
});

test('under sync, a position between two cycles is their blend, and has no DC', () => {
  const values = { frequency: 700, hardSyncFrequency: 300 };
  const [x, first, last] = [0.3, 0, 1].map((position) => render(PAIR, { ...values, position }, { length: 4800 }));
  expect(
    peak(
      minus(
        x,
        first.map((value, i) => 0.7 * value + 0.3 * last[i]),
      ),
    ),
  ).toBeLessThan(1e-5);
  expect(Math.abs(x.subarray(1600).reduce((sum, value) => sum + value) / 3200)).toBeLessThan(1e-3);
});

test('controls that were made without a position still play', () => {
  const { position, ...controls } = createControls();
  const [engine, x] = [createEngine(RATE), new Float32Array(480)];
  engine.setWave(PAIR);
  engine.render(controls, [x], 0, 480);
  expect(x).toEqual(render(PAIR, {}, { length: 480 }));
});

describe('256 raw cycles of 2,048', () => {
  const cycles = syncedSaws(256, 2048);
  const table = createWavetable({ cycles });
  const bytesOf = ({ levels }) => levels.reduce((sum, { points }) => sum + points.byteLength, 0);

  test('take at most 64 MB, and so does noise', () => {
    const random = createRandom(1);
    expect(bytesOf(table)).toBeLessThan(64e6);
    expect(bytesOf(createWavetable({ cycles: cycles.map(() => cycle(2048, random)) }))).toBeLessThan(64e6);
  });

  test('are copied once, however many engines play them', () => {
    const cores = Array.from({ length: 8 }, () => {
      createEngine(RATE).setWave(table);
      return currentCore();
    });
    expect(new Set(cores).size).toBe(1);
  });

  test.each([48000, 44100])('are clean and keep their treble on every key at %i Hz', (rate) => {
    for (let key = 21; key <= 108; key++) {
      const frequency = Math.fround(keyHz(key));
      const position = [0, 0.37, 1, 0.81][key % 4];
      expect(
        aliasLevel(spectrum(render(table, { frequency, position }, { rate }), rate), frequency),
        `key ${key}`,
      ).toBeLessThan(-110);
      const bins = spectrum(render(table, { frequency }, { rate }), rate);
      const top = Math.floor(18000 / frequency);
      const exact = Math.sin(Math.PI / 2048) / Math.sin((Math.PI * top) / 2048);
      expect(
        decibels(amplitudeAt(bins, top * frequency) / amplitudeAt(bins, frequency) / exact),
        `key ${key}`,
      ).toBeCloseTo(0, 1);
    }
  });
});

describe('in the synth', () => {
  const wave = { type: 'custom', wavetable: PAIR };

  test.each([
    ['position', { oscillator: wave }],
    ['position2', { oscillator: { level: 0 }, oscillator2: wave }],
  ])('a route to %s moves each note by itself', (to, patch) => {
    const modulation = [{ from: 'velocity', to, amount: 1 }];
    const bins = spectrum(play([on(0, 69), on(0, 60, 0.5)], { ...patch, modulation, length: LENGTH }), RATE);
    const levels = [440, 1320, keyHz(60), 3 * keyHz(60)].map((hz) => amplitudeAt(bins, hz).toFixed(3));
    expect(levels).toEqual(['0.000', '0.500', '0.250', '0.125']);
  });

  test('a new position arrives without a click, and holds', () => {
    const move = (synth) => synth.configure(settingsOf({ oscillator: { ...wave, position: 1 } }));
    const x = play([on(0, 57)], { oscillator: wave, at: { 2560: move } });
    expect(clickLevel(x.subarray(1000))).toBeLessThan(-65);
    expect(peak(x.subarray(7200))).toBeCloseTo(0.5, 3);
  });

  test("a modulator's position shapes the FM", () => {
    const fm = (oscillator2, fmIndex) =>
      play([on(0, 57)], { oscillator: { amplitude: 'peak' }, oscillator2: { ...oscillator2, level: 0 }, fmIndex });
    expect(peak(minus(fm({ ...wave, position: 1 }, 2), fm({ semitones: 12 * Math.log2(3) }, 1)))).toBeLessThan(1e-3);
  });
});

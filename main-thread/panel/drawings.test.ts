import { describe, expect, test } from 'vitest';
import { DEFAULT_PATCH, PARAMETERS } from '../../worklet/settings/patch/parameters.ts';
import { PRESETS } from '../../worklet/settings/patch/presets.ts';
import { amplitudeAt, decibels, spectrum } from '../../worklet/tables/analysis/spectrum.ts';
import { RATE } from '../../worklet/testing/measure.ts';
import { DIRECT, GATE, off, on, play } from '../../worklet/testing/perform.ts';
import { draggedValue, envelopeDrawing, filterDrawing, placeOfDb, placeOfHz } from './drawings.ts';
import { filterResponse } from './filter-response.ts';

/** A saw on A1, too quiet to saturate the ladder. */
const spectrumThrough = (filter, cutoff) =>
  spectrum(
    play([on(0, 33)], {
      oscillator: { type: 'sawtooth', level: 0.001 },
      filter,
      params: { cutoff },
      length: 49152,
    }).slice(16384),
    RATE,
  );

describe("the filter's curve", () => {
  const dry = spectrumThrough(undefined, 1000);
  const linear = ['lowpass', 'bandpass', 'highpass', 'notch'].flatMap((filter) =>
    PARAMETERS.slope.choices.flatMap((slope) => [0.3, 8].map((resonance) => ({ filter, slope, resonance }))),
  );
  const ladders = [0, 0.5, 0.95].flatMap((ladderResonance) =>
    [0, 24].map((drive) => ({ filter: 'ladder', ladderResonance, drive })),
  );

  test.each([...linear, ...ladders])("is the synth's measured response within 0.1 dB: %j", (changes) => {
    const patch = { ...DEFAULT_PATCH, ...changes };
    const { filter: type, slope, resonance: Q, ladderResonance: resonance, drive } = patch;
    const isLadder = type === 'ladder';
    for (const cutoff of [440, 11000]) {
      const wet = spectrumThrough(isLadder ? { type, resonance, drive } : { type, slope: Number(slope), Q }, cutoff);
      const response = filterResponse(patch, cutoff, RATE);
      for (let hz = 55; hz < (isLadder ? 16000 : 20000); hz += 55) {
        const measured = decibels(amplitudeAt(wet, hz) / amplitudeAt(dry, hz));
        expect(Math.abs(Math.max(-40, measured) - Math.max(-40, response(hz))), `${hz} of ${cutoff}`).toBeLessThan(0.1);
      }
    }
  });

  test('reaches the top of a sharp peak, where Shift and the envelope have put it', () => {
    const patch = { ...DEFAULT_PATCH, filter: 'lowpass', resonance: 30, cutoff: 333, cutoffShift: 1, octaves: -2 };
    const { line, dashed } = filterDrawing(patch, RATE);
    const topOf = (points) => points.reduce((top, point) => (point[1] > top[1] ? point : top));
    const peakAt = (hz) => [placeOfHz(hz), placeOfDb(decibels(30))].map((place) => expect.closeTo(place, 3));
    expect([topOf(line), topOf(dashed)]).toEqual([peakAt(666), peakAt(166.5)]);
  });

  test.each([8000, 44100, 192000])('has no NaN at the ends of the knobs, at %i Hz', (rate) => {
    for (const filter of PARAMETERS.filter.choices)
      for (const [cutoff, octaves, ladderResonance] of [
        [20, -8, 0],
        [20000, 8, 1],
        [1000, 1, 1.2],
      ]) {
        const { line, dashed } = filterDrawing({ ...DEFAULT_PATCH, filter, cutoff, octaves, ladderResonance }, rate);
        expect([...line, ...dashed].flat().filter(Number.isNaN)).toEqual([]);
      }
  });
});

test("an envelope's line is the level that the synth plays", () => {
  const envelope = { ...GATE, attack: 0.05, decay: 0.2, sustain: 0.4, release: 0.3 };
  const played = play([on(0, 60), off(0.5 * RATE, 60)], { ...DIRECT, envelope, length: RATE });
  const { line, dashed, handles } = envelopeDrawing({ ...DEFAULT_PATCH, ...envelope }, 'Amp envelope');
  const places = [0, handles[0].x.at, handles[1].x.at, dashed[0][0], handles[2].x.at + 1e-9];
  const seconds = [0, 0.05, 0.25, 0.5, 0.8];
  for (const [x, y] of line) {
    const i = places.findLastIndex((place) => place <= x);
    const time = seconds[i] + ((seconds[i + 1] - seconds[i]) * (x - places[i])) / (places[i + 1] - places[i]);
    expect(played[Math.round(time * RATE)], `${time} s`).toBeCloseTo(y, 2);
  }
});

test('in every preset, a handle goes as far as it is dragged, and stops at the ends of its range', () => {
  const draws = [(patch) => filterDrawing(patch, RATE), (patch) => envelopeDrawing(patch, 'Filter envelope')];
  for (const preset of Object.values(PRESETS).flatMap(Object.values))
    for (const draw of draws) {
      const patch = { ...preset, cutoffShift: -0.5 };
      const axesOf = (own) => draw(own).handles.flatMap(({ x, y }) => [x, y]);
      for (const [i, axis] of axesOf(patch).entries()) {
        if (!axis.id) continue;
        const moved = axesOf({ ...patch, [axis.id]: draggedValue(axis, 0.02) })[i];
        expect(moved.at - axis.at, axis.id).toBeCloseTo(0.02, 2);
        expect(draggedValue(axis, -9)).toBeGreaterThanOrEqual(PARAMETERS[axis.id].min);
        expect(draggedValue(axis, 9)).toBeLessThanOrEqual(PARAMETERS[axis.id].max);
      }
    }
});

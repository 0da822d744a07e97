// Every setting that can change under a sounding note: no change clicks, and each arrives.
import { describe, expect, test, vi } from 'vitest';
import { currentCore } from '../../bridge/lender.ts';
import { createWavetable } from '../../tables/wavetable.ts';
import { clickLevel, minus, peak, RATE, rms } from '../../testing/measure.ts';
import { GATE, midi, on, playSides, settingsOf } from '../../testing/perform.ts';
import { ALL_SOUND_OFF } from './notes/events.ts';

const [FIRST, SECOND] = [2560, 15360];
const custom = (...imag) => ({ type: 'custom', wavetable: createWavetable({ imag: [0, ...imag] }) });
const osc = (oscillator) => ({ oscillator });
const lfo = (to, amount, options?) => ({
  lfos: [{ frequency: 3, ...options }],
  modulation: [{ from: 'lfo1', to, amount }],
});
/** Makes an edged wave smooth enough for a click to show. */
const DARK = { filter: { slope: 24 } };

const TIMBRES = {
  phase: [{}, { phase: 0.5 }],
  count: [{}, { unison: { count: 4 } }],
  spread: [{ unison: { count: 2, spread: 0 } }, { unison: { count: 2, spread: 150 } }],
  width: [{ unison: { count: 3 } }, { unison: { count: 3, width: 0.1 } }],
  'full width': [{ unison: { count: 3, width: 1 } }, { unison: { count: 3, width: 0.98 } }],
  level: [{}, { level: 0.1 }],
};
const CHANGES = {
  wave: [osc(custom(1)), osc(custom(-1, 1))],
  'wave to sine': [osc(custom(-1)), {}],
  'edged wave': [
    { ...DARK, ...osc({ type: 'sawtooth' }) },
    { ...DARK, ...osc({ type: 'square' }) },
  ],
  engine: [{}, osc({ engine: 'waveguide' })],
  'second oscillator': [{}, { oscillator2: { semitones: 7 } }],
  semitones: [{ oscillator2: {} }, { oscillator2: { semitones: 19 } }],
  sub: [{}, { sub: { type: 'sine' } }],
  "sub's octave": [{ sub: { type: 'sine' } }, { sub: { type: 'sine', octaves: 2 } }],
  FM: [{ oscillator2: { level: 0 } }, { oscillator2: { level: 0 }, fmIndex: 2 }],
  'FM index': [
    { oscillator2: { level: 0 }, fmIndex: 0.1 },
    { oscillator2: { level: 0 }, fmIndex: 4 },
  ],
  modulator: [
    { oscillator2: { level: 0 }, fmIndex: 1 },
    { oscillator2: { level: 0, ...custom(0, 1) }, fmIndex: 1 },
  ],
  filter: [{}, { filter: { type: 'highpass' } }],
  'filter type': [{ filter: { Q: 4 } }, { filter: { type: 'notch', Q: 4 } }],
  slope: [{ filter: { type: 'highpass' } }, { filter: { type: 'highpass', slope: 48 } }],
  Q: [{ filter: { type: 'bandpass', Q: 30 } }, { filter: { type: 'bandpass', Q: 0.1 } }],
  octaves: [{ filter: { type: 'highpass' } }, { filter: { type: 'highpass', octaves: -4, keyTracking: 2 } }],
  sustain: [{}, { envelope: { ...GATE, sustain: 0.1 } }],
  route: [{}, lfo('gain', 0.9, { frequency: 0, type: 'square' })],
  'route to pan': [{}, lfo('pan', 1, { frequency: 0, type: 'square' })],
  'route to pitch': [{}, lfo('pitch', 12, { frequency: 0, type: 'square' })],
  'LFO type': [lfo('gain', 0.5, { frequency: 0 }), lfo('gain', 0.5, { frequency: 0, type: 'square' })],
};
for (const [name, pair] of Object.entries(TIMBRES)) {
  for (const base of [{}, { engine: 'waveguide' }, { oversample: '2x' }])
    CHANGES[`${name} of ${JSON.stringify(base)}`] = pair.map((timbre) => osc({ ...base, ...timbre }));
}

const patchOf = (options) => ({ oscillator: {}, maxPolyphony: 1, ...options });
const held = (options, more) =>
  playSides([on(0, 57)], { ...patchOf(options), params: { cutoff: 250 }, outputs: 2, length: 28800, ...more });
const change = (options) => (synth) => synth.configure(settingsOf(patchOf(options)));

describe.each(Object.entries(CHANGES))('%s', (_, [before, after]) => {
  test('changes and changes back without a click', () => {
    for (const side of held(before, { at: { [FIRST]: change(after), [SECOND]: change(before) } }))
      expect(clickLevel(side.subarray(1000))).toBeLessThan(-65);
  });

  test('arrives, and the second time takes no memory', () => {
    // The bridge keeps each design and table that it makes, and counts what new oscillators replace as litter.
    const spies = ['keep', 'addLitter'].map((name) => vi.spyOn(currentCore(), name));
    const changeAgain = (synth) => {
      for (const spy of spies) spy.mockClear();
      change(after)(synth);
      for (const spy of spies) expect(spy).not.toHaveBeenCalled();
    };
    const [changed] = held(before, {
      at: { 128: change(after), 3200: change(before), 6400: changeAgain },
      length: 1.5 * RATE,
    });
    vi.restoreAllMocks();
    const [fresh] = held(after, { length: 1.5 * RATE });
    const [level, wanted] = [changed, fresh].map((x) => rms(x.subarray(RATE / 2)));
    expect(Math.abs(level - wanted)).toBeLessThan(0.1 * wanted + 1e-3);
  });
});

test('a change that is made at every block does not click', () => {
  const waves = [custom(1), custom(-1), {}];
  const at = Array.from({ length: 150 }, (_, i) => {
    const oscillator = { ...waves[i % 3], phase: i / 7, unison: { count: 1 + (i % 4), width: (i % 5) / 4 } };
    return [128 * i + 1280, change({ oscillator, filter: i % 11 < 6 ? { slope: 12 << (i % 3) } : null })];
  });
  expect(clickLevel(held({}, { at: Object.fromEntries(at) })[1].subarray(1000))).toBeLessThan(-65);
});

test.each([
  ['detune', 0, 1200, {}],
  ['cutoff', 2000, 60, { filter: { type: 'highpass' } }],
  ['duty', 0.5, 0.1, { ...DARK, oscillator: { type: 'triangle' } }],
])('a jump of %s is eased if it was set, and otherwise exact', (name, before, after, options) => {
  const params = { [name]: (seconds) => (seconds * RATE < FIRST - 0.5 ? before : after) };
  const [eased] = held(options, { params, at: { [FIRST]: (synth) => synth.expectJumps() } });
  const [exact] = held(options, { params });
  expect(clickLevel(eased.subarray(1000))).toBeLessThan(-65);
  const [still] = held(options, { params: { [name]: before } });
  const [slow, fast] = [eased, exact].map((x) => rms(minus(x, still).subarray(0, FIRST + 100)));
  expect(slow).toBeLessThan(fast / 4);
  expect(rms(eased.subarray(9600))).toBeCloseTo(rms(exact.subarray(9600)), 2);
  // Browsers may begin the value at the block's second frame.
  const late = { [name]: (seconds) => params[name](seconds - 1 / RATE) };
  const [rounded] = held(options, { params: late, at: { [FIRST]: (synth) => synth.expectJumps() } });
  expect(peak(minus(rounded, eased))).toBeLessThan(1e-6);
});

test('the wheel does not click, and allSoundOff is silent in 6 ms without one', () => {
  const modulation = [{ from: 'wheel', to: 'gain', amount: -1 }];
  const events = [on(0, 57), midi(2450, 0xb0, 1, 100), midi(4000, 0xb0, 1, 0), [6054, ALL_SOUND_OFF, 0, 0]];
  const [x] = playSides(events, patchOf({ modulation, envelope: { ...GATE, release: 20 } }));
  expect(clickLevel(x.subarray(1000))).toBeLessThan(-65);
  expect(peak(x.subarray(6054 + 288))).toBeLessThan(1e-12);
});

describe.each([FIRST, FIRST + 128, FIRST + 256])('sync that comes on at a ratio of 1, at frame %i', (frame) => {
  const hardSyncRatio = (seconds) => Number(seconds * RATE > frame + 49.5);
  const expectInPhase = ([synced], [free], bar) => {
    expect(clickLevel(synced.subarray(1000))).toBeLessThan(bar);
    // What differs is the DC remover's start.
    expect(peak(minus(synced, free))).toBeLessThan(0.1);
  };

  test.each([
    ['a sine', {}, -65],
    ['unison', osc({ unison: { count: 3, spread: 30 } }), -65],
    ['a dark saw', { ...DARK, ...osc({ type: 'sawtooth' }) }, -65],
    ['an oversampled sine', osc({ oversample: '2x' }), -65],
  ])('leaves %s in its phase', (_, options, bar) => {
    expectInPhase(held(options, { params: { cutoff: 250, hardSyncRatio } }), held(options), bar);
  });

  test('leaves the second oscillator in its phase, and so does its end', () => {
    const [off, on] = [0, 1].map((ratio) => ({ ...osc({ level: 0 }), oscillator2: { hardSyncRatio: ratio } }));
    expectInPhase(held(off, { at: { [frame]: change(on), [SECOND]: change(off) } }), held(off), -65);
  });
});

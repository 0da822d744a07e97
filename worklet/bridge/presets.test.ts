// The presets, on the player that the plugin has.
import { expect, test } from 'vitest';
import { ENGINE_NAMES } from '../settings/engine-table.ts';
import { restorePatch, storePatch } from '../settings/patch/format.ts';
import { formulaWave } from '../settings/patch/formulas.ts';
import { DEFAULT_PATCH, DIALS, INDEX, numbersOf, PARAMETER_IDS, PARAMETERS } from '../settings/patch/parameters.ts';
import fixture from '../settings/patch/patch-v1.fixture.json';
import { PositionFollower } from '../settings/patch/position-follower.ts';
import { NEW_PATCH, PRESETS, presetNamed } from '../settings/patch/presets.ts';
import { nameOfPreset, PROGRAM_NAMES, withSetupOf } from '../settings/patch/programs.ts';
import { amplitudeAt, spectrum } from '../tables/analysis/spectrum.ts';
import { createWavetable } from '../tables/wavetable.ts';
import { clickLevel, keyHz, minus, peak, RATE, rms } from '../testing/measure.ts';
import { midi, send } from '../testing/perform.ts';
import { decibels } from '../testing/render.ts';
import { currentCore } from './lender.ts';
import { PatchPlayer } from './patch-player.ts';

const ALL = Object.values(PRESETS).flatMap(Object.entries);
const SCALE = { name: 'fifths.scl', cents: [350, 700] };
const TABLES = PARAMETERS.wavetable.choices.map((name) =>
  name === 'file' ? undefined : createWavetable(formulaWave(name)),
);

/** `steps` of automation are a frame, an id and a value, and `programs` a frame and a number. */
function play(
  patch,
  notes,
  {
    seconds = 2,
    steps = [],
    messages = [],
    programs = [],
    transports = [],
    stopFrame = -1,
    shelf = (choice) => TABLES[choice],
  } = {},
) {
  let at = 0;
  const player = new PatchPlayer(currentCore(), RATE, numbersOf(patch));
  player.shelf = (choice) => shelf(choice, at);
  const sides = [0, 1].map(() => new Float32Array(seconds * RATE));
  player.setScale(patch.scale?.cents);
  for (const [frame, data] of transports) player.followTransport(frame, data, 0);
  send(player.synth, [...notes.map((note) => midi(0, 0x90, note, 127)), ...messages]);
  for (const [frame, id, value] of steps) player.automate(frame, INDEX[id], value);
  for (const [frame, program] of programs) player.choose(frame, program, 0);
  for (; at < seconds * RATE; at += 128) {
    if (at === stopFrame) player.stop();
    player.render(sides.map((side) => side.subarray(at, at + 128)));
  }
  player.synth.end();
  return sides;
}

/** The level of the loudest 400 ms, over both sides. */
function loudness(patch) {
  const sides = [48, 60, 72].flatMap((note) => play(patch, [note]));
  const levelAt = (tenths) => rms(sides.map((side) => rms(side.subarray(4800 * tenths, 4800 * (tenths + 4)))));
  return decibels(Math.max(...Array.from({ length: 17 }, (_, i) => levelAt(i))));
}

test('the presets fill nine groups, and use every engine, every table, the string, FM, sync and timbre', () => {
  const patches = ALL.map(([, patch]) => patch);
  expect(Object.keys(PRESETS)).toEqual([
    'Bass',
    'Lead',
    'Pad',
    'Keys',
    'Pluck',
    'Bell',
    'Effect',
    'Wavetable',
    'Analog',
  ]);
  const tables = patches.flatMap(({ type, wavetable }) => (type === 'wavetable' ? wavetable : []));
  expect(['file', ...tables]).toEqual(PARAMETERS.wavetable.choices);
  expect(new Set(ALL.map(([name]) => name)).size).toBeGreaterThanOrEqual(24);
  expect(new Set(patches.map(({ engine }) => engine))).toEqual(new Set(ENGINE_NAMES));
  for (const id of ['stringDecay', 'fmIndex', 'syncRatio'])
    expect(
      patches.some((patch) => patch[id] !== DEFAULT_PATCH[id]),
      id,
    ).toBe(true);
  expect(patches.some(({ route1From }) => route1From === 'timbre')).toBe(true);
  for (const patch of patches) expect(restorePatch(storePatch(patch))).toEqual(patch);
});

test.each(ALL)('%s is as loud as the others, and does not clip on six notes', (_, patch) => {
  expect(Math.abs(loudness(patch) - loudness(DEFAULT_PATCH))).toBeLessThan(1.5);
  for (const chord of [
    [48, 55, 60, 64, 67, 72],
    [36, 43, 52, 58, 62, 65],
  ])
    expect(Math.max(...play(patch, chord).map(peak))).toBeLessThan(1);
});

const WHEEL = midi(0, 0xb0, 1, 127);
const PRESSURE = midi(0, 0xd0, 127);
/** How much some messages change a note, as a share of its level. */
function changeBy(patch, messages) {
  const [[plain], [moved]] = [[], messages].map((each) => play(patch, [57], { seconds: 0.8, messages: each }));
  return rms(minus(moved, plain)) / rms(plain);
}

test.each(ALL)('%s answers the wheel and pressure, and both together raise its peak by under 6 dB', (_, patch) => {
  for (const message of [WHEEL, PRESSURE]) expect(changeBy(patch, [message])).toBeGreaterThan(0.1);
  const peakWith = (messages) => Math.max(...play(patch, [48, 60, 67], { seconds: 1, messages }).map(peak));
  expect(decibels(peakWith([WHEEL, PRESSURE]) / peakWith([]))).toBeLessThan(6);
});

test('a new instance is the defaults with a wheel and pressure, which a stored patch without them does not get', () => {
  expect(play(NEW_PATCH, [57], { seconds: 0.2 })).toEqual(play(DEFAULT_PATCH, [57], { seconds: 0.2 }));
  for (const stored of [fixture.edited, { parameters: { filter: 'lowpass' } }])
    expect(changeBy(restorePatch(stored), [WHEEL, PRESSURE])).toBe(0);
});

test('the shift moves the cutoff by octaves, within its range', () => {
  const sound = (changes) => play({ ...DEFAULT_PATCH, filter: 'lowpass', ...changes }, [45], { seconds: 0.1 });
  expect(sound({ cutoff: 500, cutoffShift: 2 })).toEqual(sound({ cutoff: 2000 }));
  expect(sound({ cutoff: 500, cutoffShift: 8 })).toEqual(sound({ cutoff: 20000 }));
});

test('the output sets the level of a driven or a singing ladder, and leaves its tone', () => {
  for (const name of ['Driven lead', 'Singing ladder']) {
    const [[loud], [soft]] = [0, -20].map((output) => play({ ...presetNamed(name), output }, [57], { seconds: 0.2 }));
    expect(
      peak(
        minus(
          loud,
          soft.map((value) => 10 * value),
        ),
      ) / peak(loud),
    ).toBeLessThan(1e-6);
  }
});

test('the programs keep their numbers', () =>
  expect(PROGRAM_NAMES.slice(0, 37).join()).toBe(
    'Ladder bass,Rubber bass,Acid bass,FM bass,Pure saw,Sync lead,Supersaw,Soft flute,MPE lead,PWM strings,Warm pad,' +
      'Phase pad,MPE choir,Tine piano,Drawbars,Clavinet,Poly brass,Nylon string,Steel string,Trance pluck,Marimba,' +
      'Glass bell,Tubular bell,Music box,Wind,Computer,Laser,' +
      'Blooming pad,Folded bass,Talking lead,Resonant keys,Metal mallet,' +
      'Driven lead,Singing ladder,Living saws,Wobble bass,Pulsing pad',
  ));

test.each(PROGRAM_NAMES)("a program change to %s keeps the player's setup", (name) => {
  const mine = { ...NEW_PATCH, count: 2, mpe: 'on', bendRange: 12, tempo: 97, scale: SCALE, scaleRoot: 55 };
  const chosen = withSetupOf(mine, presetNamed(name));
  expect([chosen.mpe, chosen.bendRange, nameOfPreset(chosen)]).toEqual(['on', 12, name]);
  expect([chosen.tempo, chosen.scale, chosen.scaleRoot]).toEqual([97, SCALE, 55]);
  const messages = [midi(0, 0xe0, 0, 96), midi(0, 0xe1, 0, 60), midi(4800, 0x91, 57, 100)];
  const programs = [
    [0, PROGRAM_NAMES.indexOf(name)],
    [300, 127],
  ];
  const [[x], [y]] = [
    play(mine, [], { seconds: 0.3, messages, programs }),
    play(chosen, [], { seconds: 0.3, messages }),
  ];
  expect(rms(minus(x, y)) / rms(y)).toBeLessThan(0.01);
});

const on = (frame, note = 69) => midi(frame, 0x90, note, 100);
const off = (frame, note = 69) => midi(frame, 0x80, note);
const control = (frame, number, value) => midi(frame, 0xb0, number, value);
const [STOP, LATER] = [6400, 16000];

test.each([
  ['releases a note whose note-off waits', [on(0)], [off(LATER)], [off(STOP)]],
  ['releases a note that was to be repeated', [on(0)], [on(LATER), off(LATER), off(LATER + 900)], [off(STOP)]],
  ['releases a note that was to end with all others', [on(0)], [control(LATER, 123, 0)], [off(STOP)]],
  ['leaves a live key, though its pitch was to be played', [on(0)], [on(LATER), off(LATER + 900)], []],
  ['leaves a live key beside a sequenced note', [on(0), on(0, 60)], [off(LATER, 60)], [off(STOP, 60)]],
  ['lifts the pedal', [control(0, 64, 127), on(0), off(99)], [control(LATER, 64, 0)], [control(STOP, 64, 0)]],
  ['leaves a live pedal', [control(0, 64, 127), on(0)], [off(LATER)], []],
  [
    'returns the wheels and the pressure',
    [on(0), WHEEL, PRESSURE, midi(0, 0xe0, 0, 0)],
    [midi(LATER, 0xe0, 0, 30), midi(LATER + 1, 0xe0, 0, 64), control(LATER, 1, 0), midi(LATER, 0xd0, 0)],
    [midi(STOP, 0xe0, 0, 64), control(STOP, 1, 0), midi(STOP, 0xd0, 0)],
  ],
  ['leaves a wheel that was only to move on', [on(0), WHEEL], [control(LATER, 1, 40)], []],
])('Stop %s', (_, before, waiting, instead) => {
  const dropped = { steps: [[LATER, 'level', 0]], programs: [[LATER, 0]], stopFrame: STOP };
  const [x] = play(NEW_PATCH, [], { seconds: 0.5, messages: [...before, ...waiting], ...dropped });
  const [y] = play(NEW_PATCH, [], { seconds: 0.5, messages: [...before, ...instead] });
  expect(rms(minus(x, y)) / rms(y)).toBeLessThan(1e-5);
});

test('automation begins at its frame, in any order, and its steps do not click', () => {
  const sine = { ...DEFAULT_PATCH, type: 'sine' };
  const [still] = play(sine, [57], { seconds: 1 });
  const steps = [
    [30000, 'level', 0],
    [20001, 'output', 0],
    [25000, 'engine', ENGINE_NAMES.indexOf('waveguide')],
  ];
  const [moved] = play(sine, [57], { seconds: 1, steps });
  expect(minus(moved, still).findIndex((value) => Math.abs(value) > 1e-6)).toBeOneOf([20001, 20002]);
  expect(clickLevel(moved.subarray(10000))).toBeLessThan(-65);
  expect(peak(moved.subarray(31000))).toBe(0);
});

test('the bend range is a parameter', () => {
  const [x] = play({ ...DEFAULT_PATCH, type: 'sine', bendRange: 12 }, [69], {
    seconds: 0.4,
    messages: [midi(0, 0xe0, 0, 0)],
  });
  expect(amplitudeAt(spectrum(x, RATE), keyHz(57))).toBeGreaterThan(0.05);
});

test('every parameter may leap between its ends under a note', () => {
  const rich = {
    ...DEFAULT_PATCH,
    type2: 'square',
    filter: 'lowpass',
    polyphony: 2,
    route1From: 'lfo2',
    route1Amount: 0.5,
  };
  for (const engine of ['blit', 'delay-loop']) {
    const steps = PARAMETER_IDS.flatMap((id, i) =>
      [DIALS[i].max, DIALS[i].min, numbersOf({ ...rich, engine })[i]].map((value, k) => [600 * i + 200 * k, id, value]),
    );
    const [x] = play({ ...rich, engine }, [60], { seconds: 2, steps });
    expect(peak(x)).toBeLessThan(8);
    expect(rms(x.subarray(-4800))).toBeGreaterThan(0.01);
  }
});

test('the keys play the scale, from a root that may move', () => {
  const patch = { ...DEFAULT_PATCH, type: 'sine', scale: SCALE };
  for (const [root, pitch] of [
    [60, 60 + 7 + 3.5],
    [65, 65 - 7],
  ]) {
    const [x] = play(patch, [63], { seconds: 0.4, steps: [[0, 'scaleRoot', root]] });
    expect(amplitudeAt(spectrum(x, RATE), keyHz(pitch))).toBeGreaterThan(0.09);
  }
});

/** A bar lasts 1.2 s. */
const WALTZ = {
  currentBar: 5,
  currentBarStarted: -0.3,
  tempo: 150,
  timeSigNumerator: 6,
  timeSigDenominator: 8,
  playing: true,
};
/** Its level leaps up at the start of each cycle. */
const GATED = { ...DEFAULT_PATCH, type: 'sine', sustain: 1, lfo2Type: 'square', lfo2Beats: '1 bar' };
Object.assign(GATED, { route1From: 'lfo2', route1To: 'level', route1Amount: 0.9 });

/** The times at which the gate is half open on its way up, to 10 ms. */
function openings(patch, options) {
  const [x] = play(patch, [105], { seconds: 2.5, ...options });
  const levels = Array.from({ length: 2500 }, (_, ms) => peak(x.subarray(48 * ms, 48 * (ms + 1))));
  const half = peak(x) / 2;
  return levels.flatMap((level, ms) =>
    ms > 20 && level > half && levels[ms - 1] <= half ? Math.round(ms / 10) / 100 : [],
  );
}

test.each([
  ['its own tempo without a host', [], [2]],
  ["the host's bar lines", [[0, WALTZ]], [0.9, 2.1]],
  ['the bar lines when it is told late', [[4801.5, WALTZ]], [0.9, 2.1]],
  ['a count-in', [[0, { ...WALTZ, currentBar: 0, currentBarStarted: 0.4 }]], [0.4, 1.6]],
  ["a stopped host's tempo alone", [[0, { ...WALTZ, playing: false }]], [1.2, 2.4]],
  [
    'a change of tempo and signature at its time',
    [
      [
        43200,
        { ...WALTZ, currentBar: 6, currentBarStarted: 0.9, tempo: 240, timeSigNumerator: 2, timeSigDenominator: 4 },
      ],
      [0, WALTZ],
    ],
    [0.9, 1.4, 1.9, 2.4],
  ],
  [
    'its own tempo when the host makes no sense',
    [[0, { tempo: Number.NaN, timeSigDenominator: 0, playing: true }]],
    [2],
  ],
])('a free LFO follows %s', (_, transports, expected) => expect(openings(GATED, { transports })).toEqual(expected));

test('a length that is chosen while the host plays falls on the bar, whatever the tempo knob says', () => {
  const steps = [
    [2400, 'lfo2Beats', PARAMETERS.lfo2Beats.choices.indexOf('1 bar')],
    [9000, 'tempo', 33],
  ];
  expect(openings({ ...GATED, lfo2Beats: 'off' }, { steps, transports: [[0, WALTZ]] })).toEqual([0.9, 2.1]);
});

test('a host that tells its place in every block changes nothing', () => {
  const transports = Array.from({ length: 375 }, (_, i) => [128 * i, WALTZ]);
  const [[x], [y]] = [transports, [[0, WALTZ]]].map((each) => play(GATED, [69], { seconds: 1, transports: each }));
  expect(peak(minus(x, y))).toBeLessThan(1e-6);
});

/** The first partial, and then the second. */
const OCTAVE = createWavetable({
  cycles: [1, 2].map((k) => Array.from({ length: 16 }, (_, i) => Math.sin((k * Math.PI * i) / 8))),
});

/** The second partial's share of A5 around a frame, which on that table is the position. */
function positionAt(x, frame) {
  const around = spectrum(x.subarray(frame - 1024, frame + 1024), RATE);
  const [first, second] = [880, 1760].map((hz) => amplitudeAt(around, hz));
  return second / (first + second);
}

test('a note keeps its wave until a table that automation chose is there', () => {
  const sine = { ...DEFAULT_PATCH, type: 'sine', position: 1, sustain: 1 };
  const steps = [[4800, 'type', PARAMETERS.type.choices.indexOf('wavetable')]];
  const [still] = play(sine, [81], { seconds: 0.8 });
  const [x] = play(sine, [81], { seconds: 0.8, steps, shelf: (_, frame) => (frame < 19200 ? undefined : OCTAVE) });
  expect(peak(minus(x, still).subarray(0, 19200))).toBeLessThan(1e-6);
  expect(positionAt(x, 24000)).toBeCloseTo(1, 3);
  expect(clickLevel(x.subarray(4000))).toBeLessThan(-60);
});

test.each([
  { route1From: 'lfo2', lfo2Rate: 1.3 },
  { route1From: 'lfo1', rate: 0.9, lfoType: 'triangle', lfoRetrigger: 'on', lfoDelay: 0.2 },
  { route1From: 'envelope', route1Via: 'velocity', attack: 0.4, decay: 1, sustain: 0.3, release: 2 },
  { route1From: 'filterEnvelope', filter: 'highpass', cutoff: 20, filterDecay: 2, filterRelease: 3 },
  { route1From: 'lfo2', lfo2Beats: '1 bar', lfo2Phase: 0.3, tempo: 200 },
  { route1From: 'lfo2', lfo2Beats: '1 bar', transport: WALTZ },
  { route1From: 'key', route1Via: 'wheel', route1Amount: -0.2 },
])('the position that a panel draws is the one that sounds, with %j', (changes) => {
  const patch = { ...DEFAULT_PATCH, type: 'wavetable', position: 0.4, release: 3 };
  Object.assign(patch, { route1To: 'position', route1Amount: 0.5 }, changes);
  const follower = new PositionFollower(0);
  follower.setPatch(patch, 0);
  const transports = changes.transport ? [[0, changes.transport]] : [];
  for (const [, data] of transports) follower.setTransport(data, 0);
  const score = [
    [0, 0xb0, 1, 80],
    [48000, 0x80, 81, 0],
    [9600, 0x90, 81, 100],
  ];
  for (const [frame, ...bytes] of score) follower.add(bytes, frame / RATE);
  const [x] = play(patch, [], {
    seconds: 1.6,
    messages: score.map((each) => midi(...each)),
    shelf: () => OCTAVE,
    transports,
  });
  expect(follower.positionsAt(0.1)[0]).toBe(0.4);
  for (const frame of [14400, 24000, 36000, 55000, 70000])
    expect(Math.abs(follower.positionsAt(frame / RATE)[0] - positionAt(x, frame))).toBeLessThan(0.02);
});

// The plugin in every browser. `plugin.spec.js` has it in a whole host.
import Plugin from 'blitloop/wam';
import { assert } from 'chai';
import { storeTableFile } from '../../worklet/settings/patch/table-file.ts';
import { amplitudeAt, spectrum } from '../../worklet/tables/analysis/spectrum.ts';
import { minus, peak, RATE } from '../../worklet/testing/measure.ts';
import { live, samplesOf, suite, until } from '../support/suite.js';

const test = suite('plugin');
const midi = (time, ...bytes) => ({ type: 'wam-midi', time, data: { bytes } });

async function nodeIn(context, state) {
  // It needs a page to be imported.
  const { initializeWamHost } = await import('@webaudiomodules/sdk');
  const [groupId] = await initializeWamHost(context);
  return (await Plugin.createInstance(groupId, context, state)).audioNode;
}

test('an export that starts at once has its state, its notes and its automation', async () => {
  const context = new OfflineAudioContext(1, RATE / 2, RATE);
  const node = await nodeIn(context, { parameters: { type: 'sine', sustain: 1, output: 0 } });
  node.connect(context.destination);
  node.scheduleEvents({ type: 'wam-automation', time: 0.25, data: { id: 'level', value: 0.5, normalized: true } });
  node.scheduleEvents(midi(0.01, 0x90, 69, 127), midi(0, 0xf8), { type: 'wam-midi', data: {} }, { type: 'other' });
  const x = await samplesOf(context);
  assert.equal(
    x.findIndex((value) => Math.abs(value) > 1e-9),
    481,
  );
  assert.closeTo(peak(x), 0.25, 1e-3);
  assert.closeTo(peak(x.subarray(0.3 * RATE)), 0.125, 1e-3);
});

test('live, it tells of what it has played, and clearEvents plays a waiting note-off at once', () =>
  live(async ({ context, tap, read }) => {
    const node = await nodeIn(context);
    const played = [];
    node.addEventListener('wam-midi', ({ detail }) => played.push(detail.data.bytes));
    node.connect(tap);
    node.scheduleEvents(midi(undefined, 0x90, 60, 100));
    await until(() => peak(read()) > 0.05);
    const soon = context.currentTime + 600;
    node.scheduleEvents(midi(soon, 0x90, 72, 100), midi(soon, 0x80, 60, 0));
    node.clearEvents();
    await until(() => peak(read()) === 0 && played.length > 1);
    assert.deepEqual(played, [
      [0x90, 60, 100],
      [0x80, 60, 0],
    ]);
    node.destroy();
  }));

test('each event reaches its listeners at its time, with its own type and bytes', async () => {
  const context = new OfflineAudioContext(1, RATE / 2, RATE);
  const node = await nodeIn(context);
  const events = [
    midi(0.125, 0xd0, 5),
    { type: 'wam-transport', time: 0.25, data: { tempo: 90 } },
    { type: 'wam-mpe', time: 0.25, data: { bytes: [0x91, 60, 100] } },
    midi(0.3125, 0xf8),
    midi(0.3125, 0xc3, 100),
    midi(0.375, 0xf0, 0x7d, 1, 2, 0xf7),
    { type: 'wam-sysex', time: 0.4375, data: { bytes: Uint8Array.of(0xf0, 0x7d, 0xf7) } },
  ];
  const heard = [];
  for (const type of new Set(events.map((event) => event.type)))
    node.addEventListener(type, ({ detail }) => heard.push(detail));
  node.connect(context.destination);
  node.scheduleEvents({ type: 'wam-transport', time: 9, data: { tempo: 60 } }, events.at(-1), ...events.slice(0, -1));
  await samplesOf(context);
  await until(() => heard.length >= events.length);
  assert.deepEqual(heard, events);
});

test('a program change chooses a preset in the state too, and keeps MPE and the bend range', async () => {
  const context = new OfflineAudioContext(1, RATE / 4, RATE);
  const node = await nodeIn(context, { parameters: { mpe: 'on', bendRange: 7, type: 'sine' } });
  let heard = 0;
  node.addEventListener('wam-midi', () => heard++);
  node.connect(context.destination);
  node.scheduleEvents(midi(0.1, 0xc0, 6), { type: 'wam-automation', time: 0.1, data: { id: 'cutoff', value: 99 } });
  await samplesOf(context);
  await until(() => heard > 0);
  const expected = { type: 'sawtooth', count: 7, cutoff: 99, mpe: 'on', bendRange: 7 };
  assert.include((await node.getState()).parameters, expected);
});

test('a new instance has a wheel, and a stored patch only its own', async () => {
  const nodes = [undefined, { parameters: {} }].map((state) => nodeIn(new OfflineAudioContext(1, 128, RATE), state));
  const states = await Promise.all(nodes.map(async (node) => (await node).getState()));
  assert.deepEqual(
    states.map(({ parameters }) => parameters.wheelVibrato),
    [50, 0],
  );
});

test('of automation and a value that is set, the later call wins, in the sound and in the state', () =>
  live(async ({ context, tap, read }) => {
    const node = await nodeIn(context, { parameters: { type: 'sine', sustain: 1, output: 0 } });
    let reports = 0;
    node.addEventListener('wam-automation', () => reports++);
    node.connect(tap);
    node.scheduleEvents(midi(undefined, 0x90, 69, 127));
    for (const [i, value] of [0.5, 0.2].entries()) {
      node.scheduleEvents({ type: 'wam-automation', data: { id: 'level', value: 0 } });
      // The second time, the report is on its way already.
      for (const end = performance.now() + 100 * i; performance.now() < end; );
      await node.setParameterValues({ level: { id: 'level', value } });
      await until(() => reports > i && Math.abs(peak(read()) - value / 4) < 1e-3);
      await node.setState(null);
      assert.equal((await node.getState()).parameters.level, value);
    }
    node.destroy();
  }));

test('System Reset and General MIDI On end its notes, and each reaches its listeners once', async () => {
  const generalMidiOn = { type: 'wam-sysex', time: 0.25, data: { bytes: Uint8Array.of(0xf0, 0x7e, 0x7f, 9, 1, 0xf7) } };
  for (const reset of [midi(0.25, 0xff), generalMidiOn]) {
    const context = new OfflineAudioContext(1, RATE / 2, RATE);
    const node = await nodeIn(context, { parameters: { type: 'sine', sustain: 1, output: 0 } });
    const heard = [];
    for (const type of ['wam-midi', 'wam-sysex'])
      node.addEventListener(type, ({ detail }) => heard.push([...detail.data.bytes]));
    node.connect(context.destination);
    node.scheduleEvents(midi(0, 0x90, 69, 127), reset, midi(0.45, 0x80, 69, 0), {
      type: 'wam-sysex',
      time: 9,
      data: {},
    });
    const x = await samplesOf(context);
    assert.closeTo(peak(x.subarray(0.2 * RATE)), 0.25, 1e-3);
    assert.isBelow(peak(x.subarray(0.3 * RATE)), 1e-6);
    await until(() => heard.length >= 3);
    assert.deepEqual(heard, [[0x90, 69, 127], [...reset.data.bytes], [0x80, 69, 0]]);
  }
});

const SINE = { type: 'sine', sustain: 1, output: 0 };
const automation = (time, id, value) => ({ type: 'wam-automation', time, data: { id, value } });

async function exported(state, ...events) {
  const context = new OfflineAudioContext(1, RATE / 2, RATE);
  const node = await nodeIn(context);
  await node.setState(state);
  node.connect(context.destination);
  node.scheduleEvents(...events);
  return samplesOf(context);
}

test("an export waits for its state's wavetable", async () => {
  const cycles = Array.from({ length: 64 }, (_, c) =>
    Float32Array.from({ length: 2048 }, (_, i) => Math.sin((Math.PI * (c < 63 ? 1 : 3) * i) / 1024)),
  );
  const parameters = { ...SINE, type: 'wavetable', wavetable: 'file', position: 1 };
  const wavetable = storeTableFile({ name: 'a.wav', wave: { cycles } });
  const x = await exported({ parameters, wavetable }, midi(0, 0x90, 69, 127));
  assert.closeTo(peak(x.subarray(0, 480)), 0.25, 0.01);
  assert.closeTo(amplitudeAt(spectrum(x.subarray(4800), RATE), 1320), 0.25, 1e-3);
});

test('in an export, a table that automation or a program chooses is there at its frame', async () => {
  const note = midi(0.1, 0x90, 57, 127);
  const metal = await exported({ parameters: { ...SINE, type: 'wavetable', wavetable: 'metal', position: 0.5 } }, note);
  const steps = [automation(0.1, 'type', 7), automation(0.1, 'wavetable', 5)];
  const automated = await exported({ parameters: { ...SINE, position: 0.5 } }, note, ...steps);
  assert.isAbove(peak(metal), 0.2);
  assert.isBelow(peak(minus(automated, metal)), 1e-4);
  const [early, late] = await Promise.all([0, 0.1].map((time) => exported({}, midi(time, 0xc0, 31), note)));
  assert.isAbove(peak(late.subarray(0, 5280)), 0.05);
  assert.isBelow(peak(minus(early, late)), 1e-4);
});

test('live, a note that sounds takes up a table that automation chooses', () =>
  live(async ({ context, tap, read }) => {
    const node = await nodeIn(context, { parameters: { ...SINE, position: 1 } });
    const second = () => amplitudeAt(spectrum(read(), context.sampleRate), 1760);
    node.connect(tap);
    node.scheduleEvents(midi(undefined, 0x90, 81, 127));
    await until(() => peak(read()) > 0.2 && second() < 1e-3);
    node.scheduleEvents(automation(undefined, 'type', 7));
    await until(() => second() > 0.05);
    node.destroy();
  }));

test("an export has its state's scale, and its LFO falls on the bar wherever the song starts", async () => {
  const tuning = { format: 'blitloop-tuning', version: 1, name: 'a.scl', cents: [1200] };
  const tremolo = { lfo2Beats: '1/4', route1From: 'lfo2', route1To: 'level', route1Amount: 0.5 };
  const state = { parameters: { ...SINE, ...tremolo, scaleRoot: 69 }, tuning };
  const song = { currentBar: 0, tempo: 200, timeSigNumerator: 4, timeSigDenominator: 4, playing: true };
  const from = (time) =>
    exported(state, midi(time, 0x90, 70, 127), {
      type: 'wam-transport',
      time,
      data: { ...song, currentBarStarted: time },
    });
  const [early, late] = await Promise.all([from(0), from(0.2)]);
  assert.isAbove(amplitudeAt(spectrum(early, RATE), 880), 0.15);
  assert.isBelow(peak(minus(late.subarray(0.22 * RATE), early.subarray(0.02 * RATE, 0.3 * RATE))), 1e-3);
  // The tops of a beat of 0.3 s.
  for (const time of [0.075, 0.375])
    assert.closeTo(peak(early.subarray(time * RATE - 48, time * RATE + 48)), 0.375, 2e-3);
});

// Measures one section's aliasing on real nodes, and posts its table a row at a time, the head first.
import { AnalogSynthNode } from 'blitloop';
import { aliasLevel, partialError, spectrum } from 'blitloop/design';
import { keyHz, pianoKeys, sine, syncedSaws } from '../../worklet/testing/measure.ts';
import { post, query } from '../support/post.js';
import { render } from '../support/suite.js';
import { nodeTone } from './node-tones.js';
import { BASE_HZ, LENGTH, RATE, withFm } from './tones.mjs';

const NATIVE = { Node: OscillatorNode };
const TYPES = ['sawtooth', 'square', 'triangle', 'sine'];
const CARRIER = { frequency: 2 * BASE_HZ };
const SYNC = { frequency: 2791, hardSyncFrequency: BASE_HZ };
const synced = (input) => ({ frequency: 2791, syncInput: true, input });

const alias = async (patch, options) => Math.round(aliasLevel(await nodeTone(patch, options), BASE_HZ));
const errorText = (db) => (db > 40 ? 'missing' : db.toFixed(2));

/** The worst alias over some keys, and the worst partial's error up to each of `tops`. */
async function overKeys(patch, keys, tops, options) {
  let worst = [-Infinity, ...tops.map(() => 0)];
  for (const frequency of keys) {
    const tone = await nodeTone({ ...patch, frequency }, options);
    const shape = { type: patch.type ?? 'sawtooth', duty: patch.duty };
    const errors = tops.map((topHz) =>
      patch.type === 'sine' ? 0 : partialError(tone, frequency, { ...shape, topHz }),
    );
    worst = [aliasLevel(tone, frequency), ...errors].map((value, i) => Math.max(value, worst[i]));
  }
  return [Math.round(worst[0]), ...worst.slice(1).map((db) => (patch.type === 'sine' ? '' : errorText(db)))];
}

async function steady() {
  await post(['Wave', 'Rate, kHz', 'Alias, dB', 'Treble error, dB', 'Native: alias', 'Native: treble error']);
  const patches = [...TYPES.map((type) => ({ type })), { type: 'square', duty: 0.125 }, { type: 'impulse' }];
  for (const [rate, topHz] of [
    [48000, 20000],
    [44100, 18000],
  ]) {
    for (const patch of patches) {
      const measure = (options) => overKeys(patch, pianoKeys(), [topHz], { rate, ...options });
      const native = TYPES.includes(patch.type) && !patch.duty ? await measure(NATIVE) : ['', ''];
      const name = `\`${patch.type}\`${patch.duty ? `, duty ${patch.duty}` : ''}`;
      await post([name, rate / 1000, ...(await measure()), ...native]);
    }
  }
}

async function modulation() {
  await post(['Patch', ...TYPES.map((type) => `\`${type}\``)]);
  const row = async (name, patch, options, types = TYPES) => {
    const cells = [];
    const patchFor = (type) => (patch === withFm ? withFm({ type }) : { ...patch, type });
    for (const type of TYPES) cells.push(types.includes(type) ? await alias(patchFor(type), options) : '');
    await post([name, ...cells]);
  };
  await row('Through-zero FM: `frequency` ±2,093 Hz', withFm);
  await row('The same on `OscillatorNode`', withFm, NATIVE);
  await row('The same at 44.1 kHz', withFm, { rate: 44100 });
  await row('The same at 44.1 kHz on `OscillatorNode`', withFm, { rate: 44100, ...NATIVE });
  await row('Phase modulation: `phase` ±0.25', { ...CARRIER, phase: sine(BASE_HZ, 0.25) });
  await row('PWM: `duty` 0.3 to 0.7', { ...CARRIER, duty: sine(BASE_HZ, 0.2, 0.5) }, {}, ['square', 'triangle']);
  await row('Hard sync of 2,791 Hz by `hardSyncFrequency`', SYNC);
  await row('The same by `syncInput`, from a sine', synced(sine(BASE_HZ, 1)));
  await row('The same by `syncInput`, from a band-limited square', synced(bandLimitedSquare));
}

function bandLimitedSquare(seconds) {
  let sum = 0;
  for (let k = 1; k * BASE_HZ < 20000; k += 2) sum += Math.sin(2 * Math.PI * k * BASE_HZ * seconds) / k;
  return sum;
}

const series = (term) => (angle) =>
  Array.from({ length: 38 }, (_, i) => term(i + 1) * Math.sin((i + 1) * angle)).reduce((a, b) => a + b);

async function modulators() {
  await post(['Saw under FM by', 'blitloop', '`OscillatorNode`', "A sine with `oversample: '4x'`", 'A native sine']);
  for (const [name, hzAt] of [
    ['A sine', (angle) => 2093 * Math.sin(angle)],
    ['Two sines', (angle) => 1500 * Math.sin(angle) + 3000 * Math.sin(7 * angle)],
    ['A modulated sine', (angle) => 2093 * Math.sin(angle + 2 * Math.sin(3 * angle))],
    ['A triangle', series((k) => (1700 * Math.sin((Math.PI * k) / 2)) / k ** 2)],
    ['A saw', series((k) => 1130 / k)],
  ]) {
    const frequency = (seconds) => 2 * BASE_HZ + hzAt(2 * Math.PI * BASE_HZ * seconds);
    const saw = { type: 'sawtooth', frequency };
    const sines = [await alias({ frequency, oversample: '4x' }), await alias({ frequency }, NATIVE)];
    await post([name, await alias(saw), await alias(saw, NATIVE), ...sines]);
  }
}

const wave = { imag: new Float32Array(2048).map((_, k) => (k ? (-1) ** (k + 1) / k : 0)) };

async function deep() {
  await post(['Deep FM', ...TYPES.map((type) => `\`${type}\``), 'A custom saw']);
  const frequency = sine(14 * BASE_HZ, 28 * BASE_HZ, 2 * BASE_HZ);
  const rows = ['none', '2x', '4x'].map((oversample) => [`\`oversample: '${oversample}'\``, { oversample }]);
  for (const [name, patch, options] of [['`OscillatorNode`', {}, NATIVE], ...rows]) {
    const cells = [];
    for (const shape of [...TYPES.map((type) => ({ type })), { wave }])
      cells.push(await alias({ ...shape, ...patch, frequency }, options));
    await post([name, ...cells]);
  }
}

async function custom() {
  const steadily = (options) => overKeys({ wave }, pianoKeys(1, 48), [20000], options);
  const [ours, native] = [await steadily(), await steadily(NATIVE)];
  const fm = { wave, ...withFm({}) };
  await post(['Custom saw', 'blitloop, dB', '`OscillatorNode`, dB']);
  await post(['Steady alias, C3 to C8', ours[0], native[0]]);
  await post(['Treble error, C3 to C8', ours[1], native[1]]);
  await post(['Alias under the FM above', await alias(fm), await alias(fm, NATIVE)]);
  await post(['Alias under the hard sync above', await alias({ wave, ...SYNC }), '']);
}

async function wavetable() {
  await post(['Raw cycles of 2,048 samples', 'Held, every third key, dB', '`position` swept at 65 Hz, dB']);
  for (const count of [1, 64, 256]) {
    const periodicWave = { cycles: syncedSaws(count, 2048) };
    const [held] = await overKeys({ periodicWave, position: 0.37 }, pianoKeys(3), []);
    const swept = await nodeTone({ periodicWave, frequency: BASE_HZ, position: sine(BASE_HZ / 8, 0.05, 0.5) });
    await post([count, held, count > 1 ? Math.round(aliasLevel(swept, BASE_HZ / 8)) : '']);
  }
}

async function ladder() {
  const drives = [0, 6, 12, 24];
  await post(['Cutoff, Hz', ...drives.map((drive) => `\`drive: ${drive}\``)]);
  for (const frequency of [18000, 8000, 2000, 500]) {
    const worst = drives.map(() => -Infinity);
    for (const [i, drive] of drives.entries()) {
      for (const key of [48, 72, 84, 96]) {
        const options = {
          oscillator: { type: 'sawtooth' },
          filter: { type: 'ladder', frequency, resonance: 0.75, drive },
        };
        const x = await render(options, (synth) => synth.noteOn(key, 1, 0), {
          Node: AnalogSynthNode,
          sampleRate: RATE,
          length: LENGTH,
        });
        worst[i] = Math.max(worst[i], aliasLevel(spectrum(x, RATE), keyHz(key)));
      }
    }
    await post([frequency, ...worst.map(Math.round)]);
  }
}

async function limits() {
  const pwm = (type, depth) => ({ type, ...CARRIER, duty: sine(BASE_HZ, depth, 0.5) });
  await post(['Patch', 'Alias, dB', 'Why']);
  for (const [name, patch, why] of [
    ['Square, `duty` 0 to 1', pwm('square', 0.5), 'For comparison: the whole range, and no further.'],
    [
      'Square, `duty` driven from -0.25 to 1.25',
      pwm('square', 0.75),
      'The clamp to 0..1 puts corners in the sampled control.',
    ],
    ['Triangle, `duty` 0 to 1', pwm('triangle', 0.5), 'At each end a slope grows without bound.'],
    [
      'Sine of 18 kHz, hard-synced',
      { ...SYNC, frequency: 18000 },
      'A restart is corrected in a finite number of derivatives.',
    ],
    ["The same with `oversample: '4x'`", { ...SYNC, frequency: 18000, oversample: '4x' }, 'For comparison.'],
  ]) {
    await post([name, await alias(patch), why]);
  }
}

await { steady, modulation, modulators, deep, custom, wavetable, ladder, limits }[query('section')]();
await post('done');

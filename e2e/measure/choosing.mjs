// The table for choosing an engine or a preset.
import { aliasLevel, audibility, partialError } from 'blitloop/design';
import { code, fixed, table, whole } from './markdown.mjs';
import { asNode, defaultPulse, ENGINES, keyHz, PRESET_NAMES, pianoKeys, presetKernel } from './source.mjs';
import { nodeMachine, timeAll } from './timing.mjs';
import { BASE_HZ, RATE, toneOf, withFm } from './tones.mjs';

const TOP_HZ = 20000;
/** An alias can pass the threshold for less than a step, so one that comes this near counts as heard. */
const GRAZING_DB = 1;
const EVERY_A = [21, 33, 45, 57, 69, 81, 93, 105].map(keyHz);

/**
 * Climbs from A0 to the last pitch before the first audible alias. An alias moves by 28 Hz for each cent, so the steps
 * shrink to half a cent as the margin does.
 */
function highestClean(patch) {
  let clean = 'none';
  for (let key = 21; keyHz(key) < TOP_HZ; ) {
    const frequency = keyHz(key);
    const { marginDb } = audibility(toneOf({ ...patch, frequency }), frequency);
    if (marginDb > -GRAZING_DB) return clean;
    clean = whole(Math.floor(frequency));
    key += Math.min(25, -marginDb / 2 || 25) / 100;
  }
  return 'all';
}

function quality(patch) {
  const tones = pianoKeys().map((frequency) => [toneOf({ ...patch, frequency }), frequency]);
  const worst = (measure) => Math.max(...tones.map((tone) => measure(...tone)));
  const error = (topHz) => fixed(worst((tone, hz) => partialError(tone, hz, { type: 'sawtooth', topHz })));
  return [
    whole(worst(aliasLevel)),
    highestClean(patch),
    patch.type === 'sine' ? '' : `${error(15000)} / ${error(TOP_HZ)}`,
  ];
}

export async function choosing() {
  const rows = [
    ...PRESET_NAMES.map((kernel) => ({
      name: `${code('blit')}, ${code(kernel)}`,
      taps: (presetKernel(kernel) ?? defaultPulse(RATE, false)).taps,
      patch: asNode({ type: 'sawtooth', blit: { kernel } }),
    })),
    ...Object.entries(ENGINES)
      .filter(([engine]) => engine !== 'blit')
      .map(([engine, { types }]) => {
        const type = types.includes('sawtooth') ? 'sawtooth' : 'sine';
        return { name: code(engine) + (type === 'sine' ? ' (a sine)' : ''), taps: '', patch: asNode({ engine, type }) };
      }),
  ];
  const times = await timeAll(rows.map(({ patch }) => ({ patch, pitches: EVERY_A })));
  const cells = rows.map(({ name, taps, patch }, i) => [
    name,
    taps,
    // These three take every partial for a harmonic, which the loop's are not.
    ...(patch.engine === 'delay-loop' ? ['[inharmonic](#partials)', 'not judged', 'not judged'] : quality(patch)),
    whole(aliasLevel(toneOf(withFm(patch)), BASE_HZ)),
    fixed(times[i]),
  ]);
  const head = ['Engine, kernel', 'Taps', 'Worst alias, dB', 'Clean up to, Hz', 'Treble error, dB'];
  return `${table([...head, 'Alias under FM, dB', 'CPU, ns'], cells)}\n\n${nodeMachine()}`;
}

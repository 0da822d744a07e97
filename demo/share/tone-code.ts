// A patch as a module for Tone.js. A Tone voice has one oscillator, so each one that is heard gets a synth of its own.
// The patch must have no `toneObstacles`.
import type { Patch } from '../../worklet/settings/patch/parameters.ts';
import { formulaOf } from '../../worklet/settings/patch/wavetable.ts';
import { synthOptions } from '../patch/options.ts';
import { PHRASE, VELOCITY } from '../patch/phrase.ts';
import { literal, Source, tableCode } from './print.ts';
import { needsMidi } from './tone-obstacles.ts';

type Options = ReturnType<typeof synthOptions>;

/** AnalogSynthNode's headroom, which the Tone classes do not keep. */
const VOICE_DB = 20 * Math.log10(0.25);
/** Tone plays an FMSynth's carrier and its modulator at this level. */
const FM_PART_DB = -10;
/** Tone skips a decay of no length, and stays at the peak. */
const LEAST_DECAY_SECONDS = 0.0001;

const short = (value: number) => Number(value.toPrecision(5));

/** The synth's decay has a time constant of a fifth of its time, and Tone's one of ln(1 + time) / ln(200). */
const envelopeOf = ({ decay, ...envelope }: Options['envelope']) => ({
  ...envelope,
  decay: Math.max(LEAST_DECAY_SECONDS, short(200 ** (decay / 5) - 1)),
  releaseCurve: new Source('fall'),
});

/** The options of each synth, by the name of its variable. */
function layersOf(patch: Patch, options: Options): Record<string, object> {
  const { oscillator, oscillator2, sub, filter, envelope, fmIndex, mono, maxPolyphony } = options;
  const layer = (level: number, detune: number, wave: object, offsetDb = 0) => ({
    volume: level > 0 ? short(VOICE_DB + patch.output + offsetDb + 20 * Math.log10(level)) : -Infinity,
    detune,
    oscillator: wave,
    envelope: envelopeOf(envelope),
    filter: filter && { ...filter, envelope: envelopeOf(filter.envelope) },
    ...(mono ? { portamento: mono.glide } : { maxPolyphony }),
  });
  const waveOf = ({ level, detune, phase, ...wave }: Options['oscillator']) => ({
    ...wave,
    phase: short(-360 * phase),
  });
  const layers: Record<string, object> = { synth: layer(oscillator.level, oscillator.detune, waveOf(oscillator)) };
  if (oscillator2) {
    const { semitones, ...second } = oscillator2;
    const cents = 100 * semitones + second.detune;
    if (second.level > 0) layers.second = layer(second.level, cents, waveOf(second));
    const harmonicity = 2 ** ((cents - oscillator.detune) / 1200);
    if (fmIndex > 0) {
      // To move the frequency by a cosine is to move the phase by a sine, less the value at which that sine starts.
      const phase = oscillator.phase + (fmIndex * Math.sin(2 * Math.PI * second.phase)) / (2 * Math.PI);
      layers.synth = {
        ...layer(oscillator.level, oscillator.detune, waveOf({ ...oscillator, phase }), -FM_PART_DB),
        harmonicity,
        modulationIndex: short((fmIndex * harmonicity) / VELOCITY / 10 ** (FM_PART_DB / 20)),
        modulation: { type: 'sine', phase: short(-360 * second.phase - 90) },
        modulationEnvelope: { attack: 0, decay: 0, sustain: 1, release: envelope.release, releaseCurve: [1, 1] },
      };
    }
  }
  if (sub) layers.sub = layer(sub.level, oscillator.detune - 1200 * sub.octaves, { type: sub.type });
  return layers;
}

function lfoLines({ lfos, modulation, tempo, filter, mono }: Options, names: string[]): string[] {
  return lfos.flatMap(({ type, frequency, beats, phase = 0 }, i) => {
    const lfo = `lfo${i + 1}`;
    const routes = modulation.filter((route) => route.from === lfo && !needsMidi(route));
    const lines = routes.flatMap(({ to, amount }) => {
      const gain = `new Tone.Gain(${short(to === 'pitch' ? 100 * amount : amount)})`;
      if (to === 'pitch') return names.map((name) => `${lfo}.chain(${gain}, ${name}.detune);`);
      if (to !== 'cutoff') return `${lfo}.chain(${gain}, synth.${mono ? 'oscillator.' : ''}${to});`;
      const toHz = `new Tone.WaveShaper((x) => ${filter?.frequency} * (2 ** (${short(amount)} * x) - 1))`;
      return filter ? names.map((name) => `${lfo}.chain(${toHz}, new Tone.Gain(), ${name}.cutoff);`) : [];
    });
    const settings = { type, frequency: beats ? short(tempo / 60 / beats) : frequency, phase: short(-360 * phase) };
    return lines.length > 0 ? [`const ${lfo} = new Tone.Oscillator(${literal(settings)}).start(now);`, ...lines] : [];
  });
}

/** A mono voice plays each note until the next begins. */
function noteLines({ mono }: Options, names: string[]): string[] {
  const forEach = (call: string) => names.map((name) => `${name}.${call};`);
  const inside = (lines: string[]) => lines.map((line) => `  ${line}`);
  if (!mono) {
    const calls = forEach(`triggerAttackRelease(Tone.mtof(note), length, now + start, ${VELOCITY})`);
    return [`for (const [note, start, length] of ${literal(PHRASE)}) {`, ...inside(calls), '}'];
  }
  const [[first], ...rest] = PHRASE;
  const [, lastStart, lastLength] = PHRASE[PHRASE.length - 1];
  const attack = (note: string, time: string) => `triggerAttack(Tone.mtof(${note}), ${time}, ${VELOCITY})`;
  return [
    ...forEach(attack(String(first), 'now')),
    `for (const [note, start] of ${literal(rest.map(([note, start]) => [note, start]))}) {`,
    ...inside(forEach(mono.legato ? 'setNote(Tone.mtof(note), now + start)' : attack('note', 'now + start'))),
    '}',
    ...forEach(`triggerRelease(now + ${lastStart + lastLength})`),
  ];
}

export function toneCodeFor(patch: Patch): string {
  const options = synthOptions(patch);
  const layers = layersOf(patch, options);
  const names = Object.keys(layers);
  const optionsName = (name: string) => (name === 'synth' ? 'options' : `${name}Options`);
  const declarations = names.map((name) => `const ${optionsName(name)} = ${literal(layers[name])};`).join('\n');
  const className = options.mono ? 'AnalogSynth' : 'AnalogPolySynth';
  const voiceOf = (name: string) => ('modulationIndex' in layers[name] ? 'Tone.FMSynth, ' : '');
  const hasTable = declarations.includes('periodicWave: wavetable');
  const body = [
    ...names.map((name) => `const ${name} = new ${className}(${voiceOf(name)}${optionsName(name)}).toDestination();`),
    'await Tone.loaded();',
    'const now = Tone.now();',
    ...lfoLines(options, names),
    ...noteLines(options, names),
  ];
  return [
    hasTable && !formulaOf(patch) && "import { readWavetable } from 'blitloop';",
    `import { ${className} } from 'blitloop/tone';`,
    "import * as Tone from 'tone';\n",
    hasTable && tableCode(patch),
    options.modulation.some(needsMidi) && '// The routes from the mod wheel, pressure and timbre are left out.',
    "// Tone's envelopes fall faster than the panel's. Longer decays, and this release curve, make up for that.",
    'const fall = Array.from({ length: 64 }, (_, i) => (Math.exp(5 - (5 * i) / 63) - 1) / Math.expm1(5));',
    `${declarations}\n`,
    '// Call this from a click or a key press, after `await Tone.start()`.',
    `export async function play() {\n${body.map((line) => `  ${line}\n`).join('')}}\n`,
  ]
    .filter(Boolean)
    .join('\n');
}

// The parameters that may change under a note, as the synth's options. The plugin's audio thread runs this for each step
// of automation, so it writes into objects that it keeps.

import { ENGINES, type EngineName } from '../engine-table.ts';
import { RUNNING_LEAK_HZ } from '../oscillator.ts';
import { ROUTE_SOURCES, ROUTE_TARGETS, type Route } from '../routes.ts';
import { type EnvelopeSettings, type FilterSettings, MAX_DELAY_LOOPS, type MonoSettings } from '../synth.ts';
import type { LfoSettings, NoiseSettings, SubSettings } from '../voice.ts';
import type { WaveType } from '../waves.ts';
import { fit } from './control.ts';
import { beatsOf, COMMON_BAR_BEATS } from './note-lengths.ts';
import { INDEX as I, PARAMETERS as P } from './parameters.ts';

const ROUTE_SLOTS = 6;
/** The routes of the wheel's and the pressure's own knobs, and each knob's steps to a unit of its target. */
const TOUCH_ROUTES: { index: number; steps: number; route: Omit<Route, 'amount'> }[] = [
  { index: I.wheelVibrato, steps: 100, route: { from: 'lfo1', to: 'pitch', via: 'wheel' } },
  { index: I.wheelCutoff, steps: 1, route: { from: 'wheel', to: 'cutoff', via: undefined } },
  { index: I.pressureVibrato, steps: 100, route: { from: 'lfo1', to: 'pitch', via: 'pressure' } },
  { index: I.pressureCutoff, steps: 1, route: { from: 'pressure', to: 'cutoff', via: undefined } },
  { index: I.pressureSwell, steps: 1, route: { from: 'pressure', to: 'gain', via: undefined } },
];
/** What a route's full amount is, in the unit of its target. */
const FULL_AMOUNTS = {
  cutoff: 8,
  gain: 1,
  pan: 1,
  pitch: 12,
  pitch2: 24,
  fmIndex: 10,
  hardSyncRatio: 8,
  duty: 0.5,
  duty2: 0.5,
  level: 1,
  level2: 1,
  noise: 1,
  position: 1,
  position2: 1,
};

const envelope = (): EnvelopeSettings => ({ attack: 0.5, decay: 0.5, sustain: 0.5, release: 0.5 });
const lfo = (): LfoSettings => ({
  type: 'sine',
  frequency: 0.5,
  beats: null,
  phase: 0.5,
  delay: 0.5,
  retrigger: false,
});
const route = (to: Route['to']): Route => ({ from: 'lfo1', to, amount: 0.5, via: undefined });
const oscillator = () => ({
  type: 'sine' as WaveType,
  level: 0.5,
  detune: 0.5,
  duty: 0.5,
  leak: 0.5,
  phase: 0.5,
  position: 0.5,
  hardSyncRatio: 0,
  randomPhase: false,
  unison: { count: 1, spread: 0.5, width: 0.5 },
});

/** Every part that a patch may have. */
export const createParts = () => ({
  oscillator: oscillator(),
  oscillator2: { ...oscillator(), semitones: 0 },
  sub: { type: 'square', octaves: 1, level: 0.5 } as SubSettings,
  noise: { color: 'white', level: 0.5 } as NoiseSettings,
  filter: {
    type: 'lowpass',
    frequency: 0.5,
    slope: 12,
    Q: 0.5,
    resonance: 0.5,
    drive: 0.5,
    octaves: 0.5,
    keyTracking: 0.5,
    envelope: envelope(),
  } as FilterSettings & { frequency: number },
  mono: { legato: true, glide: 0.5 } as MonoSettings,
});

export type Parts = ReturnType<typeof createParts>;
export type LiveOptions = ReturnType<typeof createLiveOptions>;

export const createLiveOptions = (parts: Parts) => ({
  ...(parts as Partial<Parts>),
  oscillator: parts.oscillator,
  maxPolyphony: 1,
  fmIndex: 0.5,
  fmDelay: 0.005,
  envelope: envelope(),
  lfos: [lfo(), lfo()],
  /** A route whose amount is 0 costs nothing. */
  modulation: [
    route('pitch'),
    route('duty'),
    route('hardSyncRatio'),
    ...Array.from({ length: ROUTE_SLOTS }, () => route('gain')),
    ...TOUCH_ROUTES.map(({ route: { from, to, via } }): Route => ({ from, to, amount: 0.5, via })),
  ],
  mpe: false,
  tempo: 0.5,
});

/** `output` is no option of the synth's. It comes after the synth, or it would drive the ladder. */
export const gainOf = (outputDecibels: number): number => 10 ** (outputDecibels / 20);

const canSync = (engine: EngineName) => (ENGINES[engine].params as readonly string[]).includes('hardSyncFrequency');

/** Whether an oscillator plays the wavetable. Its type is then `'custom'`. */
export function isOnTable(values: Float64Array, isFirst: boolean): boolean {
  const asked = isFirst ? P.type.choices[values[I.type]] : P.type2.choices[values[I.type2]];
  const types: readonly string[] = ENGINES[P.engine.choices[values[isFirst ? I.engine : I.engine2]]].types;
  return asked === 'wavetable' && types.includes('custom');
}

function writeEnvelope(values: Float64Array, at: number, target: EnvelopeSettings): void {
  target.attack = values[at];
  target.decay = values[at + 1];
  target.sustain = values[at + 2];
  target.release = values[at + 3];
}

function writeOscillator(values: Float64Array, target: Parts['oscillator'], isFirst: boolean): void {
  const engine = P.engine.choices[values[isFirst ? I.engine : I.engine2]];
  const chosen = isFirst ? P.type.choices[values[I.type]] : P.type2.choices[values[I.type2] || 1];
  const asked = chosen === 'wavetable' ? 'custom' : chosen;
  const types: readonly string[] = ENGINES[engine].types;
  const type = (types.includes(asked) ? asked : types.includes('sawtooth') ? 'sawtooth' : types[0]) as WaveType;
  const isIntegrated = type === 'sawtooth' || type === 'square' || type === 'triangle';
  const isRunning = isFirst && engine === 'blit' && values[I.integrator] > 0;
  const count = values[isFirst ? I.count : I.count2];
  target.type = type;
  target.level = values[isFirst ? I.level : I.level2];
  target.detune = values[I.detune] + (isFirst ? 0 : values[I.detune2]);
  target.duty = types.length > 1 ? values[isFirst ? I.duty : I.duty2] : 0.5;
  target.leak =
    (isFirst && isIntegrated ? values[I.leak] : 0) || (isRunning ? RUNNING_LEAK_HZ : ENGINES[engine].defaultLeakHz);
  target.phase = values[isFirst ? I.phase : I.phase2];
  target.randomPhase = values[I.randomPhase] > 0;
  target.position = isOnTable(values, isFirst) ? values[isFirst ? I.position : I.position2] : 0;
  target.hardSyncRatio = isFirst && values[I.syncRatio] > 1 && canSync(engine) ? values[I.syncRatio] : 0;
  target.unison.count = count;
  target.unison.spread = values[I.spread];
  target.unison.width = count > 1 ? values[I.width] : 0;
}

function canMove(values: Float64Array, to: Route['to']): boolean {
  if (to === 'position' || to === 'position2') return isOnTable(values, to === 'position');
  return to !== 'hardSyncRatio' || canSync(P.engine.choices[values[I.engine]]);
}

/** Tells whether a route moves the FM. */
function writeRoutes(values: Float64Array, { modulation, oscillator }: LiveOptions): boolean {
  let hasFm = false;
  modulation[0].amount = values[I.vibrato] / 100;
  modulation[1].amount = values[I.pwm];
  modulation[2].amount = values[I.syncSweep] * oscillator.hardSyncRatio;
  for (let slot = 0, at = I.route1From; slot < ROUTE_SLOTS; slot++, at += 4) {
    const target = modulation[3 + slot];
    const to = ROUTE_TARGETS[values[at + 1]];
    const isOn = values[at] > 0 && canMove(values, to);
    target.from = ROUTE_SOURCES[Math.max(0, values[at] - 1)];
    target.to = to;
    target.via = values[at + 2] > 0 ? ROUTE_SOURCES[values[at + 2] - 1] : undefined;
    target.amount = isOn ? values[at + 3] * FULL_AMOUNTS[to] : 0;
    hasFm ||= to === 'fmIndex' && target.amount !== 0;
  }
  for (let i = 0; i < TOUCH_ROUTES.length; i++)
    modulation[3 + ROUTE_SLOTS + i].amount = values[TOUCH_ROUTES[i].index] / TOUCH_ROUTES[i].steps;
  return hasFm;
}

/** The most notes that the memory for delay loops allows. */
function mostNotes(values: Float64Array, isUnderFm: boolean): number {
  const first = P.engine.choices[values[I.engine]] === 'delay-loop' ? values[I.count] : 0;
  const second = P.engine.choices[values[I.engine2]] === 'delay-loop' && values[I.type2] > 0 ? values[I.count2] : 0;
  const loops = isUnderFm ? 4 * Math.max(first, second) : Math.max(first << values[I.oversample], second);
  return loops > 0 ? Math.floor(MAX_DELAY_LOOPS / loops) : MAX_DELAY_LOOPS;
}

export function writeLiveOptions(
  values: Float64Array,
  parts: Parts,
  options: LiveOptions,
  barBeats = COMMON_BAR_BEATS,
): void {
  const { oscillator2, sub, noise, filter, mono } = parts;
  writeOscillator(values, parts.oscillator, true);
  writeOscillator(values, oscillator2, false);
  oscillator2.semitones = values[I.semitones2];
  sub.type = P.subType.choices[values[I.subType]];
  sub.octaves = values[I.subOctaves] > 0 ? 2 : 1;
  sub.level = values[I.subLevel];
  noise.color = P.noiseColor.choices[values[I.noiseColor]];
  noise.level = values[I.noiseLevel];
  filter.type = P.filter.choices[values[I.filter] || 1] as FilterSettings['type'];
  filter.frequency = fit(P.cutoff, values[I.cutoff] * 2 ** values[I.cutoffShift]);
  filter.slope = (12 << values[I.slope]) as FilterSettings['slope'];
  filter.Q = values[I.resonance];
  filter.resonance = values[I.ladderResonance];
  filter.drive = values[I.drive];
  filter.octaves = values[I.octaves];
  filter.keyTracking = values[I.keyTracking];
  writeEnvelope(values, I.filterAttack, filter.envelope);
  writeEnvelope(values, I.attack, options.envelope);
  mono.legato = P.voicing.choices[values[I.voicing]] === 'legato';
  mono.glide = values[I.glide];
  for (let i = 0; i < 2; i++) {
    const target = options.lfos[i];
    target.type = P.lfoType.choices[values[i ? I.lfo2Type : I.lfoType]];
    target.frequency = values[i ? I.lfo2Rate : I.rate];
    target.beats = beatsOf(values[i ? I.lfo2Beats : I.lfoBeats], barBeats) || null;
    target.phase = values[i ? I.lfo2Phase : I.lfoPhase];
    target.delay = values[i ? I.lfo2Delay : I.lfoDelay];
    target.retrigger = values[i ? I.lfo2Retrigger : I.lfoRetrigger] > 0;
  }
  const hasFm = writeRoutes(values, options) || values[I.fmIndex] > 0;
  options.oscillator2 = values[I.type2] > 0 ? oscillator2 : undefined;
  options.sub = sub.level > 0 ? sub : undefined;
  // A route may raise it from nothing, in its colour.
  options.noise = noise;
  options.filter = values[I.filter] > 0 ? filter : undefined;
  options.mono = values[I.voicing] > 0 ? mono : undefined;
  options.fmIndex = values[I.fmIndex];
  options.fmDelay = values[I.fmDelay] / 1000;
  options.maxPolyphony = Math.min(values[I.polyphony], mostNotes(values, hasFm && values[I.type2] > 0));
  options.tempo = values[I.tempo];
  options.mpe = values[I.mpe] > 0;
}

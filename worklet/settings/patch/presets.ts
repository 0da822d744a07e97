// The presets, by group. Each has the `output` that makes it as loud as the others; `bridge/presets.test.ts` measures that.
import { DEFAULT_PATCH, type Patch } from './parameters.ts';

type Changes = Partial<Patch>;
type Route = [from: Patch['route1From'], to: Patch['route1To'], amount: number, via?: Patch['route1Via']];

const preset = (output: number, ...parts: Changes[]): Patch => Object.assign({ ...DEFAULT_PATCH, output }, ...parts);
const amp = (attack: number, decay: number, sustain: number, release: number): Changes => ({
  attack,
  decay,
  sustain,
  release,
});
const lowpass = (cutoff: number, resonance: number, slope: Patch['slope'], keyTracking = 0.5): Changes => ({
  filter: 'lowpass',
  cutoff,
  resonance,
  slope,
  keyTracking,
});
const ladder = (cutoff: number, ladderResonance: number, drive: number, keyTracking = 0.5): Changes => ({
  filter: 'ladder',
  cutoff,
  ladderResonance,
  drive,
  keyTracking,
});
const sweep = (octaves: number, filterAttack: number, filterDecay: number, filterSustain: number): Changes => ({
  octaves,
  filterAttack,
  filterDecay,
  filterSustain,
});
const stack = (count: number, spread: number, width: number): Changes => ({ count, spread, width });
const fm = (semitones2: number, detune2: number, fmIndex: number): Changes => ({
  type: 'sine',
  type2: 'sine',
  level2: 0,
  semitones2,
  detune2,
  fmIndex,
});
const string = (stringDecay: number, stringTreble: number): Changes => ({
  engine: 'delay-loop',
  stringDecay,
  stringTreble,
});
const routes = (...list: Route[]): Changes =>
  Object.fromEntries(
    list.flatMap(([From, To, Amount, Via = 'off'], i) =>
      Object.entries({ From, To, Amount, Via }).map(([key, value]) => [`route${i + 1}${key}`, value]),
    ),
  );
const table = (wavetable: Patch['wavetable'], position: number): Changes => ({
  type: 'wavetable',
  wavetable,
  position,
});
const WHEEL_VIBRATO: Changes = { wheelVibrato: 50 };
const PRESSURE_VIBRATO: Changes = { pressureVibrato: 30 };
/** The wheel adds vibrato, and pressure opens the filter by so many octaves. */
const singing = (pressureCutoff: number): Changes => ({ ...WHEEL_VIBRATO, pressureCutoff });
/** The wheel moves the cutoff by so many octaves, and pressure adds vibrato. */
const opening = (wheelCutoff: number): Changes => ({ ...PRESSURE_VIBRATO, wheelCutoff });

/** What a new instance of the plugin plays: the defaults, with a wheel and a pressure that do something. */
export const NEW_PATCH: Patch = { ...DEFAULT_PATCH, ...WHEEL_VIBRATO, pressureCutoff: 1, pressureSwell: 0.3 };

export const PRESETS: Record<string, Record<string, Patch>> = {
  Bass: {
    'Ladder bass': preset(
      -6.5,
      { type2: 'square', detune2: 6, subLevel: 0.6, detune: -1200, voicing: 'mono', glide: 0.02 },
      ladder(220, 0.35, 9),
      sweep(3.5, 0.003, 0.45, 0.2),
      amp(0.003, 0.4, 0.7, 0.08),
      routes(['velocity', 'cutoff', 0.1]),
      opening(2.5),
    ),
    'Rubber bass': preset(
      -2,
      { engine: 'dsf', rolloff: 0.97, detune: -1200, voicing: 'mono', glide: 0.04, release: 0.08 },
      ladder(330, 0.7, 4, 0),
      sweep(4, 0.005, 0.35, 0.15),
      opening(2),
    ),
    'Acid bass': preset(
      -1,
      { detune: -1200, voicing: 'legato', glide: 0.08, release: 0.04 },
      ladder(300, 0.88, 12),
      sweep(3, 0.002, 0.5, 0.05),
      routes(['velocity', 'cutoff', 0.12], ['wheel', 'cutoff', 0.35]),
      PRESSURE_VIBRATO,
    ),
    'FM bass': preset(
      -9,
      fm(0, 0, 0.8),
      { detune: -1200, voicing: 'mono', glide: 0, filterDecay: 0.35 },
      amp(0.002, 0.9, 0.55, 0.06),
      routes(['envelope', 'fmIndex', 0.35, 'velocity'], ['wheel', 'fmIndex', 0.2]),
      PRESSURE_VIBRATO,
    ),
  },
  Lead: {
    'Pure saw': NEW_PATCH,
    'Sync lead': preset(
      -6,
      { syncRatio: 3.4, syncSweep: 0.55, rate: 0.35, voicing: 'legato', glide: 0.07 },
      lowpass(6000, 1.2, '12', 0),
      sweep(1.5, 0.005, 0.4, 0.3),
      { lfo2Rate: 5.5 },
      routes(['lfo2', 'pitch', 0.04, 'wheel'], ['pressure', 'hardSyncRatio', 0.25]),
    ),
    Supersaw: preset(
      -6.5,
      stack(7, 42, 0.9),
      lowpass(4200, 0.7, '12'),
      sweep(2, 0.005, 0.9, 0.3),
      amp(0.01, 0.15, 0.8, 0.6),
      singing(1.5),
    ),
    'Soft flute': preset(
      -8,
      {
        engine: 'additive',
        type: 'triangle',
        noiseLevel: 0.05,
        vibrato: 14,
        lfoDelay: 0.35,
        lfoRetrigger: 'on',
        voicing: 'legato',
      },
      lowpass(2400, 1, '12', 1),
      amp(0.06, 0.3, 0.85, 0.15),
      { ...singing(1), pressureSwell: 0.3 },
    ),
    'MPE lead': preset(
      -10,
      { type2: 'square', detune2: 5, level2: 0.5, attack: 0.01 },
      lowpass(700, 2, '24'),
      routes(['timbre', 'cutoff', 0.45], ['pressure', 'gain', 0.4], ['pressure', 'duty2', 0.6]),
      WHEEL_VIBRATO,
    ),
  },
  Pad: {
    'PWM strings': preset(
      -11,
      { type: 'square', pwm: 0.34, rate: 0.8, vibrato: 3, type2: 'sawtooth', level2: 0.4, semitones2: 12, detune2: 5 },
      stack(3, 14, 0.8),
      lowpass(2400, 0.7, '12'),
      sweep(1, 0.2, 1.5, 0.5),
      amp(0.12, 0.4, 0.8, 0.9),
      { wheelCutoff: 2, pressureCutoff: 1, pressureSwell: 0.25 },
    ),
    'Warm pad': preset(
      -9,
      { type2: 'sawtooth', detune2: 8, subLevel: 0.3, subType: 'sine', lfo2Rate: 0.2 },
      stack(3, 16, 1),
      lowpass(600, 1, '24'),
      sweep(1.5, 1.2, 3, 0.5),
      amp(0.5, 1, 0.9, 1.6),
      routes(['lfo2', 'cutoff', 0.06]),
      opening(2),
    ),
    'Phase pad': preset(
      -5.5,
      { filter: 'notch', cutoff: 900, slope: '24', resonance: 0.6, lfo2Rate: 0.15, lfo2Type: 'triangle' },
      stack(5, 24, 1),
      amp(0.4, 1, 0.9, 1.4),
      routes(['lfo2', 'cutoff', 0.22]),
      opening(2),
    ),
    'MPE choir': preset(
      -2.5,
      {
        engine: 'sincm',
        type: 'square',
        duty: 0.15,
        filter: 'bandpass',
        cutoff: 700,
        resonance: 2,
        vibrato: 8,
        lfoRetrigger: 'on',
      },
      stack(3, 12, 0.7),
      amp(0.3, 0.5, 0.9, 0.9),
      routes(['timbre', 'cutoff', 0.2], ['pressure', 'gain', 0.4]),
      WHEEL_VIBRATO,
    ),
  },
  Keys: {
    'Tine piano': preset(
      -8.5,
      fm(0, 0, 0.4),
      { lfo2Rate: 4 },
      amp(0.002, 5, 0, 0.3),
      routes(
        ['envelope', 'fmIndex', 0.22, 'velocity'],
        ['key', 'fmIndex', -0.03],
        ['lfo2', 'pan', 0.3],
        ['lfo2', 'gain', 0.35, 'wheel'],
      ),
      PRESSURE_VIBRATO,
    ),
    Drawbars: preset(
      -9,
      { type: 'custom', vibrato: 9, rate: 6.4, subLevel: 0.4, subType: 'sine' },
      amp(0.005, 0.15, 1, 0.05),
      { wheelVibrato: 30, pressureSwell: 0.3 },
    ),
    Clavinet: preset(
      -9,
      { type: 'square', duty: 0.2 },
      lowpass(1400, 1.2, '12'),
      sweep(2, 0.002, 0.5, 0.1),
      amp(0.002, 4.5, 0, 0.05),
      routes(['velocity', 'cutoff', 0.1]),
      opening(-2),
    ),
    'Poly brass': preset(
      -10,
      { type2: 'sawtooth', detune2: 7, level2: 0.9 },
      lowpass(420, 1, '24'),
      sweep(3, 0.07, 0.9, 0.5),
      amp(0.02, 0.4, 0.85, 0.25),
      routes(['velocity', 'cutoff', 0.08]),
      singing(1.5),
    ),
  },
  Pluck: {
    'Nylon string': preset(
      -7.5,
      { type: 'triangle', duty: 0.15 },
      string(0.9, 0.08),
      amp(0.001, 0.15, 1, 0.4),
      routes(['key', 'pan', 0.25]),
      { ...WHEEL_VIBRATO, ...PRESSURE_VIBRATO },
    ),
    'Steel string': preset(-5, { excitation: 'noise' }, string(1.6, 0.25), stack(2, 4, 0.6), amp(0.001, 0.15, 1, 0.6), {
      ...WHEEL_VIBRATO,
      ...PRESSURE_VIBRATO,
    }),
    'Trance pluck': preset(
      -6,
      { subLevel: 0.3 },
      stack(5, 26, 0.9),
      lowpass(400, 1.2, '24'),
      sweep(4.5, 0.002, 0.5, 0),
      amp(0.002, 2.2, 0, 0.5),
      opening(3),
    ),
    Marimba: preset(
      -7,
      fm(24, 0, 0),
      { filter: 'lowpass', cutoff: 9000, filterDecay: 0.2, filterSustain: 0, filterAttack: 0 },
      amp(0.001, 1.8, 0, 0.9),
      routes(['filterEnvelope', 'fmIndex', 0.2, 'velocity'], ['filterEnvelope', 'fmIndex', 0.2, 'wheel']),
      PRESSURE_VIBRATO,
    ),
  },
  Bell: {
    'Glass bell': preset(-8, { engine: 'waveguide', type: 'sine', ring: 1.2, release: 2 }, stack(3, 2400, 0.5), {
      ...WHEEL_VIBRATO,
      ...PRESSURE_VIBRATO,
    }),
    'Tubular bell': preset(
      -10,
      fm(22, -31, 0.4),
      amp(0.002, 7, 0, 4),
      routes(['envelope', 'fmIndex', 0.25, 'velocity'], ['wheel', 'fmIndex', 0.15]),
      PRESSURE_VIBRATO,
    ),
    'Music box': preset(
      -8.5,
      fm(34, -31, 0),
      { detune: 1200 },
      amp(0.001, 3, 0, 2),
      routes(['envelope', 'fmIndex', 0.09], ['random', 'pan', 0.5], ['wheel', 'fmIndex', 0.08]),
      PRESSURE_VIBRATO,
    ),
  },
  Effect: {
    Wind: preset(
      2.5,
      {
        level: 0,
        noiseLevel: 1,
        noiseColor: 'pink',
        filter: 'bandpass',
        cutoff: 600,
        resonance: 3,
        keyTracking: 1,
        lfo2Rate: 0.3,
        lfo2Retrigger: 'on',
      },
      amp(0.5, 1, 1, 1.5),
      routes(['lfo2', 'cutoff', 0.1], ['random', 'pan', 0.7]),
      { wheelCutoff: 2, pressureCutoff: 0.7, pressureSwell: 0.3 },
    ),
    Computer: preset(
      -11,
      { type: 'square', lfo2Type: 'sample-and-hold', lfo2Rate: 9, lfo2Retrigger: 'on' },
      lowpass(1500, 3, '24'),
      routes(['lfo2', 'pitch', 1], ['lfo2', 'cutoff', 0.15], ['lfo2', 'pan', 0.6]),
      { wheelCutoff: 2, pressureVibrato: 200 },
    ),
    Laser: preset(
      -3,
      { syncRatio: 1.5, voicing: 'mono', glide: 0 },
      amp(0.002, 1.6, 0, 0.5),
      routes(['envelope', 'hardSyncRatio', 1], ['envelope', 'pitch', 1], ['pressure', 'hardSyncRatio', 0.3]),
      { wheelVibrato: 300, rate: 12 },
    ),
  },
  Wavetable: {
    'Blooming pad': preset(
      -10.5,
      table('sine-to-saw', 0.3),
      { lfo2Rate: 0.25, lfo2Retrigger: 'on' },
      stack(3, 14, 0.9),
      amp(0.4, 1, 0.9, 1.4),
      routes(['lfo2', 'position', 0.25], ['envelope', 'position', 0.2], ['wheel', 'position', 0.4]),
      { ...PRESSURE_VIBRATO, pressureSwell: 0.2 },
    ),
    'Folded bass': preset(
      -9,
      table('fold', 0.05),
      { detune: -1200, subLevel: 0.5, subType: 'sine', voicing: 'mono', glide: 0.03 },
      lowpass(5000, 0.7, '12'),
      sweep(0, 0.002, 0.6, 0.15),
      amp(0.002, 0.6, 0.7, 0.08),
      routes(['filterEnvelope', 'position', 0.5, 'velocity'], ['wheel', 'position', 0.45]),
      PRESSURE_VIBRATO,
    ),
    'Talking lead': preset(
      -3,
      table('vowels', 0.4),
      { voicing: 'legato', lfo2Rate: 0.7, lfo2Type: 'triangle', lfo2Retrigger: 'on' },
      amp(0.02, 0.3, 0.9, 0.2),
      routes(['lfo2', 'position', 0.35], ['pressure', 'position', 0.4]),
      WHEEL_VIBRATO,
    ),
    'Resonant keys': preset(
      -3,
      table('resonance', 0.05),
      stack(2, 8, 0.6),
      amp(0.002, 3.5, 0, 0.4),
      routes(['envelope', 'position', 0.65, 'velocity'], ['wheel', 'position', 0.3]),
      PRESSURE_VIBRATO,
    ),
    'Metal mallet': preset(
      -8,
      table('metal', 0),
      amp(0.001, 3, 0, 1.5),
      routes(['envelope', 'position', 0.6, 'velocity'], ['wheel', 'position', 0.4], ['key', 'position', -0.08]),
      PRESSURE_VIBRATO,
    ),
  },
  Analog: {
    'Driven lead': preset(
      -1,
      { type2: 'sawtooth', detune2: 9, level2: 0.9, randomPhase: 'on', voicing: 'legato', glide: 0.05 },
      ladder(1100, 0.55, 20),
      sweep(1.5, 0.01, 0.6, 0.4),
      singing(1.5),
    ),
    'Singing ladder': preset(
      -9.5,
      { level: 0.1, type: 'triangle' },
      ladder(261.63, 1.15, 0, 1),
      amp(0.03, 0.3, 0.9, 0.5),
      routes(['lfo1', 'cutoff', 0.005, 'wheel'], ['pressure', 'level', 0.6]),
    ),
    'Living saws': preset(
      -4.5,
      { randomPhase: 'on' },
      stack(7, 36, 1),
      ladder(3000, 0.15, 3),
      sweep(1.5, 0.005, 1.2, 0.4),
      amp(0.01, 0.3, 0.8, 0.7),
      singing(1.2),
    ),
    'Wobble bass': preset(
      -5,
      { type2: 'square', detune2: -8, subLevel: 0.5, subType: 'sine', detune: -1200, voicing: 'mono', glide: 0.03 },
      { lfo2Beats: '1/8', lfo2Phase: 0.75 },
      ladder(450, 0.6, 15),
      amp(0.003, 0.3, 1, 0.08),
      routes(['lfo2', 'cutoff', 0.22]),
      opening(1.5),
    ),
    'Pulsing pad': preset(
      -3.5,
      { randomPhase: 'on', lfoType: 'sawtooth', lfoBeats: '1/16', lfoPhase: 0.5, lfo2Beats: '2 bars', lfo2Phase: 0.75 },
      stack(3, 18, 0.9),
      ladder(1100, 0.5, 6),
      amp(0.05, 0.5, 0.9, 0.8),
      routes(['lfo1', 'cutoff', -0.15], ['lfo2', 'cutoff', 0.1]),
      { wheelCutoff: 1.5, pressureCutoff: 0.7, pressureSwell: 0.25 },
    ),
  },
};

const NAMED = Object.values(PRESETS).flatMap(Object.entries<Patch>);

export const presetNamed = (name: string): Patch | undefined => NAMED.find(([own]) => own === name)?.[1];

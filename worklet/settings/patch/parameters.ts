// The parameters of a patch. A host's lanes, the panel, the presets, the saved state and the demo all follow from this
// table, and `live-options.ts` and `fixed-options.ts` map it to the synth.
//
// Stored patches and links depend on it. So an id or a default never changes, a range never shrinks, and a new
// parameter or choice goes at the end.

import { ENGINE_NAMES } from '../engine-table.ts';
import type { Kernel } from '../kernel.ts';
import { LFO_TYPES, ROUTE_SOURCES, ROUTE_TARGETS } from '../routes.ts';
import { asDial, group, initialValues, type Values } from './control.ts';
import { FORMULA_NAMES, type FormulaName } from './formulas.ts';
import { LENGTH_NAMES } from './note-lengths.ts';
import type { ScaleFile } from './scale-file.ts';
import type { TableFile } from './table-file.ts';

const SECONDS = { unit: 's', curve: 3 };
const SHARE = { unit: '%' };
const WHOLE = { isWhole: true };
const CENTS = { unit: 'ct', curve: 3 };
const OCTAVES = { unit: 'oct' };
const SWITCH = ['off', 'on'] as const;

const first = group('Oscillator');
const unison = group('Unison');
const second = group('Oscillator 2');
const extra = group('Sub and noise');
const filter = group('Filter');
const contour = group('Filter envelope');
const amp = group('Amp envelope');
const lfo = group('LFO 1');
const lfo2 = group('LFO 2');
const voice = group('Voice');
const engine = group('Engine');
const string = group('Delay loop');
const sine = group('Waveguide');
const wheel = group('Mod wheel');
const pressure = group('Pressure');
const wavetable = group('Wavetable');
const timing = group('LFO 1 timing');
const timing2 = group('LFO 2 timing');
const detail = group('Detail');

const partial = (number: number, level: number) =>
  group('Partials').dial(String(number), `The level of partial ${number} in the custom wave.`, [level, 0, 1], SHARE);

function route<const Number extends number>(number: Number) {
  const { menu, dial } = group(`Route ${number}`);
  const controls = {
    From: menu('From', 'What moves the target. The wheel, pressure and timbre come by MIDI.', [
      'off',
      ...ROUTE_SOURCES,
    ]),
    To: menu('To', 'What is moved.', ROUTE_TARGETS),
    Via: menu('Via', 'A second source, which scales the first.', ['off', ...ROUTE_SOURCES]),
    Amount: dial('Amount', 'All the way is an octave of pitch, 8 octaves of cutoff or 10 of FM.', [0, -1, 1], SHARE),
  };
  type Named = { [Key in keyof typeof controls as `route${Number}${Key}`]: (typeof controls)[Key] };
  return Object.fromEntries(
    Object.entries(controls).map(([key, control]) => [`route${number}${key}`, control]),
  ) as Named;
}

export const PARAMETERS = {
  type: first.buttons(
    'Wave',
    'The shape of the wave. The last two are the partials, on the Engine page, and the wavetable.',
    ['sawtooth', 'square', 'triangle', 'sine', 'impulse', 'bipolar-impulse', 'custom', 'wavetable'],
  ),
  level: first.dial('Level', 'How loud this oscillator is.', [1, 0, 1], SHARE),
  duty: first.dial('Duty', 'The width of a pulse, or the lean of a triangle.', [0.5, 0, 1], SHARE),
  detune: first.dial('Tune', 'Moves the pitch of the whole voice.', [0, -2400, 2400], { unit: 'ct' }),
  syncRatio: first.dial('Sync', "Runs the wave this much faster, and restarts it at the note's pitch.", [1, 1, 16], {
    unit: '×',
    curve: 2,
    atMin: 'off',
  }),

  count: unison.dial(
    'Voices',
    'Stacks detuned copies of the oscillator. Seven saws are a supersaw.',
    [1, 1, 32],
    WHOLE,
  ),
  spread: unison.dial('Spread', 'How far the lowest copy is from the highest.', [20, 0, 2400], {
    unit: 'ct',
    curve: 3,
  }),
  width: unison.dial('Width', 'Spreads the copies from left to right.', [0, 0, 1], { ...SHARE, atMin: 'mono' }),

  type2: second.buttons('Wave', 'The shape of the second oscillator.', [
    'off',
    'sawtooth',
    'square',
    'triangle',
    'sine',
    'wavetable',
  ]),
  level2: second.dial('Level', 'How loud it is. FM works at any level.', [0.7, 0, 1], SHARE),
  semitones2: second.dial('Pitch', 'Its distance from the first oscillator.', [0, -48, 48], { ...WHOLE, unit: 'st' }),
  detune2: second.dial('Detune', 'Its fine tuning. A little makes the two beat.', [0, -100, 100], { unit: 'ct' }),
  duty2: second.dial('Duty', 'The width of its pulse, or the lean of its triangle.', [0.5, 0, 1], SHARE),
  fmIndex: second.dial('FM', "How far it bends the first oscillator's phase. More is brighter.", [0, 0, 16], {
    curve: 1,
    atMin: 'off',
  }),

  subLevel: extra.dial('Sub', 'Adds a wave below the note.', [0, 0, 1], { ...SHARE, atMin: 'off' }),
  noiseLevel: extra.dial('Noise', 'Adds noise.', [0, 0, 1], { ...SHARE, curve: 2, atMin: 'off' }),

  filter: filter.buttons(
    'Type',
    'Keeps what is below, around or above the cutoff, or cuts a notch. The ladder is a lowpass that saturates.',
    ['off', 'lowpass', 'bandpass', 'highpass', 'notch', 'ladder'],
  ),
  cutoff: filter.dial('Cutoff', 'The frequency at which the filter acts.', [2000, 20, 20000], { unit: 'Hz', curve: 3 }),
  resonance: filter.dial('Q', 'How much the filter rings at its cutoff.', [0.7, 0.1, 30], { curve: 3 }),
  octaves: filter.dial('Amount', 'How far the filter envelope moves the cutoff.', [0, -8, 8], { unit: 'oct' }),
  keyTracking: filter.dial('Track', 'How far the cutoff follows the key.', [0, -2, 2], SHARE),
  slope: filter.menu('Slope', 'How steep the filter is, in decibels for each octave.', ['12', '24', '48']),

  filterAttack: contour.dial('Attack', 'The time that the cutoff takes to move.', [0.005, 0, 10], SECONDS),
  filterDecay: contour.dial('Decay', 'The time that it then takes to settle.', [0.4, 0, 10], SECONDS),
  filterSustain: contour.dial('Sustain', 'Where it settles while the key is down.', [0.3, 0, 1], SHARE),
  filterRelease: contour.dial('Release', 'The time that it takes to return once the key is up.', [0.4, 0, 10], SECONDS),

  attack: amp.dial('Attack', 'The time that a note takes to swell.', [0.005, 0, 10], SECONDS),
  decay: amp.dial('Decay', 'The time that it then takes to settle.', [0.15, 0, 10], SECONDS),
  sustain: amp.dial('Sustain', 'Its level while the key is down.', [0.8, 0, 1], SHARE),
  release: amp.dial('Release', 'The time that it takes to fade once the key is up.', [0.2, 0, 10], SECONDS),

  lfoType: lfo.buttons('Shape', 'The shape of the slow wave behind vibrato, PWM and the sync sweep.', LFO_TYPES),
  rate: lfo.dial('Rate', 'How fast it moves.', [5, 0.05, 200], { unit: 'Hz', curve: 4 }),
  lfoDelay: lfo.dial('Delay', 'How long each note waits for it.', [0, 0, 5], SECONDS),
  vibrato: lfo.dial('Vibrato', 'How far it moves the pitch.', [0, 0, 1200], { unit: 'ct', curve: 3 }),
  pwm: lfo.dial('PWM', 'How far it moves the duty.', [0, 0, 0.5], SHARE),
  syncSweep: lfo.dial('Sweep', 'How far it moves the sync.', [0, 0, 0.9], SHARE),

  voicing: voice.buttons('Voicing', 'Chords, or one note at a time. Legato ties notes that overlap.', [
    'poly',
    'mono',
    'legato',
  ]),
  polyphony: voice.dial('Notes', 'How many notes can sound at once.', [16, 1, 64], WHOLE),
  glide: voice.dial('Glide', 'The time that a mono note takes to slide to the next.', [0.06, 0, 2], SECONDS),
  bendRange: voice.dial('Bend', 'How far the pitch wheel bends.', [2, 0, 48], { ...WHOLE, unit: 'st' }),
  output: voice.dial('Output', 'The level of the whole patch.', [-6, -48, 12], { unit: 'dB' }),

  lfo2Type: lfo2.buttons('Shape', 'The shape of a second slow wave, for the routes.', LFO_TYPES),
  lfo2Rate: lfo2.dial('Rate', 'How fast it moves.', [1, 0.05, 200], { unit: 'Hz', curve: 4 }),
  lfo2Delay: lfo2.dial('Delay', 'How long each note waits for it.', [0, 0, 5], SECONDS),
  lfoRetrigger: group('Keys').menu('Restart LFO 1', 'Whether each note starts LFO 1 anew.', SWITCH),
  lfo2Retrigger: group('Keys').menu('Restart LFO 2', 'Whether each note starts LFO 2 anew.', SWITCH),
  mpe: group('Keys').menu('MPE', 'Gives each note its own bend, pressure and timbre, from an MPE controller.', SWITCH),
  ...route(1),
  ...route(2),
  ...route(3),
  ...route(4),
  ...route(5),
  ...route(6),

  engine: engine.buttons(
    'Engine',
    'How the wave is made. BLIT is the cleanest, and the delay loop is a string.',
    ENGINE_NAMES,
  ),
  kernel: engine.menu('Kernel', 'The filter with which BLIT draws each edge. Shorter ones alias more.', [
    'default',
    'light',
    'blackman-sinc',
    'hann-sinc',
    'hann',
    'kaiser',
    'chebyshev',
    'least-squares',
    'minimax',
    'weighted-least-squares',
    'weighted-minimax',
    'designed',
  ]),
  integrator: engine.menu('Integrator', 'How BLIT turns impulses into a wave. The last two tilt its low notes.', [
    'table',
    'leaky',
    'second-order',
  ]),
  amplitude: engine.menu('Amplitude', "The browser's level, a peak of 1, or the same power for every wave.", [
    'native',
    'peak',
    'power',
  ]),
  oversample: engine.menu('Oversample', 'Runs the engine faster, for audio-rate modulation. FM does so by itself.', [
    'none',
    '2x',
    '4x',
  ]),
  rolloff: engine.dial('Rolloff', 'For DSF: the level of each partial against the one below.', [1, 0, 1]),

  stringDecay: string.dial('Decay', 'Makes it a plucked string, which rings for this long.', [0, 0, 10], {
    ...SECONDS,
    atMin: 'hold',
  }),
  stringTreble: string.dial('Treble', "How long the string's treble lasts, against its fundamental.", [0.2, 0.01, 1], {
    ...SHARE,
    curve: 2,
  }),
  crossfade: string.dial('Fade', 'The frames for each change of length while the pitch moves.', [16, 8, 4096], {
    ...WHOLE,
    curve: 3,
  }),
  excitation: string.menu('Excitation', 'What fills the loop at the start of a note.', [
    'impulse',
    'noise',
    'partials',
  ]),
  tuning: string.menu('Tuning', 'How the allpass filter that tunes the loop is worked out.', [
    'exact',
    'plain',
    'product',
    'series',
  ]),
  order: string.menu('Allpass order', 'The first order bends the high partials more.', ['2', '1']),
  restore: string.menu('Restore treble', 'Whether the treble that a moving pitch costs is put back.', ['on', 'off']),
  loopLegato: string.menu('Jump fade, ms', 'Fades to a second loop when the pitch jumps.', [
    '0',
    '15',
    '20',
    '25',
    '30',
  ]),

  ring: sine.dial('Ring', 'Lets the sine die away in this time.', [0, 0, 10], { ...SECONDS, atMin: 'hold' }),
  form: sine.menu('Form', 'The recursion that makes the sine.', ['waveguide', 'coupled', 'magic-circle', 'direct']),

  partial1: partial(1, 1),
  partial2: partial(2, 0.7),
  partial3: partial(3, 0.8),
  partial4: partial(4, 0.4),
  partial5: partial(5, 0),
  partial6: partial(6, 0.3),
  partial7: partial(7, 0),
  partial8: partial(8, 0.3),

  phase: detail.dial('Phase', 'Where in its cycle the first oscillator starts.', [0, 0, 1], SHARE),
  leak: detail.dial('Leak', 'Thins out the lows of a saw, square or triangle.', [0, 0, 2000], {
    unit: 'Hz',
    curve: 3,
    atMin: 'auto',
  }),
  phase2: detail.dial('Phase 2', 'Where in its cycle the second oscillator starts.', [0, 0, 1], SHARE),
  count2: detail.dial(
    'Voices 2',
    'Copies of the second oscillator, with the same spread and width.',
    [1, 1, 32],
    WHOLE,
  ),
  engine2: detail.menu('Engine 2', 'How the second oscillator is made.', ENGINE_NAMES),
  subType: detail.menu('Sub wave', 'The shape of the sub.', ['square', 'sine']),
  subOctaves: detail.menu('Sub octaves', 'How far the sub is below the note.', ['1', '2']),
  noiseColor: detail.menu('Noise colour', 'Pink noise is darker than white.', ['white', 'pink']),
  fmDelay: group('FM').dial('Delay', 'Makes the FM lag, so that its timbre varies with the key.', [0, 0, 10], {
    unit: 'ms',
    curve: 3,
  }),

  cutoffShift: filter.dial(
    'Shift',
    'Moves the cutoff by octaves, which suits an automation lane.',
    [0, -8, 8],
    OCTAVES,
  ),
  wheelVibrato: wheel.dial('Vibrato', 'The vibrato from LFO 1 that the wheel adds.', [0, 0, 1200], CENTS),
  wheelCutoff: wheel.dial('Bright', 'How far the wheel moves the cutoff.', [0, -8, 8], OCTAVES),
  pressureVibrato: pressure.dial('Vibrato', 'The vibrato from LFO 1 that pressure adds.', [0, 0, 1200], CENTS),
  pressureCutoff: pressure.dial('Bright', 'How far pressure moves the cutoff.', [0, -8, 8], OCTAVES),
  pressureSwell: pressure.dial('Swell', 'How much louder pressure makes a note.', [0, 0, 1], SHARE),

  wavetable: {
    ...wavetable.menu('Table', 'A built-in table, or the one from your file.', ['file', ...FORMULA_NAMES]),
    initial: FORMULA_NAMES[0] as 'file' | FormulaName,
  },
  position: wavetable.dial(
    'Position',
    'Where in the table the first oscillator is. Routes can move it.',
    [0, 0, 1],
    SHARE,
  ),
  position2: wavetable.dial('Position 2', 'Where in the table the second oscillator is.', [0, 0, 1], SHARE),

  ladderResonance: filter.dial('Reso', 'How much the ladder rings. Above 100% it sings by itself.', [0, 0, 1.2], SHARE),
  drive: filter.dial('Drive', 'How hard the ladder is pushed into saturation.', [0, 0, 24], { unit: 'dB' }),
  randomPhase: group('Each note').menu(
    'Random phase',
    'Starts each note and unison voice at a phase of its own, so that no two are alike.',
    SWITCH,
  ),
  lfoBeats: timing.menu('Length', 'One cycle of LFO 1 in time with the music, in place of its rate.', LENGTH_NAMES),
  lfoPhase: timing.dial('Phase', 'Where in its cycle LFO 1 starts.', [0, 0, 1], SHARE),
  lfo2Beats: timing2.menu('Length', 'One cycle of LFO 2 in time with the music, in place of its rate.', LENGTH_NAMES),
  lfo2Phase: timing2.dial('Phase', 'Where in its cycle LFO 2 starts.', [0, 0, 1], SHARE),
  tempo: group('Clock').dial(
    'Tempo',
    'Quarter notes a minute. A host that tells its tempo takes this over.',
    [120, 10, 999],
    { unit: 'bpm', curve: 2 },
  ),
  scaleRoot: group('Scale').dial(
    'Root',
    'The key on which your scale begins. It keeps its usual pitch.',
    [60, 0, 127],
    { ...WHOLE, unit: 'key' },
  ),
};

export type ParameterId = keyof typeof PARAMETERS;
export const PARAMETER_IDS = Object.keys(PARAMETERS) as ParameterId[];

export type Patch = Values<typeof PARAMETERS> & {
  /** What plays when `kernel` is `'designed'`. */
  table?: Kernel;
  /** What plays when `wavetable` is `'file'`. */
  file?: TableFile;
  /** Without one, the keys are in equal temperament. */
  scale?: ScaleFile;
};

/** What a stored patch or a link means by leaving a parameter out. A new instance starts from `NEW_PATCH` instead. */
export const DEFAULT_PATCH: Patch = initialValues(PARAMETERS);

/** A host, and the audio thread, hold a patch as numbers in the table's order. */
export const DIALS = PARAMETER_IDS.map((id) => asDial(PARAMETERS[id]));
export const INDEX = Object.fromEntries(PARAMETER_IDS.map((id, i) => [id, i])) as Record<ParameterId, number>;
/** -1 for anything that is not an id. */
export const indexOfId = (id: string): number => (Object.hasOwn(INDEX, id) ? INDEX[id as ParameterId] : -1);

export const numbersOf = (patch: Patch): Float64Array<ArrayBuffer> =>
  Float64Array.from(PARAMETER_IDS, (id) => {
    const control = PARAMETERS[id];
    return 'choices' in control ? (control.choices as readonly unknown[]).indexOf(patch[id]) : Number(patch[id]);
  });

export function patchOf(numbers: Float64Array, table?: Kernel, file?: TableFile, scale?: ScaleFile): Patch {
  const entries = PARAMETER_IDS.map((id, i) => {
    const control = PARAMETERS[id];
    return [id, 'choices' in control ? control.choices[numbers[i]] : numbers[i]];
  });
  return { ...Object.fromEntries(entries), ...(table && { table }), ...(file && { file }), ...(scale && { scale }) };
}

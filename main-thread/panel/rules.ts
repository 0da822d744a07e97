// Which controls count in a patch, and what switches on those that do not.
import { ENGINES } from '../../worklet/settings/engine-table.ts';
import { PARTIAL_IDS } from '../../worklet/settings/patch/fixed-options.ts';
import { PARAMETER_IDS, PARAMETERS, type ParameterId, type Patch } from '../../worklet/settings/patch/parameters.ts';
import { playsTable } from '../../worklet/settings/patch/wavetable.ts';

type Rule = [
  ids: ParameterId[],
  holds: (patch: Patch) => boolean,
  remedy: Partial<Patch> | ((patch: Patch) => Partial<Patch>),
];

const inGroups = (...names: string[]) => PARAMETER_IDS.filter((id) => names.includes(PARAMETERS[id].group));
const knobsOf = (...names: string[]) => inGroups(...names).filter((id) => !('buttons' in PARAMETERS[id]));
const plays = ({ engine }: Patch, type: string) =>
  (ENGINES[engine].types as readonly string[]).includes(type === 'wavetable' ? 'custom' : type);
const isIntegrated = ({ type }: Patch) => ['sawtooth', 'square', 'triangle'].includes(type);
const LADDER_IDS: ParameterId[] = ['ladderResonance', 'drive'];
const LINEAR_IDS: ParameterId[] = ['resonance', 'slope'];
const SLOTS = [1, 2, 3, 4, 5, 6] as const;
const usesLfo2 = (patch: Patch) =>
  SLOTS.some((n) => patch[`route${n}From`] === 'lfo2' || patch[`route${n}Via`] === 'lfo2');

function routeLfo2(patch: Patch): Partial<Patch> {
  const n = SLOTS.find((slot) => patch[`route${slot}From`] === 'off');
  return n
    ? { [`route${n}From`]: 'lfo2', [`route${n}To`]: 'pan', [`route${n}Via`]: 'off', [`route${n}Amount`]: 0.5 }
    : {};
}

/** A control counts when all of its rules hold. The remedies are tried in this order. */
const RULES: Rule[] = [
  [['syncRatio', 'syncSweep', 'kernel', 'integrator'], ({ engine }) => engine === 'blit', { engine: 'blit' }],
  [['syncSweep'], ({ syncRatio }) => syncRatio > 1, { syncRatio: 2.5 }],
  [['duty', 'pwm'], ({ type }) => ['square', 'triangle', 'bipolar-impulse'].includes(type), { type: 'square' }],
  [['leak', 'integrator'], isIntegrated, { type: 'sawtooth' }],
  [['spread', 'width'], ({ count, count2, type2 }) => count > 1 || (count2 > 1 && type2 !== 'off'), { count: 3 }],
  [['fmDelay'], ({ fmIndex }) => fmIndex > 0, { fmIndex: 2 }],
  [['fmIndex', 'fmDelay'], ({ type2 }) => type2 !== 'off', { type2: 'sine', level2: 0 }],
  [['duty2'], ({ type2 }) => type2 === 'square' || type2 === 'triangle', { type2: 'square' }],
  [[...knobsOf('Oscillator 2'), 'phase2', 'count2', 'engine2'], ({ type2 }) => type2 !== 'off', { type2: 'sawtooth' }],
  [['wavetable'], playsTable, { type: 'wavetable' }],
  [['position'], ({ type }) => type === 'wavetable', { type: 'wavetable' }],
  [['position2'], ({ type2 }) => type2 === 'wavetable', { type2: 'wavetable' }],
  [['subType', 'subOctaves'], ({ subLevel }) => subLevel > 0, { subLevel: 0.5 }],
  [['noiseColor'], ({ noiseLevel }) => noiseLevel > 0, { noiseLevel: 0.2 }],
  [LADDER_IDS, ({ filter }) => filter === 'ladder', { filter: 'ladder' }],
  [LINEAR_IDS, ({ filter }) => filter !== 'ladder', { filter: 'lowpass' }],
  [
    [...knobsOf('Filter', 'Filter envelope'), 'wheelCutoff', 'pressureCutoff'],
    ({ filter }) => filter !== 'off',
    { filter: 'lowpass' },
  ],
  [
    inGroups('Filter envelope'),
    (patch) => patch.octaves !== 0 || SLOTS.some((n) => patch[`route${n}From`] === 'filterEnvelope'),
    { octaves: 2 },
  ],
  [['polyphony'], ({ voicing }) => voicing === 'poly', { voicing: 'poly' }],
  [['glide'], ({ voicing }) => voicing !== 'poly', { voicing: 'legato' }],
  [['rate'], ({ lfoBeats }) => lfoBeats === 'off', { lfoBeats: 'off' }],
  [['lfo2Rate'], ({ lfo2Beats }) => lfo2Beats === 'off', { lfo2Beats: 'off' }],
  [[...inGroups('LFO 2', 'LFO 2 timing'), 'lfo2Retrigger'], usesLfo2, routeLfo2],
  ...SLOTS.map(
    (n): Rule => [
      [`route${n}To`, `route${n}Via`, `route${n}Amount`],
      (patch) => patch[`route${n}From`] !== 'off',
      { [`route${n}From`]: 'lfo2' },
    ],
  ),
  [['rolloff'], ({ engine }) => engine === 'dsf', { engine: 'dsf' }],
  [
    inGroups('Delay loop'),
    ({ engine, engine2 }) => engine === 'delay-loop' || engine2 === 'delay-loop',
    { engine: 'delay-loop' },
  ],
  [['stringTreble'], ({ stringDecay }) => stringDecay > 0, { stringDecay: 1 }],
  [
    inGroups('Waveguide'),
    ({ engine, engine2, type }) =>
      engine === 'waveguide' || engine2 === 'waveguide' || (engine === 'delay-loop' && type === 'sine'),
    { engine: 'waveguide', type: 'sine' },
  ],
  [
    PARTIAL_IDS,
    ({ type, engine, excitation }) => type === 'custom' || (engine === 'delay-loop' && excitation === 'partials'),
    { type: 'custom' },
  ],
];

export const counts = (patch: Patch, id: ParameterId): boolean =>
  RULES.every(([ids, holds]) => !ids.includes(id) || holds(patch));

/** The ladder's two knobs take the places of the other filters' two. */
export const hides = ({ filter }: Patch, id: ParameterId): boolean =>
  (filter === 'ladder' ? LINEAR_IDS : LADDER_IDS).includes(id);

export const offers = (patch: Patch, id: ParameterId, choice: string): boolean =>
  id === 'wavetable'
    ? choice !== 'file' || patch.file !== undefined
    : id !== 'kernel' || choice !== 'designed' || patch.table !== undefined;

/** Makes a change by hand, and whatever else it takes for that to be heard. */
export function edit(before: Patch, changes: Partial<Patch>): Patch {
  const patch = { ...before, ...changes };
  for (const [ids, holds, remedy] of RULES)
    if (ids.some((id) => id in changes) && !holds(patch))
      Object.assign(patch, typeof remedy === 'function' ? remedy(patch) : remedy);
  // Of a wave and an engine that cannot play it, the one that has just changed stays.
  if (!plays(patch, patch.type) && patch.type !== before.type) patch.engine = 'blit';
  else if (!plays(patch, patch.type)) patch.type = plays(patch, 'sawtooth') ? 'sawtooth' : 'sine';
  if (patch.type2 === 'wavetable' && !plays({ ...patch, engine: patch.engine2 }, 'wavetable'))
    Object.assign(patch, 'engine2' in changes ? { type2: 'sawtooth' } : { engine2: 'blit' });
  return patch;
}

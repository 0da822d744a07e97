// Choosing a preset, from the panel's menu or by a MIDI program change.
import { numbersOf, PARAMETER_IDS, type ParameterId, type Patch } from './parameters.ts';
import { PRESETS } from './presets.ts';

/** These belong to the player, the controller and the song rather than to a sound, so a preset leaves them as they are. */
const SETUP_IDS: readonly ParameterId[] = ['mpe', 'bendRange', 'tempo', 'scaleRoot'];

const SOUND_IDS = PARAMETER_IDS.filter((id) => !SETUP_IDS.includes(id));
const NAMED = Object.values(PRESETS).flatMap(Object.entries<Patch>);

/** By program number. Songs store these numbers, so a preset never changes its place. */
export const PROGRAM_NAMES = NAMED.map(([name]) => name);

/** Each program's values, with NaN for those that it leaves. */
export const programValues = (): Float64Array[] =>
  NAMED.map(([, preset]) =>
    numbersOf(preset).map((value, i) => (SETUP_IDS.includes(PARAMETER_IDS[i]) ? Number.NaN : value)),
  );

/** The scale stays too, and so does the wavetable's file, so that the player can choose it again. */
export const withSetupOf = (current: Patch, preset: Patch): Patch => ({
  ...preset,
  ...Object.fromEntries(SETUP_IDS.map((id) => [id, current[id]])),
  ...(current.file && { file: current.file }),
  ...(current.scale && { scale: current.scale }),
});

/** The name of the preset that a patch is, if it is one. */
export const nameOfPreset = (patch: Patch): string | undefined =>
  NAMED.find(([, preset]) => SOUND_IDS.every((id) => patch[id] === preset[id]))?.[0];

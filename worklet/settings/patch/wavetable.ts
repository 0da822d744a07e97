// Which wavetable a patch plays.
import { FORMULA_NAMES, type FormulaName, formulaWave } from './formulas.ts';
import type { Patch } from './parameters.ts';

export const playsTable = ({ type, type2 }: Patch): boolean => type === 'wavetable' || type2 === 'wavetable';

/** Unset when the file plays. The first formula stands in for a file that is not there. */
export const formulaOf = ({ wavetable, file }: Pick<Patch, 'wavetable' | 'file'>): FormulaName | undefined =>
  wavetable !== 'file' ? wavetable : file ? undefined : FORMULA_NAMES[0];

/** The same object for as long as the table is the same. */
export function waveOf(patch: Pick<Patch, 'wavetable' | 'file'>): { cycles: Float32Array[] } {
  const formula = formulaOf(patch);
  return patch.file && !formula ? patch.file.wave : formulaWave(formula ?? FORMULA_NAMES[0]);
}

export const playsFile = (patch: Patch): boolean => playsTable(patch) && patch.wavetable === 'file';

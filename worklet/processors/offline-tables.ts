// An offline render would be over before the page could hear that automation has chosen a built-in table. But it has no
// deadline either, so its own thread builds each one when that is first played.
import { FORMULA_NAMES, type FormulaName, formulaWave } from '../settings/patch/formulas.ts';
import { PARAMETERS } from '../settings/patch/parameters.ts';
import type { Wavetable } from '../settings/wavetable.ts';
import { createWavetable } from '../tables/wavetable.ts';

const tables = new Map<FormulaName, Wavetable>();

/** For a value of the parameter `wavetable`. The first formula stands in for a file that is not there. */
export function builtInTable(choice: number): Wavetable {
  const chosen = PARAMETERS.wavetable.choices[choice];
  const name = chosen === 'file' ? FORMULA_NAMES[0] : chosen;
  const table = tables.get(name) ?? createWavetable(formulaWave(name));
  tables.set(name, table);
  return table;
}

export const forgetBuiltInTables = (): void => tables.clear();

// An offline render would be over before the page could hear that automation has chosen a built-in table. But it has no
// deadline either, so its own thread builds each one when that is first played.
import { PARAMETERS } from '../settings/patch/parameters.ts';
import { waveOf } from '../settings/patch/wavetable.ts';
import type { Wavetable } from '../settings/wavetable.ts';
import { createWavetable } from '../tables/wavetable.ts';

const tables = new Map<object, Wavetable>();

/** For a value of the parameter `wavetable`. */
export function builtInTable(choice: number): Wavetable {
  const wave = waveOf({ wavetable: PARAMETERS.wavetable.choices[choice] });
  const table = tables.get(wave) ?? createWavetable(wave);
  tables.set(wave, table);
  return table;
}

export const forgetBuiltInTables = (): void => tables.clear();

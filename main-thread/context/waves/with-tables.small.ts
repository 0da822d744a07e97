// Most small pages play no custom wave, so `blitloop/oscillator` fetches the code for those when it first meets one.
import type * as Tables from './tables.ts';

let tables: typeof Tables | undefined;

export function withTables<T>(use: (loaded: typeof Tables) => T): T | Promise<T> {
  if (tables) return use(tables);
  return import('./tables.ts').then((loaded) => {
    tables = loaded;
    return use(loaded);
  });
}

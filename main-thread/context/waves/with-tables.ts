import * as tables from './tables.ts';

/** Calls `use` at once. `blitloop/oscillator` has a version that first fetches the code. */
export const withTables = <T>(use: (loaded: typeof tables) => T): T | Promise<T> => use(tables);

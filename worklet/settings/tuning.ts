// A scale in place of twelve equal semitones.
import { checkGroup, checkInteger, checkNumber, describe } from './check.ts';

export const MAX_DEGREES = 4096;
export const MAX_DEGREE_CENTS = 100_000;

export interface Tuning {
  /** The degrees above the root, one for each key. The last is the period, at which the scale repeats. */
  cents: readonly number[];
  /** The key that keeps its usual pitch, 0 to 127. Default 60. */
  root: number;
}

export type TuningOptions = Partial<Tuning>;

/** What is left out stays as it is in `base`. The result shares nothing with the options. */
export function resolveTuning(options: TuningOptions, base?: Tuning): Tuning {
  const { cents = base?.cents, root = base?.root ?? 60 } = checkGroup('tuning', options, ['cents', 'root']);
  if (!Array.isArray(cents)) throw new TypeError(`tuning.cents must be an array, but is ${describe(cents)}.`);
  checkInteger('tuning.cents.length', cents.length, 1, MAX_DEGREES);
  return {
    cents: Array.from(cents, (value, i) =>
      checkNumber(`tuning.cents[${i}]`, value, -MAX_DEGREE_CENTS, MAX_DEGREE_CENTS),
    ),
    root: checkInteger('tuning.root', root, 0, 127),
  };
}

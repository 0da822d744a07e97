// The delay loop's options, which all voices of an oscillator share.
import type { f64, i32 } from '../../math/types.ts';
import type { EdgeTables } from '../edge-tables.ts';

/** How the allpass's coefficients are found, in the order of their names in `settings/`. */
export enum Tuning {
  Exact,
  Plain,
  Product,
  Series,
}

export class LoopSettings {
  /** A cosine and a sine term for each partial of the shape that fills the loop, from DC up. Null for an impulse. */
  shapeTerms: Float64Array | null = null;
  /** Whether the impulse types play that shape at its own level, and not with unit area in each cycle. */
  keepsShapeLevel: boolean = false;

  constructor(
    /** The kernel that band-limits the impulse. */
    readonly tables: EdgeTables,
    /** The allpass's order, 1 or 2. */
    readonly order: i32,
    readonly tuning: Tuning,
    readonly crossfadeFrames: i32,
    readonly legatoSeconds: f64,
    /** Whether the treble that moving pitch costs is put back. */
    readonly restores: boolean,
    /** The times to fall to 1/e, for the fundamental and at 5 kHz. Either may be infinite. */
    readonly decaySeconds: f64,
    readonly trebleDecaySeconds: f64,
  ) {}
}

// What JavaScript calls to set up the delay loop. The options have been checked.
import { LoopMaker } from '../engines/delay-loop/loop-voice.ts';
import { LoopSettings, type Tuning } from '../engines/delay-loop/settings.ts';
import type { EdgeTables } from '../engines/edge-tables.ts';
import type { f64, i32 } from '../math/types.ts';

/** `tables` are the default kernel's, with edges integrated beforehand. The loop is filled with an impulse. */
export function createLoopMaker(
  tables: EdgeTables,
  order: i32,
  tuning: Tuning,
  crossfadeFrames: i32,
  legatoSeconds: f64,
  restores: boolean,
  decaySeconds: f64,
  trebleDecaySeconds: f64,
): LoopMaker {
  return new LoopMaker(
    new LoopSettings(tables, order, tuning, crossfadeFrames, legatoSeconds, restores, decaySeconds, trebleDecaySeconds),
  );
}

/**
 * Fills the loop with a shape instead. Call it before any voice is made, and write the cosine and sine terms of each
 * partial k into the result, at 2k and 2k + 1. There may be up to 4,095 partials. DC is not read.
 */
export function allocateLoopShape(maker: LoopMaker, partials: i32, keepsLevel: boolean): Float64Array {
  const terms = new Float64Array(2 * partials + 2);
  maker.settings.shapeTerms = terms;
  maker.settings.keepsShapeLevel = keepsLevel;
  maker.makesImpulses = !keepsLevel;
  return terms;
}

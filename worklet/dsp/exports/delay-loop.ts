// What JavaScript calls to set up the delay loop. The options have been checked.
import { LoopMaker } from '../engines/delay-loop/loop-voice.ts';
import { LoopSettings, type Tuning } from '../engines/delay-loop/settings.ts';
import type { EdgeTables } from '../engines/edge-tables.ts';
import type { f64, i32 } from '../math/types.ts';

export { analyseShape } from '../engines/delay-loop/shape-table.ts';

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
 * Fills the loop with a shape instead. Call it before any voice is made, write one cycle into the result, and
 * pass that to `analyseShape`. The points are a power of two, up to 8,192.
 */
export function allocateLoopShape(maker: LoopMaker, points: i32, keepsLevel: boolean): Float64Array {
  const terms = new Float64Array(points);
  maker.settings.shapeTerms = terms;
  maker.settings.keepsShapeLevel = keepsLevel;
  maker.makesImpulses = !keepsLevel;
  return terms;
}

// A low-pass kernel, integrated beforehand (Pekonen, section 2). Order 0 is the kernel itself. Order 1 is what turns a
// plain step into a band-limited one, order 2 does so for a kink, and so on. `tables/` builds them.
import { uninitializedDoubles, uninitializedFloats } from '../math/platform.ts';
import type { i32 } from '../math/types.ts';

/** The rows for each frame, between which straight lines err by less than -130 dB. */
export const ROWS = 512;
/** The zeros before each row, and after the last, which let an edge be added in whole vectors. */
export const ROW_GAP = 4;

export function rowStrideFor(width: i32): i32 {
  return ((width + 3) & ~3) + ROW_GAP;
}

export class EdgeTables {
  /** Exact, as four coefficients of a cubic for each order, then each phase, then each frame. */
  readonly cubics: Float64Array;
  /** Quick, as `ROWS + 1` rows for order 0 alone, or else for each of the orders 1 to 3. */
  readonly rows: Float32Array;
  readonly rowStride: i32;

  constructor(
    /** The frames that one edge touches. Even, with the edge in the middle. */
    readonly width: i32,
    /** Cubics for each frame. */
    readonly phases: i32,
    /** Whether they hold the wave's derivative, for a running integrator. Then there are no rows. */
    readonly isDerivative: boolean,
    cubicCount: i32,
    rowCount: i32,
  ) {
    this.cubics = uninitializedDoubles(cubicCount);
    this.rows = uninitializedFloats(rowCount);
    this.rowStride = rowStrideFor(width);
  }

  /** Where the cubic of an order and a phase lies for the edge's first frame. Each later frame's follows it. */
  cubicAt(order: i32, phase: i32): i32 {
    return 4 * this.width * (order * this.phases + phase);
  }
}

// A custom wave's band-limited tables, as the main thread builds them and the engine reads them.

/** Tables for one custom wave. Plain data, so it can be posted to another thread. */
export interface Wavetable {
  /** From the fewest partials to the most. The first is silent. */
  levels: WavetableLevel[];
  /** How many cycles `position` moves through. Default 1. */
  cycleCount?: number;
}

export interface WavetableLevel {
  partials: number;
  /** The mean over all cycles. */
  meanSquare: number;
  /** For each cycle in turn, its B-spline coefficients, with one more before them and three after. */
  points: Float32Array;
}

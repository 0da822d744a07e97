// A custom wave's band-limited tables, as the main thread builds them and the engine reads them.

/** Tables for one custom wave. Plain data, so it can be posted to another thread. */
export interface Wavetable {
  /** From the fewest partials to the most. The first is silent. */
  levels: WavetableLevel[];
}

export interface WavetableLevel {
  partials: number;
  meanSquare: number;
  /** B-spline coefficients for one cycle, with one more before it and three after. */
  points: Float32Array;
}

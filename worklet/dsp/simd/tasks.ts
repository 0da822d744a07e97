// What portable code may ask of the script. Portable.

export const enum Task {
  /** Copies a table into the memory. */
  placeTable,
  /** Guesses a signal's next frames. */
  predict,
  /** Fits a curve of high degree where a parabola will not do. */
  fitCurve,
  /** The default engine's rarer work. */
  search,
  drawRestarts,
  settleFilters,
  findSyncDc,
  runFilters,
  /** Plays a synth voice on an engine that is not portable. */
  playEngine,
}

// What the library needs of the browser's own oscillator and waves.

/** Taken at import, as a page may later put our own node behind this method, or in the place of `OscillatorNode`. */
export const createOscillator = globalThis.BaseAudioContext?.prototype.createOscillator;

/** Unlike `instanceof`, this also knows a wave from an iframe. */
export const isPeriodicWave = (wave: unknown): boolean =>
  Object.prototype.toString.call(wave) === '[object PeriodicWave]';

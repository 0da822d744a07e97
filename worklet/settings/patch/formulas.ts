// The built-in wavetables. Each is a formula of the phase and the position, both from 0 to 1.
//
// Patches and links name them, so none ever changes. The demo prints their source, so each uses only `Math`.

export const FORMULA_CYCLES = 32;
export const FORMULA_LENGTH = 512;

export const FORMULAS = {
  /** Partial k has the level r^k / k. */
  'sine-to-saw': (phase: number, position: number) => {
    const [angle, r] = [2 * Math.PI * phase, 0.98 - 0.97 * (1 - position) ** 2];
    return Math.atan2(r * Math.sin(angle), 1 - r * Math.cos(angle)) / Math.asin(r);
  },
  /** A sine through a wavefolder, with a bias for even partials. */
  fold: (phase: number, position: number) =>
    Math.sin((1.2 + 14 * position) * Math.sin(2 * Math.PI * phase) + 0.8 * position),
  /** Three dying formants, through u, o, a, e and i. They are in hertz for a note of 130 Hz. */
  vowels: (phase: number, position: number) =>
    [
      [320, 500, 750, 480, 290],
      [750, 880, 1200, 1900, 2300],
      [2300, 2450, 2550, 2600, 3000],
    ].reduce((sum, formant, k) => {
      const hertz = formant.reduce((mix, each, i) => mix + each * Math.max(0, 1 - Math.abs(4 * position - i)), 0);
      return sum + (0.7 / (k + 1)) * (1 - phase) ** 2 * Math.sin((2 * Math.PI * phase * hertz) / 130);
    }, 0),
  /** A peak that rises through 16 partials, as a ringing filter's does. */
  resonance: (phase: number, position: number) =>
    (1 - phase) * Math.sin(2 * Math.PI * phase * (1 + 15 * position)) * 0.7 + 0.3 * Math.sin(2 * Math.PI * phase),
  /** A sine whose phase is bent by its 7th and 11th harmonics. */
  metal: (phase: number, position: number) => {
    const angle = 2 * Math.PI * phase;
    return Math.sin(angle + 2.5 * position * Math.sin(7 * angle) + 2 * position ** 2 * Math.sin(11 * angle));
  },
};

export type FormulaName = keyof typeof FORMULAS;
export const FORMULA_NAMES = Object.keys(FORMULAS) as FormulaName[];

const made = new Map<FormulaName, { cycles: Float32Array[] }>();

/** The same object each time. */
export function formulaWave(name: FormulaName): { cycles: Float32Array[] } {
  const cycleAt = (position: number) =>
    Float32Array.from({ length: FORMULA_LENGTH }, (_, i) => FORMULAS[name](i / FORMULA_LENGTH, position));
  const wave = made.get(name) ?? {
    cycles: Array.from({ length: FORMULA_CYCLES }, (_, i) => cycleAt(i / (FORMULA_CYCLES - 1))),
  };
  made.set(name, wave);
  return wave;
}

// A designed kernel, as it is saved and as the engine takes it.

export interface EqualizerCoefficients {
  pole: number;
  zero: number;
}

/** The gain at a frequency in cycles for each frame. */
export function equalizerGain(coefficients: EqualizerCoefficients | undefined, frequency: number): number {
  const squared = (root: number) => 1 + (4 * root * Math.sin(Math.PI * frequency) ** 2) / (1 - root) ** 2;
  return coefficients ? Math.sqrt(squared(coefficients.zero) / squared(coefficients.pole)) : 1;
}

/** A table for the default engine. It is plain data, and its JSON is the format in which it is saved. */
export interface Kernel {
  format: 'blitloop-kernel';
  version: 1;
  /** The frames that one edge touches (N). */
  taps: number;
  /** Points for each frame (M), between which the engine interpolates linearly. */
  oversampling: number;
  /** The rate that it was designed for. At another rate, its response scales with the rate. */
  sampleRate: number;
  /** `taps * oversampling + 1` values, symmetric about the middle one, at any scale. */
  samples: number[];
  equalizer?: EqualizerCoefficients;
}

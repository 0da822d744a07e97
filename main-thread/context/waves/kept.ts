// The coefficients of the PeriodicWaves that `replaceOscillators` saw being made. These waves need no recovery.
import { type CheckedCoefficients, readCoefficients } from '../../../worklet/settings/custom-wave.ts';

export const keptCoefficients = new WeakMap<PeriodicWave, CheckedCoefficients>();

/** Takes the arguments from which the browser has just made `wave`, and converts them as it did. */
export function keepCoefficients(wave: PeriodicWave, options?: PeriodicWaveOptions): PeriodicWave {
  const { real, imag, disableNormalization } = options ?? {};
  try {
    const terms = { real: real && Float32Array.from(real), imag: imag && Float32Array.from(imag) };
    keptCoefficients.set(wave, readCoefficients({ ...terms, disableNormalization }));
  } catch {
    // Browsers take longer arrays and larger terms than `readCoefficients` does. Such a wave is recovered instead.
  }
  return wave;
}

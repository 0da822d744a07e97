// Fits the equalizer of Pekonen's Eq. 22 to a kernel, so that the largest error in dB over the passband is least.
//
// Its squared gain is (1 + a s) / (1 + b s), where s = sin²(pi f), and a and b are 4 r / (1 - r)² of its zero and pole.
// For any b the error rises with a, so bisection finds a, and a ternary search finds b.
import type { EqualizerCoefficients, Kernel } from '../../worklet/settings/kernel.ts';
import { tableGain } from './response.ts';

const POINTS = 24;
/** These keep the lift at Nyquist under 28 dB. */
const [LEAST_B, MOST_B, LEAST_A, MOST_A] = [-0.94, 8, -0.94, 32];

const rootOf = (x: number) => (Math.sqrt(1 + x) - 1) / (Math.sqrt(1 + x) + 1);

export function fitEqualizer(kernel: Kernel, passbandHz: number): EqualizerCoefficients {
  const frequencies = Array.from({ length: POINTS }, (_, i) => ((i + 1) * passbandHz) / (POINTS * kernel.sampleRate));
  const sines = frequencies.map((frequency) => Math.sin(Math.PI * frequency) ** 2);
  const powers = frequencies.map((frequency) => tableGain(kernel, frequency) ** 2);
  const fitFor = (b: number) => {
    let [low, high, error] = [LEAST_A, MOST_A, 0];
    for (let i = 0; i < 18; i++) {
      const a = (low + high) / 2;
      let most = 1;
      let least = 1;
      for (let k = 0; k < POINTS; k++) {
        const power = (powers[k] * (1 + a * sines[k])) / (1 + b * sines[k]);
        most = Math.max(most, power);
        least = Math.min(least, power);
      }
      error = Math.max(most, 1 / least);
      if (most * least > 1) high = a;
      else low = a;
    }
    return { a: (low + high) / 2, error };
  };
  let [low, high] = [LEAST_B, MOST_B];
  for (let i = 0; i < 24; i++) {
    const third = (high - low) / 3;
    if (fitFor(low + third).error <= fitFor(high - third).error) high -= third;
    else low += third;
  }
  return { pole: rootOf(low), zero: rootOf(fitFor(low).a) };
}

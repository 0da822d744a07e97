// A PeriodicWave hides its coefficients. They come back by playing one slow cycle of it in a context of its own.

import { fft } from '../../../worklet/common/fft.ts';
import type { WaveCoefficients } from '../../../worklet/settings/custom-wave.ts';
import { createOscillator } from './native-wave.ts';

/** So slow that no browser drops a partial. */
const CYCLE_FRAMES = 32768;
/** Browsers keep this many at the usual sample rates. What lies above is their interpolation's images. */
const PARTIALS = 2048;
/** Against the strongest partial, anything smaller is the browser's rounding. */
const NOISE = 3e-6;

export function recoverCoefficients(periodicWave: PeriodicWave, sampleRate: number): Promise<WaveCoefficients> {
  const context = new OfflineAudioContext(1, CYCLE_FRAMES, sampleRate);
  const oscillator = (createOscillator ?? context.createOscillator).call(context);
  oscillator.setPeriodicWave(periodicWave);
  oscillator.frequency.value = sampleRate / CYCLE_FRAMES;
  oscillator.connect(context.destination);
  oscillator.start();
  return context.startRendering().then((buffer) => {
    const [real, imag] = [Float64Array.from(buffer.getChannelData(0)), new Float64Array(CYCLE_FRAMES)];
    fft(real, imag);
    const sizes = real.slice(0, PARTIALS).map((cosine, k) => Math.hypot(cosine, imag[k]));
    const floor = NOISE * Math.max(...sizes);
    const terms = (bins: Float64Array, sign: number) =>
      sizes.map((size, k) => (size > floor ? (2 * sign * bins[k]) / CYCLE_FRAMES : 0));
    return { real: terms(real, 1), imag: terms(imag, -1), disableNormalization: true };
  });
}

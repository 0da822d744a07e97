// The constraints of Pekonen's Eqs. 11 and 12, for saw and square: no alias may be audible, and no audible partial may
// be more than 1 dB off. They are worked out from the kernel's response, which is much faster than rendering each pitch.
// Loud tones mask more than quiet ones, so the loudest level is not always the hardest, and quieter ones are tried too.

import { SAWTOOTH } from '../../worklet/dsp/engines/waves.ts';
import type { Kernel } from '../../worklet/settings/kernel.ts';
import { HIGHEST_HZ, maskedThreshold, thresholdInQuiet } from '../../worklet/tables/analysis/audibility.ts';
import { decibels } from '../../worklet/tables/analysis/spectrum.ts';
import { kernelGain } from './response.ts';

const ALLOWED_ERROR_DB = 1;
const QUIETER_DB = [0, 16, 32];
const FUNDAMENTAL = (2 / Math.PI) * SAWTOOTH.nativeGain;

export interface Conditions {
  sampleRate: number;
  lowHz: number;
  highHz: number;
  playbackDb: number;
}

interface Tone {
  hz: number;
  /** The fundamental's level in dB SPL, and the distance between partials: 1 for a saw, 2 for a square. */
  levelDb: number;
  stride: number;
  threshold?: (hz: number) => number;
}

export class Judge {
  /** The top of the band in which partials are audible, and so must be level. */
  readonly audibleHz: number;
  readonly #sampleRate: number;
  readonly #tones: Tone[] = [];

  constructor({ lowHz, highHz, sampleRate, playbackDb }: Conditions) {
    this.#sampleRate = sampleRate;
    // From the top down, since high notes fail first. There it matters most where each alias happens to land.
    for (
      let semitones = 0;
      highHz * 2 ** (-semitones / 12) > lowHz * 0.999;
      semitones += semitones < 6 ? 1 / 64 : semitones < 24 ? 0.25 : 1
    ) {
      for (const quieterDb of QUIETER_DB) {
        for (const stride of [1, 2]) {
          const levelDb = playbackDb - quieterDb + decibels(FUNDAMENTAL * stride);
          this.#tones.push({ hz: highHz * 2 ** (-semitones / 12), levelDb, stride });
        }
      }
    }
    let top = Math.min(HIGHEST_HZ, 0.45 * sampleRate);
    while (top > highHz && playbackDb + decibels((FUNDAMENTAL * highHz) / top) < thresholdInQuiet(top)) top -= 50;
    this.audibleHz = top;
  }

  /** The worst excess over either limit, in dB. At or below 0 the kernel passes. It stops at the first that is above. */
  excess(kernel: Kernel): number {
    const sampleRate = this.#sampleRate;
    for (let i = 1; i <= 48; i++) {
      const excess = Math.abs(decibels(kernelGain(kernel, (i * this.audibleHz) / 48))) - ALLOWED_ERROR_DB;
      if (excess > 0) return excess;
    }
    // Linear interpolation leaves images around the table's own rate. Those around twice that are 18 dB lower.
    const reachHz = (kernel.oversampling + 0.5) * sampleRate;
    let worst = -Infinity;
    for (const tone of this.#tones) {
      const { hz, levelDb, stride } = tone;
      const level = (k: number) => ((k - 1) % stride ? -Infinity : levelDb - decibels(k));
      const audible = { length: Math.min(HIGHEST_HZ, sampleRate / 2) / hz };
      tone.threshold ??= maskedThreshold(
        hz,
        Array.from(audible, (_, i) => level(i + 1) - ALLOWED_ERROR_DB),
      );
      for (let k = Math.ceil(sampleRate / 2 / hz); k * hz < reachHz; k++) {
        const foldedHz = Math.abs(k * hz - sampleRate * Math.round((k * hz) / sampleRate));
        if (foldedHz < 20 || foldedHz > HIGHEST_HZ || (k - 1) % stride) continue;
        worst = Math.max(worst, level(k) + decibels(kernelGain(kernel, k * hz)) - tone.threshold(foldedHz));
        if (worst > 0) return worst;
      }
    }
    return worst;
  }
}

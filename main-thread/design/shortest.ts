// Pekonen's open problem (Eqs. 10 to 14): the smallest table whose aliasing and droop are both inaudible over a range of
// pitches. The problem is neither smooth nor convex, so this tries sizes in rising order, and at each a grid of the
// family's own parameters. What it finds is the smallest on that grid.

import { checkChoice, checkGroup, checkInteger, checkNumber, checkSampleRate } from '../../worklet/settings/check.ts';
import type { Kernel } from '../../worklet/settings/kernel.ts';
import { PLAYBACK_DB } from '../../worklet/tables/analysis/audibility.ts';
import { designKernel } from './design-kernel.ts';
import { Judge } from './judge.ts';
import { isSolved, type KernelOptions, METHODS, type Method } from './request.ts';

const MOST_TAPS = 24;
const MOST_OVERSAMPLING = 16;

export interface SearchOptions {
  method: Method;
  /** Default 48,000. */
  sampleRate?: number;
  /** The range of pitches in Hz. By default the piano's, 27.5 to 4186. */
  lowHz?: number;
  highHz?: number;
  /** The level in dB SPL of a full-scale sine. Default 96. The table must also pass 16 and 32 dB below it. */
  playbackDb?: number;
  /** The largest taps times oversampling to try, up to 256. Default 96. */
  maxSize?: number;
  /** Called before each size, with the share of the sizes that has been tried. */
  onProgress?: (share: number) => void;
  signal?: AbortSignal;
}

export interface SearchResult {
  kernel: Kernel;
  /** What to give `designKernel` to make it again. */
  options: KernelOptions;
  /** The most audible alias against its threshold, in dB. It is at most 0. */
  marginDb: number;
}

const range = (from: number, to: number, step: number) =>
  Array.from({ length: Math.round((to - from) / step) + 1 }, (_, i) => from + i * step);
const cross = (first: object[], second: object[]) => first.flatMap((a) => second.map((b) => ({ ...a, ...b })));

function variationsOf(method: Method, sampleRate: number): Partial<KernelOptions>[] {
  const cutoffs = range(0.2, 0.5, 0.02).map((share) => ({ cutoff: Math.min(share, 0.5) * sampleRate }));
  const attenuations = (step: number, most: number) => range(40, most, step).map((attenuation) => ({ attenuation }));
  if (isSolved(method)) {
    const bands = [0.15, 0.2, 0.25, 0.3, 0.35].map((share) => ({
      foldBack: share * sampleRate,
      stopband: (1 - share) * sampleRate,
    }));
    return cross(
      cross(bands, [{ tilt: 0 }, { tilt: 1.5 }]),
      [6, 10, 14, 18].map((droop) => ({ droop })),
    );
  }
  if (method === 'kaiser-sinc') return cross(cutoffs, attenuations(10, 120));
  if (method.endsWith('sinc')) return cutoffs;
  return method === 'hann' ? [{}] : attenuations(5, 220);
}

/** Resolves to undefined when no table of this family up to `maxSize` passes. */
export async function findShortestKernel(search: SearchOptions): Promise<SearchResult | undefined> {
  const keys = ['method', 'sampleRate', 'lowHz', 'highHz', 'playbackDb', 'maxSize', 'onProgress', 'signal'];
  const given = checkGroup('findShortestKernel', search, keys);
  const { sampleRate = 48000, lowHz = 27.5, highHz = 4186.01, playbackDb = PLAYBACK_DB, maxSize = 96 } = given;
  const method = checkChoice('method', given.method, METHODS);
  checkSampleRate(sampleRate);
  checkNumber('highHz', highHz, checkNumber('lowHz', lowHz, 20, 0.4 * sampleRate), 0.4 * sampleRate);
  checkInteger('maxSize', maxSize, 4, 256);
  const judge = new Judge({ sampleRate, lowHz, highHz, playbackDb: checkNumber('playbackDb', playbackDb, 0, 120) });

  // Of equal sizes, fewer taps cost less to play.
  const sizes = range(2, MOST_TAPS, 1)
    .flatMap((taps) => range(2, MOST_OVERSAMPLING, 1).map((oversampling) => ({ taps, oversampling })))
    .filter(({ taps, oversampling }) => taps * oversampling <= maxSize)
    .sort((a, b) => a.taps * a.oversampling - b.taps * b.oversampling || a.taps - b.taps);
  for (const [index, size] of sizes.entries()) {
    given.onProgress?.(index / sizes.length);
    await new Promise((resolve) => setTimeout(resolve));
    given.signal?.throwIfAborted();
    let best: SearchResult | undefined;
    for (const variation of variationsOf(method, sampleRate)) {
      const options = { method, ...size, sampleRate, passband: judge.audibleHz, equalize: true, ...variation };
      const kernel = await designKernel(options).catch(skipImpossible);
      const marginDb = kernel ? judge.excess(kernel) : Infinity;
      if (kernel && marginDb <= (best?.marginDb ?? 0)) best = { kernel, options, marginDb };
    }
    if (best) return best;
  }
  return undefined;
}

function skipImpossible(error: unknown): undefined {
  if (!(error instanceof RangeError)) throw error;
}

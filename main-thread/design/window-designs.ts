// Kernels from windows: the windowed sinc (Stilson and Smith; Pekonen, Eq. 6), and plain windows (Pekonen, section 4.1).
import { blackman, hann, kaiser, sinc } from '../../worklet/common/windows.ts';
import type { Request } from './request.ts';

/** Pekonen, Eq. 17. */
function kaiserBeta(attenuationDb: number): number {
  if (attenuationDb > 50) return 0.1102 * (attenuationDb - 8.7);
  return attenuationDb >= 21 ? 0.5842 * (attenuationDb - 21) ** 0.4 + 0.07886 * (attenuationDb - 21) : 0;
}

/** Samples a function of -1 to 1 at every point of the table. */
function tabulate({ taps, oversampling }: Request, shape: (x: number) => number): number[] {
  const size = taps * oversampling;
  const half = Array.from({ length: (size >> 1) + 1 }, (_, i) => shape(1 - (2 * i) / size));
  return Array.from({ length: size + 1 }, (_, i) => half[Math.min(i, size - i)]);
}

const windowedSinc = (request: Request, window: (x: number) => number) =>
  tabulate(request, (x) => window(x) * sinc((x * request.taps * request.cutoff) / request.sampleRate));

/** The Dolph-Chebyshev window: Pekonen, Eqs. 18 to 21. */
function chebyshev(request: Request): number[] {
  const order = request.taps * request.oversampling;
  const gamma = 10 ** (request.attenuation / 20);
  const tau = Math.cosh(Math.acosh(gamma) / order);
  const terms = Float64Array.from({ length: order >> 1 }, (_, i) => {
    const x = tau * Math.cos(((i + 1) * Math.PI) / (order + 1));
    return x > 1 ? Math.cosh(order * Math.acosh(x)) : Math.cos(order * Math.acos(x));
  });
  return tabulate(request, (x) => {
    // Clenshaw's recurrence sums the cosines without computing them.
    const cos = Math.cos((Math.PI * x * order) / (order + 1));
    let next = 0;
    let afterNext = 0;
    for (let m = terms.length - 1; m >= 0; m--) {
      const current = terms[m] + 2 * cos * next - afterNext;
      afterNext = next;
      next = current;
    }
    return 1 + (2 * (next * cos - afterNext)) / gamma;
  });
}

export const WINDOW_DESIGNS = {
  'blackman-sinc': (request) => windowedSinc(request, blackman),
  'hann-sinc': (request) => windowedSinc(request, hann),
  'kaiser-sinc': (request) => windowedSinc(request, kaiser(kaiserBeta(request.attenuation))),
  hann: (request) => tabulate(request, hann),
  kaiser: (request) => tabulate(request, kaiser(kaiserBeta(request.attenuation))),
  chebyshev,
} satisfies Record<string, (request: Request) => number[]>;

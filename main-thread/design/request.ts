// The options of `designKernel`, and their checked, complete form.

import { checkTableSize } from '../../worklet/settings/blit.ts';
import {
  checkBoolean,
  checkChoice,
  checkGroup,
  checkInteger,
  checkNumber,
  checkSampleRate,
} from '../../worklet/settings/check.ts';

const SOLVED_METHODS = ['least-squares', 'minimax'] as const;
export const METHODS = [
  'blackman-sinc',
  'hann-sinc',
  'kaiser-sinc',
  'hann',
  'kaiser',
  'chebyshev',
  ...SOLVED_METHODS,
] as const;
export type Method = (typeof METHODS)[number];

export const isSolved = (method: Method): method is (typeof SOLVED_METHODS)[number] =>
  SOLVED_METHODS.some((name) => name === method);

/** The solver's time grows with the cube of the size. At this one it takes seconds. */
const MAX_SOLVED_SIZE = 512;

export interface KernelOptions {
  method: Method;
  /** The frames that one edge touches (N), 2 to 128. Default 4. */
  taps?: number;
  /** Points for each frame (M), 1 to 1024. Default 8. */
  oversampling?: number;
  /** Default 48,000. Below 44,100 the default frequencies shrink with it. */
  sampleRate?: number;
  /** For Kaiser and Chebyshev windows: the side lobes' depth in dB, 20 to 300. Default 110. */
  attenuation?: number;
  /** For a windowed sinc: its corner in Hz. Default Nyquist. */
  cutoff?: number;
  /** The top of the band that the solver protects and the equalizer levels, in Hz. Default 15,000. */
  passband?: number;
  /** For the solver: the loss allowed in the passband, in dB. Default 6. */
  droop?: number;
  /** For the solver: where the stopband begins, in Hz. Default 5,000 below the sample rate. */
  stopband?: number;
  /** For the solver: count only the aliases that fold below this many Hz. By default all count equally. */
  foldBack?: number;
  /** For the solver: weigh the nth generation of aliases by n to this power. Default 3.2 with `foldBack`, or else 0. */
  tilt?: number;
  /** Whether to fit a first-order equalizer that lifts the lost treble. Default false. */
  equalize?: boolean;
}

export type Request = Required<KernelOptions>;

const KEYS =
  'method taps oversampling sampleRate attenuation cutoff passband droop stopband foldBack tilt equalize'.split(' ');

export function resolveRequest(options: KernelOptions): Request {
  const given = checkGroup('designKernel', options, KEYS);
  const method = checkChoice('method', given.method, METHODS);
  const { taps = 4, oversampling = 8, sampleRate = 48000 } = given;
  const size = checkTableSize('', taps, oversampling);
  const nyquist = checkSampleRate(sampleRate) / 2;
  const scale = Math.min(1, sampleRate / 44100);
  const foldBack = checkNumber('foldBack', given.foldBack ?? nyquist, 1, nyquist);
  const passband = checkNumber('passband', given.passband ?? 15000 * scale, 1, nyquist);
  const stopband = given.stopband ?? sampleRate - 5000 * scale;
  if (isSolved(method)) {
    checkInteger(`For ${method}, oversampling`, oversampling, 2, MAX_SOLVED_SIZE / 2);
    checkInteger(`For ${method}, taps times oversampling`, size, 4, MAX_SOLVED_SIZE);
    checkNumber(
      "stopband, which lies between the passband and half the table's rate,",
      stopband,
      passband + 1,
      oversampling * nyquist - 1,
    );
  }
  return {
    method,
    taps,
    oversampling,
    sampleRate,
    attenuation: checkNumber('attenuation', given.attenuation ?? 110, 20, 300),
    cutoff: checkNumber('cutoff', given.cutoff ?? nyquist, 1, nyquist),
    passband,
    droop: checkNumber('droop', given.droop ?? 6, 0.01, 40),
    stopband,
    foldBack,
    tilt: checkNumber('tilt', given.tilt ?? (given.foldBack === undefined ? 0 : 3.2), 0, 6),
    equalize: checkBoolean('equalize', given.equalize ?? false),
  };
}

// The delay loop's options.

import { fft } from '../common/fft.ts';
import { createRandom } from '../common/random.ts';
import { checkBoolean, checkChoice, checkGroup, checkInteger, checkNumber, describe } from './check.ts';
import { TUNINGS } from './choices.ts';

export const LOOP_KEYS = ['order', 'tuning', 'crossfade', 'legato', 'restore', 'excitation', 'decay', 'trebleDecay'];
const MAX_SHAPE = 8192;

export interface LoopOptions {
  /** The Thiran allpass's order. The default, 2, is the less inharmonic. */
  order?: 1 | 2;
  /** How its coefficients are found. `'product'` and `'series'` need no division; `'series'` is first order only. */
  tuning?: (typeof TUNINGS)[number];
  /** Frames for each change of reader while the pitch moves, 8 to 4096. Default 16. */
  crossfade?: number;
  /** Seconds over which a jump in pitch crossfades to a second loop, 0.015 to 0.03. The default, 0, treats it as a fast glide. */
  legato?: number;
  /** Whether the treble that moving pitch costs is put back. Default true. */
  restore?: boolean;
  /** What fills the loop. A shape is one cycle of 2 to 8,192 values from -1 to 1, joined by straight lines. */
  excitation?: 'impulse' | 'noise' | ArrayLike<number>;
  /** Seconds for the fundamental to fall to 1/e, at least 0.001. The default, Infinity, holds it. */
  decay?: number;
  /** The same at 5 kHz. It is at most `decay`, which is its default. */
  trebleDecay?: number;
}

export interface LoopSettings extends Required<Omit<LoopOptions, 'excitation'>> {
  excitation: 'impulse' | 'noise' | 'shape';
  shape?: Float32Array;
}

let noise: Float32Array | undefined;

/** One cycle with the impulse's partials at random phases, so that it is as loud and the same in every render. */
function createNoise(): Float32Array {
  const random = createRandom(1);
  const [real, imag] = [new Float64Array(MAX_SHAPE), new Float64Array(MAX_SHAPE)];
  for (let k = 1; k < MAX_SHAPE / 2; k++) {
    const angle = 2 * Math.PI * random();
    [real[k], imag[k]] = [2 * Math.cos(angle), 2 * Math.sin(angle)];
  }
  fft(real, imag);
  return Float32Array.from(real);
}

function resolveExcitation(excitation: LoopOptions['excitation']): Pick<LoopSettings, 'excitation' | 'shape'> {
  if (excitation === 'impulse') return { excitation };
  if (excitation === 'noise') {
    noise ??= createNoise();
    return { excitation, shape: noise };
  }
  if (typeof excitation !== 'object' || typeof excitation?.length !== 'number') {
    throw new TypeError(`loop.excitation must be "impulse", "noise" or an array, but is ${describe(excitation)}.`);
  }
  checkInteger('loop.excitation.length', excitation.length, 2, MAX_SHAPE);
  const points = Array.from(excitation, (value, i) => checkNumber(`loop.excitation[${i}]`, value, -1, 1));
  const shape = new Float32Array(MAX_SHAPE).map((_, i) => {
    const position = (i * points.length) / MAX_SHAPE;
    const at = Math.floor(position);
    return points[at] + (position - at) * (points[(at + 1) % points.length] - points[at]);
  });
  return { excitation: 'shape', shape };
}

export function resolveLoop(options?: LoopOptions): LoopSettings {
  const given = checkGroup('loop', options, LOOP_KEYS);
  const { tuning = 'exact', crossfade = 16, legato = 0, restore = true, excitation = 'impulse' } = given;
  const { order = tuning === 'series' ? 1 : 2, decay = Infinity, trebleDecay = decay } = given;
  return {
    tuning: checkChoice('loop.tuning', tuning, TUNINGS),
    order:
      tuning === 'series'
        ? checkChoice('With the tuning "series", loop.order', order, [1])
        : checkChoice('loop.order', order, [1, 2]),
    crossfade: checkInteger('loop.crossfade', crossfade, 8, 4096),
    legato: legato === 0 ? 0 : checkNumber('loop.legato, unless 0,', legato, 0.015, 0.03),
    restore: checkBoolean('loop.restore', restore),
    decay: decay === Infinity ? decay : checkNumber('loop.decay', decay, 0.001),
    trebleDecay:
      trebleDecay === decay
        ? decay
        : checkNumber('loop.trebleDecay, being at most loop.decay,', trebleDecay, 0.001, decay),
    ...resolveExcitation(excitation),
  };
}

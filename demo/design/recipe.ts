// The designer's controls, and the options that they stand for.
import type { KernelOptions } from 'blitloop/design';
import { group, type Values } from '../../worklet/settings/patch/control.ts';

const { dial, menu } = group('Recipe');
const HERTZ = { unit: 'Hz', isWhole: true };

/** Each is labelled with the name of its option in `designKernel`. */
export const RECIPE = {
  method: menu('method', 'A window, a windowed sinc, or one of the two that a solver works out.', [
    'kaiser-sinc',
    'blackman-sinc',
    'hann-sinc',
    'kaiser',
    'chebyshev',
    'hann',
    'least-squares',
    'minimax',
  ]),
  equalize: menu('equalize', 'Lifts the treble that a short kernel loses.', ['off', 'on']),
  taps: dial('taps', 'The frames that one edge touches.', [8, 2, 128], { isWhole: true, curve: 2 }),
  oversampling: dial('oversampling', 'The points of the table for each frame.', [16, 2, 1024], {
    isWhole: true,
    curve: 3,
  }),
  attenuation: dial('attenuation', "How far down the window's side lobes are.", [80, 20, 300], {
    unit: 'dB',
    isWhole: true,
  }),
  cutoff: dial('cutoff', 'Where the sinc is 6 dB down.', [18000, 2000, 22000], HERTZ),
  passband: dial('passband', 'How far up the treble is to be kept.', [15000, 2000, 22000], HERTZ),
  droop: dial('droop', 'How much it may fall up to there.', [6, 0.1, 40], { unit: 'dB', curve: 3 }),
  stopband: dial('stopband', 'From where on it is to be rejected.', [39000, 22100, 48000], HERTZ),
  foldBack: dial('foldBack', 'Rejects only what would fold back below this.', [0, 0, 22000], {
    ...HERTZ,
    atMin: 'all',
  }),
  tilt: dial('tilt', 'How much more it matters to reject what folds back low.', [0, 0, 6]),
};

export type Recipe = Values<typeof RECIPE>;

export const isSolved = ({ method }: Recipe) => method === 'least-squares' || method === 'minimax';

export function uses(recipe: Recipe, id: keyof Recipe): boolean {
  if (id === 'attenuation') return /kaiser|chebyshev/.test(recipe.method);
  if (id === 'cutoff') return recipe.method.endsWith('sinc');
  if (id === 'passband') return isSolved(recipe) || recipe.equalize === 'on';
  return isSolved(recipe) || !['droop', 'stopband', 'foldBack', 'tilt'].includes(id);
}

export function kernelOptions(recipe: Recipe, sampleRate: number): KernelOptions {
  const used = Object.fromEntries(Object.entries(recipe).filter(([id]) => uses(recipe, id as keyof Recipe)));
  const foldBack = (uses(recipe, 'foldBack') && recipe.foldBack) || undefined;
  return { ...used, method: recipe.method, equalize: recipe.equalize === 'on', foldBack, sampleRate };
}

// What the presets are made of, and what each integrator does to a saw.
import { aliasLevel, partialError } from 'blitloop/design';
import { code, fixed, table, whole } from './markdown.mjs';
import { asNode, defaultPulse, PRESET_NAMES, pianoKeys, presetKernel } from './source.mjs';
import { RATE, toneOf } from './tones.mjs';

const ORIGINS = {
  default: 'A Kaiser-windowed sinc in cubic pieces, made for the sample rate',
  'blackman-sinc': "Stilson and Smith's Blackman-windowed sinc",
  light: 'The winner of [the search](#the-shortest-table)',
  'hann-sinc': 'Pekonen: a Hann-windowed sinc',
  hann: 'Pekonen: a Hann window',
  kaiser: 'Pekonen: a Kaiser window, 110 dB',
  chebyshev: 'Pekonen: a Dolph-Chebyshev window, 110 dB',
  'least-squares': 'Pekonen: constrained least squares',
  minimax: 'Pekonen: constrained minimax',
  'weighted-least-squares': 'Pekonen: least squares with `foldBack: 10000`',
  'weighted-minimax': 'Pekonen: minimax with `foldBack: 10000`',
};

export function presets() {
  const rows = PRESET_NAMES.map((name) => {
    const { taps, oversampling, phases, equalizer } = presetKernel(name) ?? defaultPulse(RATE, false);
    return [code(name), `${taps} × ${oversampling ?? phases}`, equalizer ? 'yes' : 'no', ORIGINS[name] ?? ''];
  });
  return table(['Preset', 'Taps × oversampling', 'Equalizer', 'What it is'], rows);
}

export function integrators() {
  const rows = ['table', 'leaky', 'second-order'].map((integrator) => {
    const [usual, light] = ['default', 'light'].map((kernel) =>
      asNode({ type: 'sawtooth', blit: { kernel, integrator } }),
    );
    const worst = (patch, measure) =>
      Math.max(...pianoKeys().map((frequency) => measure(toneOf({ ...patch, frequency }), frequency)));
    const error = (tone, hz) => partialError(tone, hz, { type: 'sawtooth', topHz: 15000 });
    const cells = [usual, light].flatMap((patch) => [whole(worst(patch, aliasLevel)), fixed(worst(patch, error))]);
    return [code(integrator), usual.leak, ...cells];
  });
  const head = ['default', 'light'].flatMap((name) => [`${code(name)}: alias, dB`, 'Error to 15 kHz, dB']);
  return table(['`integrator`', 'Default `leak`, Hz', ...head], rows);
}

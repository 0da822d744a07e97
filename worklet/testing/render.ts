// Rendering patches through `blitloop/dsp`, and measuring their spectra.

import { createControls, createEngine } from '../bridge/index.ts';
import { PARAM_NAMES } from '../settings/params.ts';
import { aliasLevel, decibels, spectrum } from '../tables/analysis/spectrum.ts';
import { LENGTH, RATE } from './measure.ts';

/**
 * Renders a patch: the engine's options and its params together. A param is a number, or a function of the time and
 * the frame. `at` maps frames to things to do to the engine there.
 */
export function renderChannels(patch, { rate = RATE, length = LENGTH, block = 128, channels = 1, at = {} } = {}) {
  const names = [...PARAM_NAMES, 'syncInput'].filter((name) => name in patch);
  const options = Object.entries(patch).filter(([key]) => key !== 'wavetable' && !names.includes(key));
  const engine = createEngine(rate, Object.fromEntries(options));
  if (patch.wavetable) engine.setWave(patch.wavetable);
  const signalOf = (name) => (typeof patch[name] === 'function' ? new Float32Array(block) : patch[name]);
  const controls = createControls(Object.fromEntries(names.map((name) => [name, signalOf(name)])));
  const moving = names.filter((name) => typeof patch[name] === 'function');
  const results = Array.from({ length: channels }, () => new Float32Array(length));
  const outputs = results.map(() => new Float32Array(block));
  for (let from = 0; from < length; from += block) {
    at[from]?.(engine);
    for (const name of moving) {
      const [values, signal] = [controls[name], patch[name]];
      for (let i = 0; i < block; i++) values[i] = signal((from + i) / rate, from + i);
    }
    const frames = Math.min(block, length - from);
    engine.render(controls, outputs, 0, frames);
    for (let c = 0; c < channels; c++)
      results[c].set(frames < block ? outputs[c].subarray(0, frames) : outputs[c], from);
  }
  return results;
}

export const render = (patch, options?) => renderChannels(patch, options)[0];
export const spectrumOf = (patch, options = {}) => spectrum(render(patch, options), options.rate ?? RATE);
export const aliasOf = (patch, baseHz, options?) => aliasLevel(spectrumOf(patch, options), baseHz);
export { decibels };

/** The root of the power from one frequency to another, in the last 65,536 samples. */
export function bandLevel(samples, lowHz, highHz, rate = RATE) {
  const { amplitudes, binHz } = spectrum(samples, rate);
  return Math.hypot(...amplitudes.subarray(Math.round(lowHz / binHz), Math.round(highHz / binHz)));
}

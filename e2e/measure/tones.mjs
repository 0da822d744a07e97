// Renders patches with the built engines. It runs in Node and in a page.
import { spectrum } from 'blitloop/design';
import { createControls, createEngine } from 'blitloop/dsp';

export const RATE = 48000;
/** One FFT, after a little time to settle. */
export const LENGTH = 65536 + 4096;
/** The pitch of the modulator in every audio-rate patch: C5. */
export const BASE_HZ = 523.25;

const PARAMS = Object.keys(createControls());
const partOf = (patch, isParam) =>
  Object.fromEntries(Object.entries(patch).filter(([key]) => PARAMS.includes(key) === isParam));

/** A patch is an engine's options and its params together. */
export const engineOf = (patch, rate = RATE) => createEngine(rate, partOf(patch, false));
export const controlsOf = (patch) => createControls(partOf(patch, true));

/** Adds through-zero FM to a patch. */
export const withFm = (patch) => ({
  ...patch,
  frequency: (seconds) => BASE_HZ * (2 + 4 * Math.sin(2 * Math.PI * BASE_HZ * seconds)),
});

/** A param is a number, or a function of the time. */
export function render(patch, { rate = RATE, length = LENGTH } = {}) {
  const signalOf = (value) =>
    typeof value === 'function' ? new Float32Array(length).map((_, i) => value(i / rate)) : value;
  const signals = Object.entries(patch).map(([key, value]) => [key, signalOf(value)]);
  const output = new Float32Array(length);
  engineOf(patch, rate).render(controlsOf(Object.fromEntries(signals)), [output], 0, length);
  return output;
}

export const toneOf = (patch, options = {}) => spectrum(render(patch, options), options.rate ?? RATE);

/** The frequencies of a delay loop's partials. They drift off the harmonics, so each is sought from the one below. */
export function partialsOf({ amplitudes, binHz }, fundamentalHz, topHz, spacingHz = fundamentalHz) {
  const partials = [];
  for (let expected = fundamentalHz; expected < topHz; expected = partials.at(-1) + spacingHz) {
    let best = Math.round((expected - 0.45 * fundamentalHz) / binHz);
    const last = Math.min(amplitudes.length - 2, (expected + 0.45 * fundamentalHz) / binHz);
    for (let k = best; k <= last; k++) if (amplitudes[k] > amplitudes[best]) best = k;
    const [below, centre, above] = [-1, 0, 1].map((offset) => Math.log(amplitudes[best + offset]));
    partials.push((best + (above - below) / (2 * (2 * centre - below - above))) * binHz);
  }
  return partials.filter((hz) => hz < topHz);
}

/** The B that best fits f(k) = k f0 sqrt(1 + B k²), with f0 such that the first partial is at `fundamentalHz`. */
export function inharmonicity(partials, fundamentalHz) {
  let [products, squares] = [0, 0];
  for (const [i, hz] of partials.entries()) {
    const x = (i + 1) ** 2 - 1;
    products += x * ((hz / ((i + 1) * fundamentalHz)) ** 2 - 1);
    squares += x * x;
  }
  return products / squares;
}

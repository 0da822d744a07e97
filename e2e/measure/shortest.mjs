// Each design family's shortest inaudible table for the piano's range.
import { findShortestKernel } from 'blitloop/design';
import { code, fixed, table } from './markdown.mjs';
import { METHODS } from './source.mjs';

/** The harder of the two usual rates. A table that passes there passes at 48 kHz. */
export const SEARCH_RATE = 44100;
const MAX_SIZE = 96;

/** Maps each method to its result, or to undefined. */
export async function searchFamilies() {
  const results = new Map();
  for (const method of METHODS) {
    results.set(method, await findShortestKernel({ method, sampleRate: SEARCH_RATE, maxSize: MAX_SIZE }));
  }
  return results;
}

export function shortestTable(results) {
  const rows = [...results].map(([method, result]) => {
    if (!result) return [code(method), '', '', `none up to ${MAX_SIZE}`, '', ''];
    const { taps, oversampling, method: _, sampleRate, passband, equalize, ...rest } = result.options;
    const parameters = Object.entries(rest).map(([name, value]) => code(`${name}: ${Math.round(value * 10) / 10}`));
    return [code(method), taps, oversampling, taps * oversampling, fixed(result.marginDb), parameters.join(', ')];
  });
  return table(['Family', 'Taps', 'Oversampling', 'Size', 'Margin, dB', 'Options'], rows);
}

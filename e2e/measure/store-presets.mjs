// npm run presets: makes worklet/settings/stored-kernels.ts again, and the table of each family's shortest in the docs.
import { writeFileSync } from 'node:fs';
import { designKernel } from 'blitloop/design';
import { writeSection } from './markdown.mjs';
import { SEARCH_RATE as sampleRate, searchFamilies, shortestTable } from './shortest.mjs';

/** The tables of Pekonen et al., with the equalizers that they print. */
const PAPER = {
  'hann-sinc': [{ method: 'hann-sinc' }],
  hann: [{ method: 'hann' }],
  kaiser: [{ method: 'kaiser' }, { pole: -0.2864, zero: 4.5159 }],
  chebyshev: [{ method: 'chebyshev' }, { pole: -0.3092, zero: 4.6424 }],
  'least-squares': [{ method: 'least-squares' }],
  minimax: [{ method: 'minimax' }],
  'weighted-least-squares': [{ method: 'least-squares', foldBack: 10000 }],
  'weighted-minimax': [{ method: 'minimax', foldBack: 10000 }],
};

const round = (value) => Number(value.toFixed(7));
const store = ({ taps, oversampling, samples, equalizer }) => ({
  taps,
  oversampling,
  half: samples.slice(0, (samples.length + 1) >> 1).map(round),
  equalizer: equalizer && { pole: round(equalizer.pole), zero: round(equalizer.zero) },
});

const results = await searchFamilies();
writeSection('shortest', shortestTable(results));
const found = [...results.values()].filter(Boolean);
const size = ({ kernel }) => kernel.taps * kernel.oversampling;
const [winner] = found.sort((a, b) => size(a) - size(b) || a.kernel.taps - b.kernel.taps || a.marginDb - b.marginDb);

const stored = { light: store(winner.kernel) };
for (const [name, [options, equalizer]] of Object.entries(PAPER)) {
  stored[name] = store({ ...(await designKernel({ taps: 4, oversampling: 8, sampleRate, ...options })), equalizer });
}
writeFileSync(
  new URL('../../worklet/settings/stored-kernels.ts', import.meta.url),
  `// Made by \`npm run presets\`. Each table is symmetric, so only its first half is stored.
// light: ${JSON.stringify(winner.options).replaceAll(/[{}"]/g, '').replaceAll(',', ', ')}
export const STORED_KERNELS = ${JSON.stringify(stored)};\n`,
);

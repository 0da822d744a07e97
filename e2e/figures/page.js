// The figures by file name. Each is a function that returns an element.
import { hero } from './hero.js';
import { kernelResponses, kernelSaws } from './kernels.js';
import { dispersion, inharmonicityByKey, vibrato } from './loop.js';
import { panel, presets, table, time } from './plugin.js';

window.figures = {
  hero,
  dispersion,
  inharmonicity: inharmonicityByKey,
  vibrato,
  'kernel-responses': kernelResponses,
  'kernel-saws': kernelSaws,
  panel: () => panel(1),
  thumbnail: () => panel(0.4),
  presets,
  table,
  time,
};

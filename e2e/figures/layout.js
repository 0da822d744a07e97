// What the figures share: colours, a grid of titled panels, and the plot of a spectrum.
import * as Plot from '@observablehq/plot';
import { decibels, LOBE_BINS } from '../../worklet/tables/analysis/spectrum.ts';

export const [BLUE, ORANGE, GREY] = ['#1f63c6', '#e8590c', '#69727d'];
const [WIDTH, PADDING, GAP] = [800, 14, 12];
const FONT = '"Liberation Sans", Arial, sans-serif';

function element(tag, style, ...children) {
  const node = Object.assign(document.createElement(tag), { style });
  node.append(...children);
  return node;
}

export const coloured = (colour, text) => element('b', `color: ${colour}`, text);

/** Each panel is a `title`, which may be a list of texts and elements, and Plot's options. */
export function figure(caption, columns, panels) {
  const width = (WIDTH - 2 * PADDING - (columns - 1) * GAP) / columns;
  const cells = panels.map(({ title, ...options }) =>
    element(
      'div',
      '',
      element('div', 'font-size: 15px; font-weight: bold; margin-left: 42px', ...[title].flat()),
      Plot.plot({ width, marginLeft: 42, marginTop: 26, marginBottom: 38, style: `font: 12px ${FONT}`, ...options }),
    ),
  );
  return element(
    'main',
    `box-sizing: border-box; width: ${WIDTH}px; padding: ${PADDING}px; background: white; color: #1f2328;
     font: 14px/1.4 ${FONT}; display: grid; grid-template-columns: repeat(${columns}, 1fr); gap: ${GAP}px`,
    ...cells,
    element('div', 'grid-column: 1 / -1; text-align: center', ...caption),
  );
}

/** A panel with a line for each peak of the spectrum: blue on a harmonic, and orange elsewhere. */
export function spectrumPanel({ amplitudes, binHz }, fundamentalHz, { floorDb, marks = [], ...options }) {
  const strongest = Math.max(...amplitudes.subarray(20 / binHz, 20000 / binHz));
  const peaks = [];
  for (let k = Math.ceil(20 / binHz); k * binHz <= 20000; k++) {
    const db = decibels(amplitudes[k] / strongest);
    if (db < floorDb || amplitudes[k] < amplitudes[k - 1] || amplitudes[k] < amplitudes[k + 1]) continue;
    const offsetHz = k * binHz - fundamentalHz * Math.round((k * binHz) / fundamentalHz);
    peaks.push({ khz: (k * binHz) / 1000, db, isWanted: Math.abs(offsetHz) <= LOBE_BINS * binHz });
  }
  const lines = (isWanted, style) =>
    Plot.ruleX(
      peaks.filter((peak) => peak.isWanted === isWanted),
      { x: 'khz', y1: floorDb, y2: 'db', ...style },
    );
  return {
    x: { domain: [0, 20], label: 'kHz', ticks: 5 },
    y: { domain: [floorDb, 0], label: 'dB', ticks: 6, grid: true },
    marks: [
      lines(false, { stroke: ORANGE, strokeWidth: 1.33 }),
      lines(true, { stroke: BLUE, strokeWidth: 2 }),
      Plot.ruleY([floorDb]),
      ...marks,
    ],
    ...options,
  };
}

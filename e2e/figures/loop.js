// The delay loop: how it disperses, how inharmonic it is, and what vibrato costs it.
import * as Plot from '@observablehq/plot';
import { spectrum } from 'blitloop/design';
import { decibels } from '../../worklet/tables/analysis/spectrum.ts';
import { cents, keyHz, peak, sine } from '../../worklet/testing/measure.ts';
import { inharmonicity, partialsOf, render, toneOf } from '../measure/tones.mjs';
import { BLUE, coloured, figure, GREY, ORANGE } from './layout.js';

const rate = 44100;
const COLOURS = { 1: ORANGE, 2: BLUE };
const ORDERS = [coloured(ORANGE, 'first order'), ' and ', coloured(BLUE, 'second order')];
const train = (loop, params) => ({ engine: 'delay-loop', type: 'impulse', loop, ...params });

function dispersionPanels(name, params) {
  const samples = render(train({ order: 1 }, params), { rate });
  const excerpt = (title, from) => {
    const points = Array.from(samples.subarray(from, from + 56), (value, i) => [i, value]);
    const stems = { x: ([frame]) => frame, y: ([, value]) => value };
    return {
      title,
      height: 190,
      x: { label: 'frames', ticks: 4 },
      y: { domain: [-1.1, 1.1], ticks: 3 },
      marks: [
        Plot.ruleY([0], { stroke: GREY }),
        Plot.ruleX(points, { ...stems, stroke: ORANGE }),
        Plot.dot(points, { ...stems, fill: ORANGE, r: 1.8 }),
      ],
    };
  };
  const offsets = (order) => {
    const spacing = params.frequency * (params.type ? 2 : 1);
    const partials = partialsOf(toneOf(train({ order }, params), { rate }), params.frequency, 20000, spacing);
    const points = partials.map((hz, i) => [hz / 1000, cents(hz, params.frequency + i * spacing)]);
    return Plot.line(points, { stroke: COLOURS[order], marker: 'circle' });
  };
  return [
    excerpt(name, 0),
    excerpt('One second later', rate),
    {
      title: 'Partials, off harmonic',
      height: 190,
      x: { domain: [0, 20], label: 'kHz', ticks: 4 },
      y: { label: 'cents', grid: true, ticks: 5, nice: true },
      marks: [Plot.ruleY([0], { stroke: GREY }), offsets(1), offsets(2)],
    },
  ];
}

export const dispersion = () =>
  figure(['Impulse trains from the delay loop at 44.1 kHz: ', ...ORDERS, '.'], 3, [
    ...dispersionPanels('Unipolar, 3,322 Hz', { frequency: 3322 }),
    ...dispersionPanels('Bipolar, 1,661 Hz', { frequency: 1661, type: 'bipolar-impulse' }),
  ]);

export function inharmonicityByKey() {
  const points = [1, 2].flatMap((order) =>
    Array.from({ length: 88 }, (_, i) => {
      const frequency = keyHz(21 + i);
      const tone = toneOf(train({ order }, { frequency }), { rate });
      const b = inharmonicity(partialsOf(tone, frequency, 10000), frequency);
      return { key: 21 + i, size: Math.abs(b), colour: COLOURS[order], isSharp: b > 0 };
    }),
  );
  const fill = ({ isSharp, colour }) => (isSharp ? colour : 'white');
  const caption = [
    'Fitted to the partials below 10 kHz, at 44.1 kHz: ',
    ...ORDERS,
    '. Hollow dots are flat, not sharp.',
  ];
  return figure(caption, 1, [
    {
      title: 'Inharmonicity coefficient of the unipolar loop',
      height: 320,
      x: { label: null, ticks: [24, 36, 48, 60, 72, 84, 96, 108], tickFormat: (key) => `C${key / 12 - 1}`, inset: 8 },
      y: { type: 'log', label: '|B|', grid: true, ticks: 6, tickFormat: (b) => b.toExponential(0), nice: true },
      marginBottom: 24,
      marks: [Plot.dot(points, { x: 'key', y: 'size', stroke: 'colour', fill, r: 3 })],
    },
  ]);
}

function spectrogram(title, loop) {
  const [columns, size, seconds] = [300, 512, 10];
  const patch = train({ order: 1, ...loop }, { frequency: 880, detune: sine(6, 25) });
  const samples = render(patch, { rate, length: seconds * rate + size });
  const frames = Array.from({ length: columns }, (_, i) => {
    const from = Math.round((i * seconds * rate) / columns);
    return spectrum(samples.subarray(from, from + 2 * size), rate).amplitudes;
  });
  const strongest = peak(frames[0]);
  const values = Array.from({ length: size * columns }, (_, i) => frames[i % columns][Math.floor(i / columns)]);
  // Steps of 5 dB keep the file small.
  const fill = values.map((value) => 5 * Math.round(decibels(value / strongest) / 5));
  return {
    title,
    height: 300,
    x: { label: 'seconds' },
    y: { domain: [0, 20], label: 'kHz', ticks: 5 },
    color: { scheme: 'blues', domain: [-60, 0], range: [0, 1], clamp: true },
    marks: [
      Plot.raster(fill, {
        width: columns,
        height: size,
        x1: 0,
        x2: seconds,
        y1: 0,
        y2: rate / 2000,
        clip: true,
        imageRendering: 'pixelated',
      }),
      Plot.frame({ stroke: GREY }),
    ],
  };
}

export const vibrato = () =>
  figure(
    ['A first-order impulse train of 880 Hz under 25 cents of vibrato at 6 Hz. Darkest is 0 dB, and white −60.'],
    3,
    [
      spectrogram('Crossfade 256', { restore: false, crossfade: 256 }),
      spectrogram('Crossfade 16', { restore: false, crossfade: 16 }),
      spectrogram('Crossfade 16, restored', { restore: true }),
    ],
  );

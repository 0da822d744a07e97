// Spectrograms: time runs right, and frequency runs up, evenly, from 0 to 20 kHz.
import { spectrum } from 'blitloop/design';
import { decibels } from '../ui/plot.ts';
import { peakBetween } from './spectrum.ts';

const WINDOW_FRAMES = 2048;
const [TOP_HZ, LOUDEST_DB, QUIETEST_DB] = [20000, -18, -113];
const COLOURS = [
  [16, 19, 20],
  [27, 56, 74],
  [138, 58, 88],
  [244, 122, 48],
  [255, 240, 190],
];

function colourOf(amplitude: number): number[] {
  const share = Math.max(0, Math.min(0.999, (decibels(amplitude) - QUIETEST_DB) / (LOUDEST_DB - QUIETEST_DB)));
  const place = share * (COLOURS.length - 1);
  const below = Math.floor(place);
  return [...COLOURS[below].map((value, i) => value + (place - below) * (COLOURS[below + 1][i] - value)), 255];
}

/** Paints the column at `x` from the samples that lead up to `end`. */
function paintColumn(canvas: HTMLCanvasElement, x: number, samples: Float32Array, end: number, sampleRate: number) {
  const tone = spectrum(samples.subarray(end - WINDOW_FRAMES, end), sampleRate);
  const column = new ImageData(1, canvas.height);
  const rowHz = TOP_HZ / canvas.height;
  for (let row = 0; row < canvas.height; row++) {
    column.data.set(colourOf(peakBetween(tone, row * rowHz, (row + 1) * rowHz)), 4 * (canvas.height - 1 - row));
  }
  canvas.getContext('2d')?.putImageData(column, x, 0);
}

export function drawSpectrogram(canvas: HTMLCanvasElement, samples: Float32Array, sampleRate: number): void {
  const hop = (samples.length - WINDOW_FRAMES) / canvas.width;
  for (let x = 0; x < canvas.width; x++)
    paintColumn(canvas, x, samples, WINDOW_FRAMES + Math.floor(x * hop), sampleRate);
}

export const HOP_FRAMES = 1024;

/** Moves the picture left, and fills the new columns from the newest samples. */
export function scrollSpectrogram(canvas: HTMLCanvasElement, samples: Float32Array, hops: number, sampleRate: number) {
  const columns = Math.min(hops, Math.floor((samples.length - WINDOW_FRAMES) / HOP_FRAMES));
  canvas.getContext('2d')?.drawImage(canvas, -columns, 0);
  for (let age = 0; age < columns; age++) {
    paintColumn(canvas, canvas.width - 1 - age, samples, samples.length - age * HOP_FRAMES, sampleRate);
  }
}

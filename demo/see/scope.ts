// The oscilloscope.
import { INK, type Mark, type Plot, type Point } from '../ui/plot.ts';

const CYCLES = 3;
const FREE_PERIOD_FRAMES = 240;
const MAX_PERIOD_FRAMES = 4096;
const EIGHTHS = [1, 2, 3, 4, 5, 6, 7].map((i): Mark => [i / 8, '']);

/**
 * A frame at which the fundamental rises through zero. Triggering on the wave's own crossings would jitter, since a
 * synced or modulated wave has several in a cycle.
 */
export function triggerFrame(samples: Float32Array, periodFrames: number): number {
  const from = Math.floor(samples.length - (CYCLES + 2) * periodFrames) - 1;
  const frames = Math.round(2 * periodFrames);
  let [sin, cos] = [0, 0];
  for (let i = 0; i < frames; i++) {
    sin += samples[from + i] * Math.sin((2 * Math.PI * i) / periodFrames);
    cos += samples[from + i] * Math.cos((2 * Math.PI * i) / periodFrames);
  }
  return from + periodFrames * (1 - Math.atan2(cos, sin) / (2 * Math.PI));
}

export function drawScope(plot: Plot, samples: Float32Array, periodFrames = FREE_PERIOD_FRAMES): void {
  const period = Math.max(2, Math.min(periodFrames, MAX_PERIOD_FRAMES));
  const start = triggerFrame(samples, period);
  const shown = samples.subarray(Math.floor(start), Math.ceil(start + CYCLES * period) + 1);
  const peak = shown.reduce((most, value) => Math.max(most, Math.abs(value)), 0.05);
  const points = Array.from(
    shown,
    (value, i): Point => [(i - (start % 1)) / (CYCLES * period), 0.5 + (0.4 * value) / peak],
  );
  plot.begin(
    EIGHTHS,
    EIGHTHS.filter((_, i) => i % 2),
  );
  plot.line(points, `${INK.trace}30`, 6);
  plot.line(points, INK.trace);
}

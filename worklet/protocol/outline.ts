// A wavetable's shape, which travels ahead of its points.
import type { Wavetable, WavetableLevel } from '../settings/wavetable.ts';

export interface WavetableOutline {
  cycleCount?: number;
  /** Without the first, which is silent. */
  levels: (Omit<WavetableLevel, 'points'> & { length: number })[];
}

export const outlineOf = ({ cycleCount, levels }: Wavetable): WavetableOutline => ({
  cycleCount,
  levels: levels.slice(1).map(({ points, ...level }) => ({ ...level, length: points.length })),
});

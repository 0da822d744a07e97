// Reads a wavetable with a cubic B-spline. No partial ever passes Nyquist: each table's new partials fade in over the
// 9% of pitch below it.

import { LEVEL_RATIO, type Wavetable } from '../../core/wavetable.ts';
import { type Cycle, reading } from './cycle.ts';

const SILENCE: Wavetable = { levels: [{ partials: 0, meanSquare: 0, points: new Float32Array(5) }] };

export class TableCycle implements Cycle {
  /** The speed to choose tables for, in cycles for each frame. */
  speed = 0;
  private levels = SILENCE.levels;
  private level = 0;
  /** The share of `level`; the rest comes from the one below. */
  private share = 1;

  setTable(wavetable: Wavetable = SILENCE): void {
    this.levels = wavetable.levels;
    this.level = Math.min(this.level, this.levels.length - 1);
  }

  /** The mean square at the speed last chosen. */
  meanSquare = 0;

  choose(): void {
    const { levels } = this;
    const room = 0.5 / Math.abs(this.speed);
    let level = this.level;
    while (level + 1 < levels.length && levels[level + 1].partials <= room) level++;
    while (levels[level].partials > room) level--;
    const { partials, meanSquare } = levels[level];
    const whole = Math.min(
      partials * LEVEL_RATIO,
      level + 1 < levels.length ? levels[level + 1].partials : 2 * partials,
    );
    const share = level === 0 ? 1 : Math.min(1, (room - partials) / (whole - partials));
    const below = levels[Math.max(0, level - 1)].meanSquare;
    this.level = level;
    this.share = share;
    this.meanSquare = below + share * share * (meanSquare - below);
  }

  read(frames: number): void {
    const { phases, speeds, values } = reading;
    for (let i = 0; i < frames; i++) {
      if (i === 0 || speeds[i] !== this.speed) {
        this.speed = speeds[i];
        this.choose();
      }
      const cycles = phases[i] - Math.floor(phases[i]);
      let sum = 0;
      for (let pass = 0, passes = this.share < 1 ? 2 : 1; pass < passes; pass++) {
        const { points } = this.levels[this.level - pass];
        const position = cycles * (points.length - 4);
        const at = position | 0;
        const u = position - at;
        const a = points[at];
        const b = points[at + 1];
        const c = points[at + 2];
        const cubic = (points[at + 3] - a) * (1 / 6) + (b - c) * 0.5;
        const value = (a + 4 * b + c) * (1 / 6) + u * ((c - a) * 0.5 + u * ((a + c) * 0.5 - b + u * cubic));
        sum += value * (pass ? 1 - this.share : this.share);
      }
      values[i] = sum;
    }
  }

  /** A cubic has two derivatives worth the name. The others are left at zero. */
  differentiate(frame: number): void {
    const { phases, speeds, derivatives } = reading;
    this.speed = speeds[frame];
    this.choose();
    derivatives.fill(0);
    for (let pass = 0, passes = this.share < 1 ? 2 : 1; pass < passes; pass++) {
      const { points } = this.levels[this.level - pass];
      const size = points.length - 4;
      const position = (phases[frame] - Math.floor(phases[frame])) * size;
      const at = position | 0;
      const u = position - at;
      const linear = (points[at + 2] - points[at]) / 2;
      const square = (points[at] + points[at + 2]) / 2 - points[at + 1];
      const cubic = (points[at + 3] - points[at]) / 6 + (points[at + 1] - points[at + 2]) / 2;
      const share = pass ? 1 - this.share : this.share;
      derivatives[0] += share * (points[at + 1] + square / 3 + u * (linear + u * (square + u * cubic)));
      derivatives[1] += share * size * (linear + u * (2 * square + 3 * u * cubic));
      derivatives[2] += share * size * size * (2 * square + 6 * u * cubic);
    }
  }
}

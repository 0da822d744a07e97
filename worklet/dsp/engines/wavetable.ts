// A custom wave's band-limited tables, and which of them to read at a speed. No partial ever passes Nyquist: each
// table's new partials fade in over the 9% of pitch below it.
import { LEVEL_RATIO } from '../limits.ts';
import { fraction } from '../math/functions.ts';
import { type f64, i32, min } from '../math/types.ts';

export class Level {
  constructor(
    readonly partials: f64,
    readonly meanSquare: f64,
    /** Cubic B-spline coefficients for one cycle, with one more before it and three after. */
    readonly points: Float32Array,
  ) {}
}

export class Wavetable {
  /** From the fewest partials to the most. The first is silent. */
  readonly levels: Level[] = [new Level(0, 0, new Float32Array(5))];
}

export const SILENT_TABLE = new Wavetable();

/** A table, and its share. The rest comes from the level below. */
export class TableChoice {
  /** In cycles for each frame, or -1 before the first choice. */
  speed: f64 = -1;
  level: i32 = 0;
  share: f64 = 1;

  choose(table: Wavetable, speed: f64): void {
    const levels = table.levels;
    const top = levels.length - 1;
    const room = 0.5 / speed;
    let level = min(this.level, top);
    while (level < top && levels[level + 1].partials <= room) level++;
    while (levels[level].partials > room) level--;
    const partials = levels[level].partials;
    const whole = Math.min(partials * LEVEL_RATIO, level < top ? levels[level + 1].partials : 2 * partials);
    this.speed = speed;
    this.level = level;
    this.share = level === 0 ? 1 : Math.min(1, (room - partials) / (whole - partials));
  }

  copy(other: TableChoice): void {
    this.speed = other.speed;
    this.level = other.level;
    this.share = other.share;
  }

  shareOf(level: i32): f64 {
    return level === this.level ? this.share : level === this.level - 1 ? 1 - this.share : 0;
  }

  /** Adds `gain` times the wave's value and its first two derivatives by phase. A cubic has no more worth the name. */
  addDerivatives(table: Wavetable, phaseCycles: f64, gain: f64, derivatives: Float64Array): void {
    for (let level = this.share < 1 ? this.level - 1 : this.level; level <= this.level; level++) {
      const points = table.levels[level].points;
      const size = points.length - 4;
      const position = fraction(phaseCycles) * size;
      const at = i32(position);
      const u = position - at;
      const a: f64 = points[at];
      const b: f64 = points[at + 1];
      const c: f64 = points[at + 2];
      const linear = (c - a) / 2;
      const square = (a + c) / 2 - b;
      const cubic = (points[at + 3] - a) / 6 + (b - c) / 2;
      const share = gain * this.shareOf(level);
      derivatives[0] += share * (b + square / 3 + u * (linear + u * (square + u * cubic)));
      derivatives[1] += share * size * (linear + u * (2 * square + 3 * u * cubic));
      derivatives[2] += share * size * size * (2 * square + 6 * u * cubic);
    }
  }
}

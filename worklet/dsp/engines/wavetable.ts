// A custom wave's band-limited tables, and which of them to read at a speed. No partial passes Nyquist: each level's
// new partials fade in over the 9% of pitch below it.
//
// A wave of several cycles has fewer levels, which fade in over 3%. To keep 18 kHz at 44.1 kHz too, its partials may
// reach 24 kHz there, from where they fold to above 20.
import { LEVEL_RATIO } from '../limits.ts';
import { fraction } from '../math/functions.ts';
import { type f64, i32, max, min } from '../math/types.ts';

const WIDE_FADE_RATIO = 1.03;
const WIDE_TOP_HZ = 24000.0;

export class Level {
  constructor(
    readonly partials: f64,
    readonly meanSquare: f64,
    /** Cubic B-spline coefficients for each cycle: `size` of them, with one more before and three after. */
    readonly points: Float32Array,
    readonly size: i32,
  ) {}
}

export class Wavetable {
  /** From the fewest partials to the most. The first is silent. */
  readonly levels: Level[] = [new Level(0, 0, new Float32Array(5), 1)];

  constructor(readonly cycleCount: i32) {}
}

export const SILENT_TABLE = new Wavetable(1);

/** A table, and its share. The rest comes from the level below. */
export class TableChoice {
  /** In cycles for each frame, or -1 before the first choice. */
  speed: f64 = -1;
  level: i32 = 0;
  share: f64 = 1;

  choose(table: Wavetable, speed: f64, sampleRate: f64): void {
    const levels = table.levels;
    const top = levels.length - 1;
    const isWide = table.cycleCount > 1;
    const room = (isWide && sampleRate >= 44100 ? Math.max(0.5, WIDE_TOP_HZ / sampleRate) : 0.5) / speed;
    let level = min(this.level, top);
    while (level < top && levels[level + 1].partials <= room) level++;
    while (levels[level].partials > room) level--;
    const partials = levels[level].partials;
    const fadeRatio = isWide ? WIDE_FADE_RATIO : LEVEL_RATIO;
    const whole = Math.min(partials * fadeRatio, level < top ? levels[level + 1].partials : 2 * partials);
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
  addDerivatives(table: Wavetable, position: f64, phaseCycles: f64, gain: f64, derivatives: Float64Array): void {
    const cycles = position * (table.cycleCount - 1);
    const row = i32(cycles);
    for (let index = max(1, this.share < 1 ? this.level - 1 : this.level); index <= this.level; index++) {
      const level = table.levels[index];
      const share = gain * this.shareOf(index);
      addDerivativesOf(level, row, phaseCycles, share * (1 - (cycles - row)), derivatives);
      if (cycles > row && row + 1 < table.cycleCount)
        addDerivativesOf(level, row + 1, phaseCycles, share * (cycles - row), derivatives);
    }
  }
}

function addDerivativesOf(level: Level, row: i32, phaseCycles: f64, gain: f64, derivatives: Float64Array): void {
  const points = level.points;
  const size = level.size;
  const place = fraction(phaseCycles) * size;
  const at = row * (size + 4) + i32(place);
  const u = place - i32(place);
  const a: f64 = points[at];
  const b: f64 = points[at + 1];
  const c: f64 = points[at + 2];
  const linear = (c - a) / 2;
  const square = (a + c) / 2 - b;
  const cubic = (points[at + 3] - a) / 6 + (b - c) / 2;
  derivatives[0] += gain * (b + square / 3 + u * (linear + u * (square + u * cubic)));
  derivatives[1] += gain * size * (linear + u * (2 * square + 3 * u * cubic));
  derivatives[2] += gain * size * size * (2 * square + 6 * u * cubic);
}

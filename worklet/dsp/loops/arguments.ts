// What the loops take and give in groups.
import type { f64, i32 } from '../math/types.ts';

export class Bounds {
  lowest: f64 = 1;
  highest: f64 = 1;
  /** The largest change from one value to the next. */
  steepest: f64 = 0;
}

/**
 * All engines but the default one tune themselves to a modulator's slope, which can make decibels of its last bit. So
 * while such a modulator is drawn, the plain loops round as their vector twins do, at a cost. It is false between calls.
 */
class Rounding {
  isExact: boolean = false;
}

export const ROUNDING = new Rounding();

/** A wave for each side. A mono one uses only the left. */
export class Bus {
  constructor(
    readonly left: Float32Array,
    readonly right: Float32Array,
  ) {}

  side(index: i32): Float32Array {
    return index === 0 ? this.left : this.right;
  }
}

/** A phase in cycles at each index: `shift + scale sums[i] + offsetScale offsets[i]`. */
export class Phases {
  shift: f64 = 0;
  scale: f64 = 0;
  offsetScale: f64 = 0;

  constructor(
    public sums: Float64Array,
    public offsets: Float64Array,
  ) {}
}

/** Cycles of B-spline points, and the place among them at each index: `scale positions[i]`, from 0 to `lastCycle`. */
export class Morph {
  /** A power of two. Each cycle has one more point before these, and three after. */
  size: i32 = 1;
  lastCycle: i32 = 0;
  scale: f64 = 0;

  constructor(
    public points: Float32Array,
    public positions: Float64Array,
  ) {}
}

/** Signals that are filtered at once, and the most stages for each. */
export const LANES = 8;
export const MAX_STAGES = 4;

/** One state-variable filter of a chain. */
export class FilterStage {
  /** The shares of its input, its band-pass signal times the damping, and its low-pass signal in its output. */
  direct: f64 = 1;
  band: f64 = 0;
  low: f64 = 0;
  /** A factor on the warped cutoff. */
  warp: f64 = 1;
  /** 1 / Q, at the start and at the end of the frames that are filtered. */
  firstDamping: f64 = 1;
  lastDamping: f64 = 1;
  /** What each frame keeps of its ringing. */
  retain: f64 = 1;

  get isLowPass(): boolean {
    return this.direct === 0 && this.band === 0 && this.low === 1;
  }

  dampingAt(share: f64): f64 {
    return this.firstDamping + share * (this.lastDamping - this.firstDamping);
  }
}

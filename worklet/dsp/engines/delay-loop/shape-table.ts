// One cycle of a given shape, or of one of its integrals, with only the partials that fit at a pitch.
import { clamp, TURN } from '../../math/functions.ts';
import { inverse, sumSeries } from '../../math/inverse-fft.ts';
import { uninitializedFloats } from '../../math/platform.ts';
import { scratchDoubles } from '../../math/scratch.ts';
import { f32, type f64, i32, max, min } from '../../math/types.ts';
import { interpolate } from './lagrange.ts';

/** In cycles for each frame: where the partials begin to fade, and where they end. */
const FADE_FROM = 0.42;
const FADE_TO = 0.46;
/** The table serves until the pitch has moved by this ratio, so that no partial passes Nyquist. */
const LEEWAY = 1.08;
const POINTS_PER_PARTIAL = 16;
const LEAST_SIZE = 128;
const MOST_SIZE = 16384;
/** On average, no more points than this are built for each frame that is read. */
const POINTS_PER_FRAME = 16;

const series = scratchDoubles(MOST_SIZE);

/** Replaces the points of a cycle by its `shapeTerms`. They are a power of two, and at most half of `MOST_SIZE`. */
export function analyseShape(points: Float64Array): void {
  const size = points.length;
  for (let i = 0; i < size; i++) {
    series[2 * i] = points[i];
    series[2 * i + 1] = 0;
  }
  inverse(series, 2 * size);
  for (let i = 0; i < size; i++) points[i] = i < 2 ? 0 : (2 * series[i]) / size;
}

export class ShapeTable {
  private readonly values: Float32Array = uninitializedFloats(MOST_SIZE);
  private size: i32 = 0;
  /** What the table was built for. The speed is in cycles for each frame. */
  private order: i32 = 0;
  private speed: f64 = 0;
  /** The points that may still be built. While it is negative the table lags behind the pitch. */
  private budget: i32 = 0;

  constructor(private readonly terms: Float64Array) {}

  /** Readies the table for a new note. */
  begin(order: i32, speed: f64): void {
    if (order !== this.order || speed !== this.speed) this.build(order, speed);
    this.budget = -this.size;
  }

  /** Readies the table for some more frames of the note. */
  follow(speed: f64, frames: i32): void {
    this.budget = min(MOST_SIZE, this.budget + frames * POINTS_PER_FRAME);
    if (this.budget < 0 || (speed < this.speed * LEEWAY && speed * LEEWAY > this.speed)) return;
    this.build(this.order, speed);
    this.budget -= this.size;
  }

  /** For a phase from 0 to 1. */
  valueAt(phaseCycles: f64): f64 {
    const position = phaseCycles * this.size;
    return interpolate(this.values, this.size - 1, i32(position), position - i32(position));
  }

  private build(order: i32, speed: f64): void {
    const partials = max(1, min((this.terms.length >> 1) - 1, i32(FADE_TO / speed)));
    let size = LEAST_SIZE;
    while (size < MOST_SIZE && size < POINTS_PER_PARTIAL * partials) size *= 2;
    for (let k = 1; k <= partials; k++) {
      const weight: f64 = k === 1 ? 1 : clamp((FADE_TO - speed * k) / (FADE_TO - FADE_FROM), 0, 1);
      let cos = weight * this.terms[2 * k];
      let sin = weight * this.terms[2 * k + 1];
      for (let stage = 0; stage < order; stage++) {
        const integralSin = cos / (TURN * k);
        cos = -sin / (TURN * k);
        sin = integralSin;
      }
      series[2 * k] = cos;
      series[2 * k + 1] = sin;
    }
    sumSeries(series, partials, size);
    for (let i = 0; i < size; i++) this.values[i] = f32(series[i]);
    this.size = size;
    this.order = order;
    this.speed = speed;
  }
}

// One cycle of a given shape, or of one of its integrals, with only the partials that fit at a pitch.
import { fft, sumSeriesInto } from '../../core/fft.ts';

/** In cycles for each frame: where the partials begin to fade, and where they end. */
const FADE_FROM = 0.42;
const FADE_TO = 0.46;
/** The table serves until the pitch has moved by this ratio, so that no partial passes Nyquist. */
const LEEWAY = 1.08;
const POINTS_PER_PARTIAL = 16;
const LEAST_BITS = 7;
const MOST_BITS = 14;
/** Each frame earns this many points of building. */
const POINTS_PER_FRAME = 16;

const termsByShape = new WeakMap<Float32Array, Float64Array[]>();
/** Room for a transform of each size, and for its terms. */
const sums: Float64Array[] = [];
let [cosines, sines] = [new Float64Array(0), new Float64Array(0)];

function termsOf(shape: Float32Array): Float64Array[] {
  const known = termsByShape.get(shape);
  if (known) return known;
  const [real, imag] = [Float64Array.from(shape), new Float64Array(shape.length)];
  fft(real, imag);
  const terms = [real.map((x) => (2 * x) / shape.length), imag.map((x) => (-2 * x) / shape.length)];
  termsByShape.set(shape, terms);
  if (cosines.length < shape.length)
    [cosines, sines] = [new Float64Array(shape.length), new Float64Array(shape.length)];
  for (let bits = LEAST_BITS; bits <= MOST_BITS && !sums[bits]; bits++) {
    sums[bits] = new Float64Array(1 << bits);
    sumSeriesInto(sums[bits], cosines, sines, 0);
  }
  return terms;
}

export class ShapeTable {
  readonly values = new Float32Array(1 << MOST_BITS);
  size = 0;
  /** What `prepare` is to take up, in cycles for each frame. */
  speed = 0.5;
  private readonly terms: Float64Array[];
  private builtSpeed = 0;
  private builtOrder = -1;
  private credit = 0;

  constructor(shape: Float32Array) {
    this.terms = termsOf(shape);
  }

  /** Readies the table for some frames. Under wild modulation it lags, so that the work stays bounded. */
  prepare(order: number, frames: number, isUrgent: boolean): void {
    const { speed } = this;
    this.credit = Math.min(1 << MOST_BITS, this.credit + frames * POINTS_PER_FRAME);
    const fits =
      speed === this.builtSpeed || (!isUrgent && speed < this.builtSpeed * LEEWAY && speed * LEEWAY > this.builtSpeed);
    if (order === this.builtOrder && (fits || (!isUrgent && this.credit < 0))) return;
    const real = this.terms[0];
    const imag = this.terms[1];
    const count = Math.max(1, Math.min(real.length / 2 - 1, FADE_TO / speed)) | 0;
    const bits = Math.max(LEAST_BITS, Math.min(MOST_BITS, 32 - Math.clz32(POINTS_PER_PARTIAL * count - 1)));
    for (let k = 1; k <= count; k++) {
      const weight = k === 1 ? 1 : Math.min(1, (FADE_TO - k * speed) / (FADE_TO - FADE_FROM));
      const turn = 2 * Math.PI * k;
      cosines[k] = weight * (order === 0 ? real[k] : order === 1 ? -imag[k] / turn : -real[k] / (turn * turn));
      sines[k] = weight * (order === 0 ? imag[k] : order === 1 ? real[k] / turn : -imag[k] / (turn * turn));
    }
    sumSeriesInto(sums[bits], cosines, sines, count);
    this.values.set(sums[bits]);
    this.size = 1 << bits;
    this.credit = Math.max(0, this.credit) - this.size;
    this.builtSpeed = speed;
    this.builtOrder = order;
  }
}

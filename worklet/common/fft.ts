// Fast Fourier transforms of sizes that are powers of two, by radix-4 decimation in time.
// They are written here because the main entry takes no dependency.
// Inside, complex numbers lie in one array as pairs of a real and an imaginary part, and lengths count both.

interface Plan {
  /** The cosine and sine of 2 pi k / length, for each pair k. */
  turns: Float64Array;
  /** Where each pair goes in bit-reversed order. */
  places: Uint32Array;
}

const plans = new Map<number, Plan>();
let scratch = new Float64Array(0);

function planFor(length: number): Plan {
  let plan = plans.get(length);
  if (plan) return plan;
  plan = { turns: new Float64Array(length), places: new Uint32Array(length / 2) };
  for (let k = 0; k < length / 2; k++) {
    plan.turns[2 * k] = Math.cos((2 * Math.PI * k) / length);
    plan.turns[2 * k + 1] = Math.sin((2 * Math.PI * k) / length);
    plan.places[k] = plan.places[k >> 1] / 2 + (k & 1 ? length / 2 : 0);
  }
  plans.set(length, plan);
  return plan;
}

function zeros(length: number): Float64Array {
  if (scratch.length < length) scratch = new Float64Array(length);
  return scratch.subarray(0, length).fill(0);
}

/** Joins each two neighbouring pairs into one transform. */
function joinTwos(x: Float64Array): void {
  for (let a = 0; a < x.length; a += 4) {
    const real = x[a + 2];
    const imag = x[a + 3];
    x[a + 2] = x[a] - real;
    x[a + 3] = x[a + 1] - imag;
    x[a] += real;
    x[a + 1] += imag;
  }
}

/** Joins each four neighbouring transforms of length `span` into one. */
function joinFours(x: Float64Array, span: number): void {
  const { turns } = planFor(2 * span);
  for (let k = 0; k < span; k += 2) {
    const cos1 = turns[k];
    const sin1 = turns[k + 1];
    const cos2 = cos1 * cos1 - sin1 * sin1;
    const sin2 = 2 * cos1 * sin1;
    const cos3 = cos1 * cos2 - sin1 * sin2;
    const sin3 = cos1 * sin2 + sin1 * cos2;
    for (let a = k; a < x.length; a += 4 * span) {
      const b = a + span;
      const c = b + span;
      const d = c + span;
      const aReal = x[a];
      const aImag = x[a + 1];
      const bReal = x[b] * cos2 - x[b + 1] * sin2;
      const bImag = x[b] * sin2 + x[b + 1] * cos2;
      const cReal = x[c] * cos1 - x[c + 1] * sin1;
      const cImag = x[c] * sin1 + x[c + 1] * cos1;
      const dReal = x[d] * cos3 - x[d + 1] * sin3;
      const dImag = x[d] * sin3 + x[d + 1] * cos3;
      x[a] = aReal + bReal + (cReal + dReal);
      x[a + 1] = aImag + bImag + (cImag + dImag);
      x[b] = aReal - bReal - (cImag - dImag);
      x[b + 1] = aImag - bImag + (cReal - dReal);
      x[c] = aReal + bReal - (cReal + dReal);
      x[c + 1] = aImag + bImag - (cImag + dImag);
      x[d] = aReal - bReal + (cImag - dImag);
      x[d + 1] = aImag - bImag - (cReal - dReal);
    }
  }
}

/** The inverse transform, in place and unscaled, from bit-reversed order to natural order. */
function inverse(x: Float64Array): void {
  // An odd number of stages leaves one over for radix 2.
  let span = Math.clz32(x.length) % 2 ? 4 : 2;
  if (span === 4) joinTwos(x);
  for (; span < x.length; span *= 4) joinFours(x, span);
}

/** In place: X[k] = sum of x[n] exp(-2 pi i k n / size). */
export function fft(real: Float64Array, imag: Float64Array): void {
  const x = zeros(2 * real.length);
  const { places } = planFor(x.length);
  // Swapping the parts, before and after, turns the inverse into the forward transform.
  for (let k = 0; k < real.length; k++) {
    x[places[k]] = imag[k];
    x[places[k] + 1] = real[k];
  }
  inverse(x);
  for (let k = 0; k < real.length; k++) {
    imag[k] = x[2 * k];
    real[k] = x[2 * k + 1];
  }
}

/**
 * One cycle, in `size` points, of the Fourier series with terms 1 to `partials`, which must be below half the size.
 * The result is overwritten by the next transform.
 */
export function sumSeries(cosines: Float64Array, sines: Float64Array, partials: number, size: number): Float64Array {
  const x = zeros(size);
  sumSeriesInto(x, cosines, sines, partials);
  return x;
}

/** The same, into `x`. It allocates only the first time for each size. */
function sumSeriesInto(x: Float64Array, cosines: Float64Array, sines: Float64Array, partials: number): void {
  const size = x.fill(0).length;
  const { turns, places } = planFor(size);
  // The even points are the real parts of one transform of half the size, and the odd points the imaginary parts.
  for (let k = 1; k <= partials; k++) {
    const evenCos = cosines[k] / 2;
    const evenSin = sines[k] / 2;
    const oddCos = evenCos * turns[2 * k] + evenSin * turns[2 * k + 1];
    const oddSin = evenSin * turns[2 * k] - evenCos * turns[2 * k + 1];
    const positive = places[k];
    const negative = places[size / 2 - k];
    x[positive] += evenCos + oddSin;
    x[positive + 1] += oddCos - evenSin;
    x[negative] += evenCos - oddSin;
    x[negative + 1] += oddCos + evenSin;
  }
  inverse(x);
}

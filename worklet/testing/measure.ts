// Plain measures of a rendered signal, and the ideal waves to hold it against.
export const RATE = 48000;
export const LENGTH = 65536 + 4096;

export const keyHz = (key) => Math.fround(440 * 2 ** ((key - 69) / 12));
export const pianoKeys = (step = 1, from = 21) =>
  Array.from({ length: Math.floor((108 - from) / step) + 1 }, (_, i) => keyHz(from + i * step));
export const sine =
  (hz, depth, centre = 0) =>
  (seconds) =>
    centre + depth * Math.sin(2 * Math.PI * hz * seconds);

// These see every sample of every test, and a plain loop is many times faster than a typed array's `reduce` or `map`.

/** NaN if any sample is. */
export function peak(x) {
  let most = 0;
  for (let i = 0; i < x.length; i++) most = Math.max(most, Math.abs(x[i]));
  return most;
}

export function mean(x) {
  let sum = 0;
  for (let i = 0; i < x.length; i++) sum += x[i];
  return sum / x.length;
}

export function rms(x) {
  let sum = 0;
  for (let i = 0; i < x.length; i++) sum += x[i] * x[i];
  return Math.sqrt(sum / x.length);
}

export function minus(a, b) {
  const difference = a.slice();
  for (let i = 0; i < a.length; i++) difference[i] -= b[i];
  return difference;
}

export const largestStep = (x) => peak(minus(x.subarray(1), x));
export const cents = (hz, reference) => 1200 * Math.log2(hz / reference);

const fraction = (x) => x - Math.floor(x);

/** The geometric waves from -1 to 1, by phase in cycles. */
export const IDEAL = {
  sine: (phase) => Math.sin(2 * Math.PI * phase),
  sawtooth: (phase) => 2 * fraction(phase + 0.5) - 1,
  square: (phase, duty = 0.5) => (fraction(phase) < duty ? 1 : -1),
  triangle(phase, duty = 0.5) {
    const u = fraction(phase + duty / 2);
    return u < duty ? (2 * u) / duty - 1 : 1 - (2 * (u - duty)) / (1 - duty);
  },
};

/** The cosine and sine terms of `count` partials, from samples that hold `cycles` whole cycles. */
export function fourierTerms(samples, cycles, count, offset = 0) {
  const terms = new Float64Array(2 * count);
  for (let i = 0; i < samples.length; i++) {
    const angle = (2 * Math.PI * cycles * (i + offset)) / samples.length;
    const turnCos = Math.cos(angle);
    const turnSin = Math.sin(angle);
    for (let k = 0, cos = turnCos, sin = turnSin; k < count; k++) {
      terms[2 * k] += (2 * samples[i] * cos) / samples.length;
      terms[2 * k + 1] += (2 * samples[i] * sin) / samples.length;
      const next = cos * turnCos - sin * turnSin;
      sin = sin * turnCos + cos * turnSin;
      cos = next;
    }
  }
  return terms;
}

/** The same terms for a wave in continuous time, sampled 131,072 times in its period. */
export function idealTerms(wave, periodSeconds, count) {
  const points = 2 ** 17;
  const samples = new Float64Array(points);
  for (let i = 0; i < points; i++) samples[i] = wave(((i + 0.5) / points) * periodSeconds);
  return fourierTerms(samples, 1, count, 0.5);
}

const REACH = 64;

/** What lies below 15 kHz. The result lacks 64 frames at each end. */
export function lowPass(x) {
  const corner = 15000 / RATE;
  const ideal = (n) => (n ? Math.sin(2 * Math.PI * corner * n) / (Math.PI * n) : 2 * corner);
  const window = (n) => Math.cos((Math.PI * n) / (2 * REACH)) ** 6;
  const taps = new Float64Array(2 * REACH + 1).map((_, i) => ideal(i - REACH) * window(i - REACH));
  return new Float64Array(Math.max(0, x.length - 2 * REACH)).map((_, at) => {
    let sum = 0;
    for (let k = 0; k < taps.length; k++) sum += taps[k] * x[at + k];
    return sum;
  });
}

/** The peak above 15 kHz against the whole peak, in dB. Cutting a sine dead gives -15, and a 5 ms fade -67. */
export const clickLevel = (x) => 20 * Math.log10(peak(minus(lowPass(x), x.slice(REACH))) / peak(x));

/** Raw cycles, with every partial: a saw that is synced ever faster. */
export const syncedSaws = (count: number, size: number): Float32Array[] =>
  Array.from({ length: count }, (_, n) =>
    Float32Array.from({ length: size }, (_, i) => 2 * (((i / size) * (1 + (2.5 * n) / count)) % 1) - 1),
  );

// The Fourier series of cycles of samples, of any length. Bluestein's identity, 2nk = n² + k² - (k - n)², turns a
// transform whose length is no power of two into a convolution with a chirp.
import { fft } from '../common/fft.ts';

export interface Series {
  real: Float64Array;
  imag: Float64Array;
}

type Transform = (samples: Float32Array) => [real: Float64Array, imag: Float64Array];

function chirpTransform(length: number): Transform {
  const size = 2 ** Math.ceil(Math.log2(2 * length));
  const chirp = (part: typeof Math.cos) =>
    new Float64Array(size).map((_, i) => {
      const n = Math.min(i, size - i);
      return n < length ? part((Math.PI * n * n) / length) : 0;
    });
  const [cos, sin] = [chirp(Math.cos), chirp(Math.sin)];
  const [filterReal, filterImag] = [cos.slice(), sin.slice()];
  fft(filterReal, filterImag);
  return (samples) => {
    const [real, imag] = [new Float64Array(size), new Float64Array(size)];
    const multiply = (byReal: Float64Array, byImag: Float64Array, sign: number, scale: number) => {
      for (let k = 0; k < size; k++) {
        const before = real[k];
        real[k] = scale * (before * byReal[k] - sign * imag[k] * byImag[k]);
        imag[k] = scale * (imag[k] * byReal[k] + sign * before * byImag[k]);
      }
    };
    real.set(samples);
    multiply(cos, sin, -1, 1);
    fft(real, imag);
    multiply(filterReal, filterImag, 1, 1);
    // With its parts swapped, the transform is the inverse.
    fft(imag, real);
    multiply(cos, sin, -1, 1 / size);
    return [real, imag];
  };
}

const plainTransform: Transform = (samples) => {
  const [real, imag] = [Float64Array.from(samples), new Float64Array(samples.length)];
  fft(real, imag);
  return [real, imag];
};

/** Up to `mostPartials` of each. One at half the length has no phase of its own, and is left out. */
export function seriesOf(cycles: Float32Array[], mostPartials: number): Series[] {
  const { length } = cycles[0];
  const terms = 1 + Math.min(mostPartials, (length - 1) >> 1);
  const transform = length & (length - 1) ? chirpTransform(length) : plainTransform;
  return cycles.map((samples) => {
    const [real, imag] = transform(samples);
    // What is left of a cycle with nothing but DC is rounding, which must not be normalized.
    const floor = 1e-12 * Math.abs(real[0]);
    const scaled = (bins: Float64Array, sign: number) =>
      bins.slice(0, terms).map((bin) => (Math.abs(bin) > floor ? (2 * sign * bin) / length : 0));
    return { real: scaled(real, 1), imag: scaled(imag, -1) };
  });
}

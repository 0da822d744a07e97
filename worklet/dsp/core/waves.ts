// The waveforms, each as a sum of impulse trains integrated zero, one or two times (Stilson and Smith, section 4).
// All start at zero and rise, as the native ones do.

/** One train. It fires whenever `phase + offset + dutyShare * duty` passes a whole number of cycles. */
export interface Train {
  offset: number;
  dutyShare: number;
  /** The area of an impulse, the height of a step, or the change of slope before scaling by 1 / (d (1 - d)). */
  weight: number;
}

export interface Wave {
  /** How often the trains are integrated: 0 leaves impulses, 1 makes steps and 2 makes kinks. */
  order: number;
  /** Empty for the smooth waves, which have no edges. */
  trains: readonly Train[];
  /** The gain that gives `OscillatorNode`'s level. */
  nativeGain: number;
}

/** Browsers scale saw and square so that the Gibbs overshoot just reaches 1. */
const GIBBS_GAIN = 0.8482;
/** And a triangle so that the sum of its first 2,047 partials does. */
const TRIANGLE_GAIN = 1.000198;
const train = (weight: number, dutyShare = 0, offset = 0): Train => ({ offset, dutyShare, weight });

export const WAVES = {
  sine: { order: 0, trains: [], nativeGain: 1 },
  square: { order: 1, trains: [train(2), train(-2, -1)], nativeGain: GIBBS_GAIN },
  sawtooth: { order: 1, trains: [train(-2, 0, 0.5)], nativeGain: GIBBS_GAIN },
  triangle: { order: 2, trains: [train(2, 0.5), train(-2, -0.5)], nativeGain: TRIANGLE_GAIN },
  impulse: { order: 0, trains: [train(1)], nativeGain: 1 },
  'bipolar-impulse': { order: 0, trains: [train(1), train(-1, -1)], nativeGain: 1 },
  custom: { order: 0, trains: [], nativeGain: 1 },
} satisfies Record<string, Wave>;

export type WaveType = keyof typeof WAVES;
export const WAVE_TYPES = Object.keys(WAVES) as WaveType[];
/** The types that are made of impulse trains. */
export const EDGED_TYPES = WAVE_TYPES.filter((type) => WAVES[type].trains.length > 0);

/** A triangle's slope is infinite at duty 0 and 1. This close to them it is a saw to within -120 dB. */
export const TRIANGLE_MARGIN = 1e-6;

const LOW_PASS_PARTIALS = 96;

/** A wave at one pitch, duty and phase, and the closed forms that let filters start as if it had always played. */
export class SteadyWave {
  wave: Wave = WAVES.sine;
  duty = 0.5;
  phaseCycles = 0;
  /** What the last call computed. */
  result = 0;

  /** Phase travelled between two sync restarts: the ratio of slave to master. */
  spanCycles = 1;
  /** The mean of the wave without its DC, from `phaseCycles` over `spanCycles`. */
  mean(): void {
    const { order, trains } = this.wave;
    const span = Math.abs(this.spanCycles) < 1e-4 ? 1e-4 : this.spanCycles;
    let sum = 0;
    for (let i = 0; i < 2 * trains.length && order > 0; i++) {
      const { offset, dutyShare, weight } = trains[i >> 1];
      const position = this.phaseCycles + offset + dutyShare * this.duty + (i & 1) * span;
      const u = position - Math.floor(position);
      // The next integral of the train: a Bernoulli polynomial.
      const integral = order === 1 ? (u * (1 - u)) / 2 : u * (u * (0.25 - u / 6) - 1 / 12);
      sum += (i & 1 ? weight : -weight) * integral;
    }
    this.result = sum / span / (order === 2 ? this.duty * (1 - this.duty) : 1);
  }

  /** The pitch over the corner of a one-pole filter; negative when the wave runs backwards. */
  pitchOverCorner = 1;
  /** The wave without its DC, as that low-pass filter gives it in the steady state. */
  lowPassed(): void {
    const { order, trains } = this.wave;
    let sum = 0;
    for (let t = 0; t < trains.length; t++) {
      const { offset, dutyShare, weight } = trains[t];
      const angle = 2 * Math.PI * (this.phaseCycles + offset + dutyShare * this.duty);
      const turnCos = Math.cos(angle);
      const turnSin = Math.sin(angle);
      let cos = 1;
      let sin = 0;
      for (let k = 1; k <= LOW_PASS_PARTIALS; k++) {
        const next = cos * turnCos - sin * turnSin;
        sin = sin * turnCos + cos * turnSin;
        cos = next;
        const x = k * this.pitchOverCorner;
        const omega = 2 * Math.PI * k;
        const partial = order === 1 ? (sin - x * cos) / omega : -(cos + x * sin) / (omega * omega);
        sum += (2 * weight * partial) / (1 + x * x);
      }
    }
    this.result = sum / (order === 2 ? this.duty * (1 - this.duty) : 1);
  }
}

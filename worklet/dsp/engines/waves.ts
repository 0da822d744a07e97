// The waveforms, each as a sum of impulse trains integrated zero, one or two times (Stilson and Smith, section 4).
// All start at zero and rise, as the native ones do.
import type { f64, i32 } from '../math/types.ts';

/** It fires whenever `phase + offset + dutyShare * duty` passes a whole number of cycles. */
export class Train {
  constructor(
    /** The area of an impulse, the height of a step, or the change of slope before scaling by 1 / (d (1 - d)). */
    readonly weight: f64,
    readonly dutyShare: f64,
    readonly offset: f64,
  ) {}
}

export class Wave {
  /** Sine and custom waves have no trains, and so no edges. */
  readonly hasEdges: boolean;
  /** Whether it has two trains, with the duty between them. */
  readonly isPaired: boolean;
  readonly isImpulses: boolean;

  constructor(
    /** How often the trains are integrated: 0 leaves impulses, 1 makes steps and 2 makes kinks. */
    readonly order: i32,
    readonly trains: Train[],
    /** The gain that gives `OscillatorNode`'s level. */
    readonly nativeGain: f64,
  ) {
    this.hasEdges = trains.length > 0;
    this.isPaired = trains.length > 1;
    this.isImpulses = trains.length > 0 && order === 0;
  }
}

/** Browsers scale each wave so that the sum of its first 2,047 partials just reaches 1. */
const GIBBS_GAIN = 0.8482;
const TRIANGLE_GAIN = 1.000198;

export const SINE = new Wave(0, [], 1);
export const SQUARE = new Wave(1, [new Train(2, 0, 0), new Train(-2, -1, 0)], GIBBS_GAIN);
export const SAWTOOTH = new Wave(1, [new Train(-2, 0, 0.5)], GIBBS_GAIN);
const TRIANGLE = new Wave(2, [new Train(2, 0.5, 0), new Train(-2, -0.5, 0)], TRIANGLE_GAIN);
export const IMPULSE = new Wave(0, [new Train(1, 0, 0)], 1);
const BIPOLAR_IMPULSE = new Wave(0, [new Train(1, 0, 0), new Train(-1, -1, 0)], 1);
export const CUSTOM = new Wave(0, [], 1);

/** In the order of their names in `settings/`. */
export const WAVES: Wave[] = [SINE, SQUARE, SAWTOOTH, TRIANGLE, IMPULSE, BIPOLAR_IMPULSE, CUSTOM];

/** A triangle's slope is infinite at duty 0 and 1. This close to them it is a saw to within -120 dB. */
export const TRIANGLE_MARGIN = 1e-6;

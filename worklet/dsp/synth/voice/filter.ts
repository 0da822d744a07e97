// A state-variable filter with trapezoidal integrators (Zavalishin's topology-preserving transform). Its states are
// those of the analog circuit, so it stays stable however fast the cutoff moves.
import type { Bus } from '../../core/bus.ts';
import type { FilterSettings } from '../../options/synth.ts';

/** In cycles for each frame. */
const LOWEST_CUTOFF = 1e-4;
const HIGHEST_CUTOFF = 0.49;
const SILENT = 1e-20;

export class Filter {
  /** In cycles for each frame. `tune` takes it up. */
  cutoff = 0;
  /** The two integrators' states, for each side. */
  readonly states = new Float64Array(4);
  /** The integrators' gain g, and 1 / (1 + g (g + 1/Q)). */
  private g = 0;
  private norm = 0;
  private damping = 0.5;
  /** The output's shares of half the input, and of the band-pass and low-pass signals. */
  private direct = 0;
  private band = 0;
  private low = 0;

  tune({ type, Q }: FilterSettings): void {
    const x = Math.PI * (this.cutoff > LOWEST_CUTOFF ? Math.min(this.cutoff, HIGHEST_CUTOFF) : LOWEST_CUTOFF);
    // A Padé form of tan(x), within 0.03% up to the highest cutoff.
    const square = x * x;
    const g = (x * (945 + square * (square - 105))) / (945 + square * (15 * square - 420));
    const damping = 1 / Q;
    // A resonance holds Q times the signal, which a band-pass output scales down by the Q of the moment.
    for (let i = 0; type === 'bandpass' && damping > this.damping && i < 4; i++)
      this.states[i] *= this.damping / damping;
    this.damping = damping;
    this.g = g;
    this.norm = 1 / (1 + g * (g + damping));
    this.direct = type === 'highpass' ? 2 : 0;
    this.band = type === 'lowpass' ? 0 : type === 'bandpass' ? damping : -damping;
    this.low = type === 'lowpass' ? 1 : -this.direct / 2;
  }

  /** As `Bus.add`, through the filter. The states move in matrix form, which halves what each frame has to wait for. */
  mix(side: number, input: Float32Array, bus: Bus, at: number, from: number, to: number): void {
    const { g, norm, states, direct, band, low } = this;
    const { samples } = bus;
    const isLowPass = band === 0;
    const cross = 2 * g * norm;
    const far = g * cross;
    const keepFirst = 2 * norm - 1;
    const keepSecond = 1 - far;
    // The band-pass and low-pass signals are the means of a state's old and new values, hence the halves.
    const gainSlope = bus.gainSlope / 2;
    let gain = bus.gain / 2 + gainSlope * from;
    let first = states[2 * side];
    let second = states[2 * side + 1];
    for (let i = from; i < to; i++) {
      const x = input[i];
      const nextFirst = keepFirst * first + cross * (x - second);
      const nextSecond = keepSecond * second + (cross * first + far * x);
      const sum = second + nextSecond;
      samples[at + i] += gain * (isLowPass ? sum : direct * x + band * (first + nextFirst) + low * sum);
      gain += gainSlope;
      first = nextFirst;
      second = nextSecond;
    }
    states[2 * side] = Math.abs(first) < SILENT ? 0 : first;
    states[2 * side + 1] = Math.abs(second) < SILENT ? 0 : second;
  }
}

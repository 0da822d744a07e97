// Exact facts about what a steady loop holds, from its recursion: whatever is made of the loop's own modes obeys it, so
// the recursion's error on a signal tells how much of something else is in that signal.
import type { Integrators } from '../integrators.ts';
import type { DelayLine } from './delay-line.ts';

/** The loop's state, oldest frame first, and the frame that would follow it. */
let state = new Float64Array(0);

export class Modes {
  /** The loop's DC, as last measured. */
  offset = 0;
  private readonly line: DelayLine;
  /** The filter that `sum` applies. */
  private pole = 0.5;
  private gain = 0.5;

  constructor(line: DelayLine) {
    this.line = line;
    if (state.length < line.samples.length) state = new Float64Array(line.samples.length);
  }

  /** Finds the DC, and the sums that the integrators would hold if this loop had always fed them. */
  measure(order: number, integrators: Integrators): void {
    const last = this.load();
    for (let stage = order; stage > 0; stage--) {
      const leak = stage === 2 ? integrators.inner : integrators.outer;
      this.pole = leak.pole;
      this.gain = leak.gain;
      this.sum(last);
      if (stage === 2) integrators.innerTarget = state[last - 1];
      else integrators.outerTarget = state[last - 1];
    }
  }

  /** Replaces the loop's contents by their running sum, `order` times over, without DC. */
  integrate(order: number): void {
    const { line } = this;
    const last = this.load();
    this.pole = 1;
    this.gain = 1;
    for (let stage = 0; stage < order; stage++) this.sum(last);
    for (let i = 0; i < last; i++) line.samples[(line.position - last + i) & line.mask] = state[i];
    line.keptFrames = last;
  }

  /** Fills `state`, without the DC, and returns its last index. */
  private load(): number {
    const { samples, mask, sign, position, reader } = this.line;
    const last = reader.wholeFrames + 2;
    for (let i = 0; i < last; i++) state[i] = samples[(position - last + i) & mask];
    state[last] = 0;
    state[last] =
      reader.a2 * (sign * state[2] - state[last - 2]) +
      reader.a1 * (sign * state[1] - state[last - 1]) +
      sign * state[0];
    this.removeDc(last);
    return last;
  }

  /** A running sum turns DC into a ramp, which is no mode. */
  private removeDc(last: number): void {
    const { a1, a2 } = this.line.reader;
    let total = 0;
    for (let i = 1; i <= last; i++) total += state[i];
    const short = total - state[last];
    const error = total + a1 * (short - state[1]) + a2 * (short - state[last - 1] - state[1] - state[2]);
    const offset = this.line.sign < 0 ? 0 : error / (last + a1 * (last - 2) + a2 * (last - 4));
    for (let i = 0; i <= last; i++) state[i] -= offset;
    this.offset = offset;
  }

  /** An integrator that starts from zero adds a decaying exponential to its steady state. This takes that out again. */
  private sum(last: number): void {
    const { pole, gain } = this;
    const { sign, reader } = this.line;
    const { a1, a2 } = reader;
    for (let i = 0, sum = 0; i <= last; i++) {
      sum = pole * sum + gain * state[i];
      state[i] = sum;
    }
    if (pole === 1 && sign > 0) {
      this.removeDc(last);
      return;
    }
    const heard =
      state[last] + a1 * state[last - 1] + a2 * state[last - 2] - sign * (a2 * state[2] + a1 * state[1] + state[0]);
    const unit = pole ** reader.wholeFrames * (pole * (pole + a1) + a2) - sign * (pole * (a2 * pole + a1) + 1);
    for (let i = 0, stray = heard / unit; i <= last; i++, stray *= pole) state[i] -= stray;
  }

  /** For `setFundamental`: its radians for each frame, its phase at the newest frame, and its amplitude. */
  readonly fundamental = { omega: 0.5, angle: 0.5, amplitude: 0.5 };

  /**
   * Gives the loop's first mode exactly this cosine. The upper modes are off the harmonics, so a short loop filled
   * with a harmonic train would otherwise be up to 1.5 dB out. The recursion's polynomial, divided by this mode's
   * root, is a filter that hears no other mode.
   */
  setFundamental(): void {
    const { samples, mask, sign, position } = this.line;
    const { a1, a2, wholeFrames } = this.line.reader;
    const { omega, angle, amplitude } = this.fundamental;
    const turnCos = Math.cos(omega);
    const turnSin = Math.sin(omega);
    let tapReal = 0;
    let tapImag = 0;
    let heardReal = 0;
    let heardImag = 0;
    let unitReal = 0;
    let unitImag = 0;
    for (let lag = 0; lag < wholeFrames + 2; lag++) {
      const near = lag === 0 ? 1 : lag === 1 ? a1 : lag === 2 ? a2 : 0;
      const far = lag === wholeFrames ? a2 : lag === wholeFrames + 1 ? a1 : 0;
      const real = tapReal * turnCos - tapImag * turnSin + near - sign * far;
      tapImag = tapReal * turnSin + tapImag * turnCos;
      tapReal = real;
      const cos = Math.cos(angle - omega * lag);
      const sin = Math.sin(angle - omega * lag);
      const error = samples[(position - 1 - lag) & mask] - amplitude * cos;
      heardReal += tapReal * error;
      heardImag += tapImag * error;
      unitReal += tapReal * cos - tapImag * sin;
      unitImag += tapReal * sin + tapImag * cos;
    }
    const scale = 2 / (unitReal * unitReal + unitImag * unitImag + 1e-12);
    const real = scale * (heardReal * unitReal + heardImag * unitImag);
    const imag = scale * (heardImag * unitReal - heardReal * unitImag);
    for (let lag = 0; lag < wholeFrames + 2; lag++) {
      samples[(position - 1 - lag) & mask] -=
        real * Math.cos(angle - omega * lag) - imag * Math.sin(angle - omega * lag);
    }
  }
}

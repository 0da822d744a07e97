// The leaky integrator (Stilson and Smith, section 4; Nam, Eq. 7), and the one-pole high-pass that equals it when the
// wave was integrated beforehand. The corner is prewarped, so it is at -3.01 dB at any sample rate.
import { cosCycles, flush, sinCycles } from '../math/functions.ts';
import { f32, type f64, type i32 } from '../math/types.ts';

/** In cycles for each frame. At 0.25 the pole would reach zero. */
const HIGHEST_CORNER = 0.2;

export class Leak {
  /** In cycles for each frame. */
  corner: f64 = 0;
  /** The integrator is y = pole y + gain x: a running sum, then the high-pass. */
  pole: f64 = 1;
  gain: f64 = 1;
  /** The integrator's last output, or the high-pass's estimate of what lies below the corner. */
  state: f64 = 0;

  tune(cyclesPerFrame: f64): void {
    const corner = cyclesPerFrame < HIGHEST_CORNER ? cyclesPerFrame : HIGHEST_CORNER;
    if (corner === this.corner) return;
    this.corner = corner;
    this.gain = 1 / (1 + sinCycles(corner / 2) / cosCycles(corner / 2));
    this.pole = 2 * this.gain - 1;
  }

  /** With no corner, each frame keeps `release` of the offset that is left. */
  highPass(wave: Float32Array, from: i32, to: i32, release: f64): void {
    const gain = this.gain;
    const keep = gain < 1 ? this.pole : release;
    let low = this.state;
    for (let i = from; i < to; i++) {
      const input: f64 = wave[i];
      wave[i] = f32((input - low) * gain);
      low = keep * low + 2 * (1 - gain) * input;
    }
    this.state = flush(low);
  }
}

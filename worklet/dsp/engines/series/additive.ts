// The train as a plain sum of cosines (Stilson and Smith, sections 2 and 3). Its cost grows with the partials, so with
// falling pitch. Each partial fades out on its way to Nyquist, so a glide has no pops.
import { FADE_WIDTH, type Series, train } from './train.ts';

const FADE_FROM = 0.5 - FADE_WIDTH;

/** A partial's weight at a frequency in cycles for each frame. */
export function fadeAt(frequency: number): number {
  const x = Math.max(0, Math.min(1, (0.5 - frequency) / FADE_WIDTH));
  return x * x * (3 - 2 * x);
}

export const ADDITIVE: Series = {
  // Enough for 23 Hz at 48 kHz.
  mostPartials: 1024,
  write(samples, from, to) {
    const { phases, speeds, counts } = train;
    for (let i = from; i < to; i++) {
      const speed = speeds[i];
      const count = counts[i];
      const whole = Math.min(count, FADE_FROM / speed) | 0;
      // Each cosine follows from the two before it.
      let cosine = Math.cos(2 * Math.PI * (phases[i] - Math.round(phases[i])));
      const twice = 2 * cosine;
      let before = 1;
      let sum = 0;
      for (let k = 1; k <= count; k++) {
        sum += k <= whole ? cosine : cosine * fadeAt(k * speed);
        const next = twice * cosine - before;
        before = cosine;
        cosine = next;
      }
      samples[i] = 2 * sum;
    }
  },
  weigh(weights, frame) {
    for (let k = 1; k <= train.counts[frame]; k++) weights[k] = fadeAt(k * train.speeds[frame]);
  },
};

// Brings renders to one loudness, so that none wins by being louder.
import { SAMPLE_RATE } from './trials.ts';

const MATCHED_RMS = 0.08;
const CORNER_HZ = 20;
const FADE_FRAMES = 480;

export const rmsOf = (samples: Float32Array) =>
  Math.sqrt(samples.reduce((sum, value) => sum + value * value, 0) / samples.length);

/** A pulse's DC is not heard, so it is taken out before the RMS is measured. The ends fade, against clicks. */
export function matchLoudness(samples: Float32Array): Float32Array<ArrayBuffer> {
  let dc = 0;
  const heard = samples.map((value, i) => {
    dc += ((value - dc) * 2 * Math.PI * CORNER_HZ) / SAMPLE_RATE;
    return (value - dc) * Math.min(1, i / FADE_FRAMES, (samples.length - 1 - i) / FADE_FRAMES);
  });
  const gain = MATCHED_RMS / (rmsOf(heard) || 1);
  return heard.map((value) => value * gain);
}

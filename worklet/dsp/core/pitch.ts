// Turns `frequency` and `detune` into the phase step, in cycles for each frame, clamped to Nyquist (±0.5).
// NaN counts as 0 Hz or 0 cents.

import type { Controls } from './controls.ts';
import { MAX_CENTS } from './controls.ts';
import { CHUNK_FRAMES, indexIn, isConstant } from './engine.ts';

const LOG_PER_CENT = Math.LN2 / 1200;
const SERIES_CENTS = 102;
const sharedSteps = new Float64Array(CHUNK_FRAMES);

export class Pitch {
  /** Whether the step changed within the chunk last read. */
  moving = false;
  /** The step of the chunk's first frame. */
  step = 0;
  /** Every frame's step, if `moving` or after `spread`. The default array is valid until any `Pitch` reads again. */
  readonly steps: Float64Array;
  /** A detune near the present ones, and the step for each Hz there. */
  private anchorCents = 0;
  private anchorScale: number;
  private readonly frameSeconds: number;

  constructor(sampleRate: number, steps: Float64Array = sharedSteps) {
    this.steps = steps;
    this.frameSeconds = 1 / sampleRate;
    this.anchorScale = this.frameSeconds;
  }

  read(controls: Controls, from: number, frames: number): void {
    const { frequency, detune } = controls;
    const { steps } = this;
    const detuneMoves = !isConstant(detune, from, frames);
    this.moving = detuneMoves || !isConstant(frequency, from, frames);
    const count = this.moving ? frames : 1;
    const mask = indexIn(frequency, -1);
    let i = 0;
    while (i < count) {
      const cents = detune[indexIn(detune, from + i)];
      if (detuneMoves ? !(Math.abs(cents - this.anchorCents) < SERIES_CENTS) : cents !== this.anchorCents) {
        this.anchorCents = Math.max(-MAX_CENTS, Math.min(MAX_CENTS, cents || 0));
        this.anchorScale = Math.exp(this.anchorCents * LOG_PER_CENT) * this.frameSeconds;
      }
      const { anchorCents, anchorScale } = this;
      // A series around the anchor is good to 6e-11, at a third of the cost of Math.exp.
      for (const first = i; i < count; i++) {
        let step = frequency[(from + i) & mask] * anchorScale;
        if (detuneMoves) {
          const offset = detune[from + i] - anchorCents;
          if (Math.abs(offset) < SERIES_CENTS) {
            const x = offset * LOG_PER_CENT;
            step *= 1 + x + x * x * (1 / 2 + x * (1 / 6) + x * x * (1 / 24 + x * (1 / 120)));
          } else if (i > first) break;
        }
        // Nyquist itself must not round to just below 0.5.
        steps[i] = Math.abs(step) < 0.4999999999 ? step : step > 0 ? 0.5 : step < 0 ? -0.5 : 0;
      }
    }
    this.step = steps[0];
  }

  /** Makes `steps` valid for a constant pitch too. */
  spread(frames: number): void {
    if (this.moving) return;
    const { steps, step } = this;
    for (let i = 1; i < frames; i++) steps[i] = step;
  }
}

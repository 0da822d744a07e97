// Removes the DC that hard sync leaves by cutting a cycle short.
//
// While the params hold still the DC has a closed form, so the wave is only shifted. While they move it has none, and
// any formula of the moving params would alias, so the output's own slow mean is taken instead.
import { FIRST, type Lanes } from './lanes.ts';

const CORNER_HZ = 8;
/** The slow mean must not follow the wave, so its corner is at most this share of the master's rate. */
const MASTER_SHARE = 1 / 24;
/** Longer than a block, so that a k-rate sweep counts as moving. */
const STILL_FRAMES = 512;

export class SyncDc {
  /** The DC for the params as they stand. */
  exact = 0;
  private dc = 0;
  private stillFrames = 0;
  /** The sync input's rate in cycles for each frame, from its last two crossings. */
  private inputStep = 0;
  private sinceCrossing = 0.5;
  private readonly rate: number;

  constructor(sampleRate: number) {
    this.rate = (2 * Math.PI * CORNER_HZ) / sampleRate;
  }

  /** Starts as if `exact` had always held. */
  settle(): void {
    this.dc = this.exact;
    this.inputStep = 0;
    this.sinceCrossing = Infinity;
    this.stillFrames = STILL_FRAMES;
  }

  /** Whether this chunk may come to use `exact`, which must then be renewed first. */
  isComingToRest(frames: number): boolean {
    return this.stillFrames < STILL_FRAMES && this.stillFrames + frames >= STILL_FRAMES;
  }

  get active(): boolean {
    return this.dc !== 0;
  }

  remove(samples: Float32Array, from: number, frames: number, lanes: Lanes): void {
    const steps = lanes.step.values;
    const duties = lanes.duty.values;
    const phases = lanes.phase.values;
    const masters = lanes.masterStep.values;
    const input = lanes.syncInput.values;
    let { dc, stillFrames, sinceCrossing } = this;
    for (let i = from, j = FIRST; j < FIRST + frames; i++, j++) {
      const still =
        steps[j] === steps[j - 1] &&
        duties[j] === duties[j - 1] &&
        phases[j] === phases[j - 1] &&
        masters[j] === masters[j - 1];
      stillFrames = still ? Math.min(STILL_FRAMES, stillFrames + 1) : 0;
      sinceCrossing++;
      if (input[j - 1] <= 0 && input[j] > 0) {
        this.inputStep = 1 / sinceCrossing;
        sinceCrossing = 0;
      }
      if (lanes.hasSyncInput || (masters[j] > 0 && stillFrames < STILL_FRAMES)) {
        dc +=
          Math.min(this.rate, 2 * Math.PI * MASTER_SHARE * Math.max(masters[j], this.inputStep)) * (samples[i] - dc);
      } else dc += this.rate * ((masters[j] > 0 ? this.exact : 0) - dc);
      samples[i] -= dc;
    }
    this.dc = Math.abs(dc) < 1e-12 ? 0 : dc;
    this.stillFrames = stillFrames;
    this.sinceCrossing = sinceCrossing;
  }
}

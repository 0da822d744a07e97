// A patch's output level. It moves in a line, in the time that the synth's own settings take.
import { EASE_SECONDS } from '../../dsp/limits.ts';

export class Fader {
  private readonly easeFrames: number;
  private target = 0.5;
  private step = 0.5;
  private framesLeft = 0;

  constructor(sampleRate: number) {
    this.easeFrames = Math.round(EASE_SECONDS * sampleRate);
  }

  /** With `eases` off, it is there at once. */
  moveTo(gain: number, eases: boolean): void {
    if (eases && gain === this.target) return;
    this.step = (gain - (this.target - this.framesLeft * this.step)) / this.easeFrames;
    this.target = gain;
    this.framesLeft = eases ? this.easeFrames : 0;
  }

  apply(outputs: readonly Float32Array[], from: number, to: number): void {
    const { target, step, framesLeft } = this;
    const easedTo = Math.min(to, from + framesLeft);
    for (let side = 0; side < outputs.length; side++) {
      const samples = outputs[side];
      for (let i = from; i < easedTo; i++) samples[i] *= target - (framesLeft - (i - from)) * step;
      for (let i = easedTo; i < to; i++) samples[i] *= target;
    }
    this.framesLeft -= easedTo - from;
  }
}

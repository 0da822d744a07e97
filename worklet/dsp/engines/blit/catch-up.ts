// Puts a wave that hears its pitch late back in phase with one that does not.
//
// Heard `lagFrames` late, a change of the step leaves the phase behind by the lag times that change. The debt is paid
// the shorter way round, by a slight bend of the pitch, once the pitch has come to rest or has left the old one for
// good. Vibrato and audio-rate FM keep passing through the pitch that was last paid for, so they are left alone.

const REST_SECONDS = 0.02;
/** Longer than half a cycle of any modulator above 13 Hz. */
const AWAY_SECONDS = 0.04;
const PAYING_SECONDS = 0.07;
/** A moving pitch may owe this much. Two equal layers so far apart lose 0.02 dB. */
const TOLERANCE_CYCLES = 0.02;

export class CatchUp {
  private lagFrames = 0;
  /** What the phase has been given, or is being given, to make up for the lag. */
  private paidCycles = 0;
  /** The newest step, and the frames for which it has held. */
  step = 0;
  private stillFrames = 0;
  private awayFrames = 0;
  private payingFrames = 0;
  /** What is left to pay, what the next frame pays, and that rate's first two differences. */
  private owedCycles = 0;
  private rate = 0;
  private rise = 0;
  private bend = 0;
  private readonly sampleRate: number;

  constructor(sampleRate: number) {
    this.sampleRate = sampleRate;
  }

  /** Whether there is nothing to do while the step holds. */
  get isSettled(): boolean {
    return this.payingFrames === 0 && this.paidCycles === this.lagFrames * this.step;
  }

  /** Begins as if `step` had always held. */
  settle(): void {
    this.paidCycles = this.lagFrames * this.step;
    this.stillFrames = 0;
    this.awayFrames = 0;
    this.payingFrames = 0;
    this.owedCycles = 0;
    this.rate = 0;
  }

  /** Changes the lag and keeps the debt. */
  setLag(frames: number): void {
    // The payments that were still on their way are lost when the lag goes.
    const debt = this.lagFrames * this.step - this.paidCycles + (frames === 0 ? this.lagFrames * this.rate : 0);
    this.paidCycles = frames * this.step - debt;
    this.lagFrames = frames;
  }

  /** Watches these steps, and adds the payment to them. */
  run(steps: Float64Array, from: number, to: number): void {
    const restFrames = Math.ceil(REST_SECONDS * this.sampleRate);
    const awayFrames = Math.ceil(AWAY_SECONDS * this.sampleRate);
    for (let i = from; i < to; i++) {
      const step = steps[i];
      const debt = this.lagFrames * step - this.paidCycles;
      const passes = debt * (this.lagFrames * this.step - this.paidCycles) < 0;
      this.awayFrames = passes || Math.abs(debt) < TOLERANCE_CYCLES ? 0 : this.awayFrames + 1;
      this.stillFrames = step === this.step && debt !== 0 ? this.stillFrames + 1 : 0;
      this.step = step;
      if (this.stillFrames >= restFrames || this.awayFrames >= awayFrames) this.plan();
      if (this.payingFrames === 0) continue;
      // The payment must not take a wave across Nyquist, where it falls silent.
      if (Math.abs(step) < 0.5 && Math.abs(step + this.rate) < 0.5) steps[i] += this.rate;
      this.owedCycles -= this.rate;
      this.rate = --this.payingFrames === 0 ? 0 : this.rate + this.rise;
      this.rise += this.bend;
    }
  }

  /** Lays a parabola from the present rate to zero, whose sum is the debt. */
  private plan(): void {
    const frames = Math.ceil(PAYING_SECONDS * this.sampleRate) | 0;
    const owed = this.owedCycles + this.lagFrames * this.step - this.paidCycles;
    this.paidCycles = this.lagFrames * this.step;
    this.owedCycles = owed - Math.round(owed);
    this.payingFrames = frames;
    this.bend = (-12 * (this.owedCycles - (this.rate * (frames + 1)) / 2)) / (frames * (frames * frames - 1));
    this.rise = -this.rate / frames - (this.bend * (frames - 1)) / 2;
    this.stillFrames = 0;
    this.awayFrames = 0;
  }
}

// A wave that hears its pitch late falls behind by the lag times the change of its step. Once the pitch rests, this
// makes that up through the phase, the shorter way round. The default engine's own catch-up runs beside it.

const REST_SECONDS = 0.02;
const PAYING_SECONDS = 0.07;

export class PhaseDebt {
  /** Cycles to add to the phase. */
  paid = 0;
  /** What `advance` is to take up: the step that is heard, or the first one while nothing is to be paid. */
  step = 0;
  firstStep = 0;
  private readonly lagFrames: number;
  private readonly restFrames: number;
  private readonly payingFrames: number;
  private restingStep = 0;
  private stillFrames = 0;
  private leftFrames = 0;
  private amount = 0;
  private goal = 0;

  constructor(sampleRate: number, lagFrames: number) {
    this.lagFrames = lagFrames;
    this.restFrames = Math.round(REST_SECONDS * sampleRate);
    this.payingFrames = Math.round(PAYING_SECONDS * sampleRate);
  }

  start(): void {
    this.firstStep = this.step;
    this.restingStep = this.step;
    this.paid = 0;
    this.goal = 0;
    this.leftFrames = 0;
    this.stillFrames = 0;
  }

  /** Moves on by a frame. */
  advance(): void {
    this.stillFrames = this.step === this.restingStep ? Math.min(this.restFrames, this.stillFrames + 1) : 0;
    this.restingStep = this.step;
    if (this.leftFrames > 0) {
      const left = --this.leftFrames / this.payingFrames;
      this.paid = this.goal - this.amount * left * left * left * (10 + left * (6 * left - 15));
    } else if (this.stillFrames === this.restFrames) {
      const owed = this.lagFrames * (this.step - this.firstStep) - this.paid;
      this.amount = owed - Math.round(owed);
      if (Math.abs(this.amount) < 1e-9) return;
      this.goal = this.paid + this.amount - Math.round(this.paid + this.amount);
      this.leftFrames = this.payingFrames;
    }
  }
}

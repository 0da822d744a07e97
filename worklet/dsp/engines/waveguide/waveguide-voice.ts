// The transformer-normalised digital waveguide sine (Smith and Cook, Fig. 3), and the three recursions that the paper
// sets it against. Steady, it takes one multiply for each frame, and its level cannot drift.
//
// The transformer's ratio is 0 at DC and infinite at Nyquist, so the angle stays a little way from both: below
// 0.08 Hz the voice saves up its angle and moves in steps of -100 dB. The magic circle and the direct form are not
// normalised, so FM changes their level. Past twice the right level they begin again.
//
// The paper's loss r may change from frame to frame, and above 1 it is growth. The options bound the level that gives.

import type { Drive, MonoVoice } from '../../core/mono-voice.ts';
import type { DecaySpan, WaveguideSettings } from '../../options/waveguide.ts';

const LEAST_ANGLE = 1e-5;
const SILENT = 1e-12;
const LOUDEST = 2;

export class WaveguideVoice implements MonoVoice {
  readonly lowestStep = 0;
  level = 1;
  private readonly form: WaveguideSettings['form'];
  private readonly sampleRate: number;
  private readonly spans: DecaySpan[];
  /** Nepers a second that are lost on top of the spans'. */
  private readonly addedRate: number;
  private span = 0;
  private ageFrames = 0.5;
  /** The age at which the next span begins. */
  private changeFrames = 0.5;
  /** The level kept in each frame. */
  private keep = 1;
  /** The two states. `y` is the output. */
  private x = 0;
  private y = 0;
  /** Radians for each frame; the tuning coefficient (C, c or epsilon); and its partner (the ratio g, or s). */
  private angle = 0;
  private tuning = 0;
  private partner = 1;
  private savedAngle = 0;

  /** As the sine of a string, it also has that one's decay time. */
  constructor(sampleRate: number, { form, spans }: WaveguideSettings, stringDecay: number) {
    this.form = form;
    this.sampleRate = sampleRate;
    this.spans = spans;
    this.addedRate = 1 / stringDecay;
  }

  /** Moves to the span that holds at this age. */
  private findSpan(): void {
    const { spans, sampleRate } = this;
    while (this.span + 1 < spans.length && spans[this.span + 1].time * sampleRate <= this.ageFrames) this.span++;
    this.changeFrames = this.span + 1 < spans.length ? spans[this.span + 1].time * sampleRate : Infinity;
    const { time, nepers, rate } = spans[this.span];
    const seconds = this.ageFrames / sampleRate;
    this.keep = Math.exp(-(rate + this.addedRate) / sampleRate);
    this.level = Math.exp(-nepers - rate * (seconds - time) - this.addedRate * seconds);
  }

  /** Changes the loss, and the state with it so that the phase goes on. The level is that of a change between frames. */
  private changeSpan(): void {
    const { keep, tuning } = this;
    const { time, nepers, rate } = this.spans[this.span];
    const seconds = this.ageFrames / this.sampleRate;
    const reached = Math.exp(-nepers - rate * (seconds - time) - this.addedRate * seconds);
    const next = ((1 + tuning) * this.x * keep * keep + tuning * this.y) / keep;
    const { x } = this;
    this.findSpan();
    this.tune();
    const scale = reached > 0 ? this.level / reached : 0;
    const kept = this.keep;
    this.x =
      scale *
      (this.form === 'waveguide' ? (kept * next - this.tuning * this.y) / ((1 + this.tuning) * kept * kept) : x);
    this.y *= scale;
  }

  begin(drive: Drive, frame: number): number {
    this.span = 0;
    this.ageFrames = drive.ageFrames;
    this.findSpan();
    const { keep, level } = this;
    this.angle = 2 * Math.PI * drive.steps[frame];
    if (Math.abs(this.angle) < LEAST_ANGLE) this.angle = LEAST_ANGLE;
    this.tune();
    this.savedAngle = 0;
    const theta = 2 * Math.PI * drive.phaseCycles;
    const { angle, tuning } = this;
    this.y = level * Math.sin(theta);
    if (this.form === 'waveguide') {
      this.x = (level * keep * Math.sin(theta + angle) - tuning * this.y) / ((1 + tuning) * keep * keep);
    } else if (this.form === 'coupled') this.x = level * Math.cos(theta);
    else if (this.form === 'magic-circle') this.x = level * Math.cos(theta - angle / 2);
    else this.x = level * Math.sin(theta - angle);
    return 0;
  }

  private tune(): void {
    const { form, keep } = this;
    const angle = Math.max(LEAST_ANGLE - Math.PI, Math.min(Math.PI - LEAST_ANGLE, this.angle));
    if (form === 'waveguide') {
      // Decay scales one state of two, which would also bend the pitch. This factor takes that out.
      const tuning = (Math.cos(angle) * 2 * keep) / (1 + keep * keep);
      const ratio = Math.sign(angle) * Math.sqrt((1 - tuning) / (1 + tuning));
      this.x *= ratio / this.partner;
      this.tuning = tuning;
      this.partner = ratio;
    } else if (form === 'magic-circle') this.tuning = 2 * Math.sin(angle / 2);
    else {
      this.tuning = Math.cos(angle);
      if (form === 'coupled') this.partner = Math.sin(angle);
    }
  }

  render(drive: Drive, samples: Float64Array, from: number, to: number): number {
    const { steps } = drive;
    for (let i = from, end = from; i < to; this.ageFrames += end - i, i = end) {
      if (this.ageFrames >= this.changeFrames) this.changeSpan();
      const last = i + (Math.min(to - i, Math.ceil(this.changeFrames - this.ageFrames)) | 0);
      const angle = this.savedAngle + 2 * Math.PI * steps[i];
      end = i + 1;
      if (Math.abs(angle) < LEAST_ANGLE) {
        samples[i] = this.y;
        this.savedAngle = angle;
        this.x *= this.keep;
        this.y *= this.keep;
        continue;
      }
      if (this.savedAngle === 0) while (end < last && steps[end] === steps[i]) end++;
      this.savedAngle = 0;
      if (angle !== this.angle) {
        this.angle = angle;
        this.tune();
      }
      const reached = this.form === 'waveguide' ? this.runWaveguide(samples, i, end) : this.runRival(samples, i, end);
      if (reached < end) return reached;
    }
    if (this.keep < 1 && Math.abs(this.x) + Math.abs(this.y) < SILENT) {
      this.x = 0;
      this.y = 0;
      this.level = 0;
    }
    return to;
  }

  private runWaveguide(samples: Float64Array, from: number, to: number): number {
    const { tuning } = this;
    // The paper's r. On one state of two it decays the level by its square root.
    const loss = this.keep * this.keep;
    let { x, y } = this;
    for (let i = from; i < to; i++) {
      if (Math.abs(y) > LOUDEST) return i;
      samples[i] = y;
      if (loss !== 1) x *= loss;
      const scattered = tuning * (x + y);
      const next = scattered + x;
      x = scattered - y;
      y = next;
    }
    this.x = x;
    this.y = y;
    return to;
  }

  private runRival(samples: Float64Array, from: number, to: number): number {
    const { tuning, partner, keep } = this;
    const coupled = this.form === 'coupled';
    const magic = this.form === 'magic-circle';
    let { x, y } = this;
    for (let i = from; i < to; i++) {
      if (Math.abs(y) > LOUDEST) return i;
      samples[i] = y;
      const nextX = coupled ? tuning * x - partner * y : magic ? x - tuning * y : y;
      y = keep * (coupled ? partner * x + tuning * y : magic ? y + tuning * nextX : 2 * tuning * y - x);
      x = keep * nextX;
    }
    this.x = x;
    this.y = y;
    return to;
  }
}

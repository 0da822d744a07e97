// The classic waves from an exactly band-limited train, by leaky integration (Stilson and Smith, section 4).
//
// The integrators start from the sums that the Fourier series gives, so there is no thump. Moving params push them off
// those sums, which is the paper's "non-steady-state fixup": they are seated again as often as the work allows, and the
// difference fades out. Under fast, deep modulation the wave aliases, and is held within ±2.4.
import { CHUNK_FRAMES } from '../../core/limits.ts';
import type { Drive, MonoVoice } from '../../core/mono-voice.ts';
import { Integrators, LAG_FRAMES, limit } from '../integrators.ts';
import { countPartials, fadeTop, MAX_PARTIALS, type Series, train } from './train.ts';

/** A triangle's gain, 1 / (d (1 - d)), also raises what modulation leaves in the first integrator. */
const TRIANGLE_MARGIN = 1e-4;
/** Frames between two seatings while params move gently, and the partials that each frame may spend on seating. */
const SEAT_FRAMES = 64;
const PARTIALS_PER_FRAME = 4;
/** A change of the duty or the phase in one frame that the trains cannot follow. */
const JUMP = 0.02;
const LOUDEST = 2.4;

const delayed = new Float64Array(CHUNK_FRAMES);
/** The step that leads into each frame. */
const steps = new Float64Array(CHUNK_FRAMES);
const gains = new Float64Array(CHUNK_FRAMES);
const topWeights = new Float64Array(CHUNK_FRAMES);
const weights = new Float64Array(MAX_PARTIALS + 1);

export class SeriesVoice implements MonoVoice {
  readonly lowestStep = 0;
  readonly level = 1;
  private readonly series: Series;
  private readonly integrators: Integrators;
  private phaseCycles = 0;
  /** The last frame's step, duty and number of partials. */
  private step = 0;
  private nextStep = 0;
  private duty = 0;
  private count = 0;
  /** 0 while the sums are right, 1 once params have moved, 2 when a partial has come or gone, and 3 after a jump. */
  private urgency = 0;
  private sinceSeating = 0;
  private credit = 0;

  constructor(sampleRate: number, series: Series) {
    this.series = series;
    this.integrators = new Integrators(sampleRate, true);
  }

  begin(drive: Drive, frame: number): number {
    const { order } = drive.wave;
    this.step = drive.steps[frame];
    this.nextStep = this.step;
    // The sums are seated for the frame before the run-up.
    this.phaseCycles = drive.phaseCycles - (order + 1) * this.step;
    this.prepare(drive, frame, frame + 1);
    this.duty = train.duties[frame];
    this.count = train.counts[frame];
    this.credit = 2 * MAX_PARTIALS;
    this.urgency = 3;
    if (order > 0) this.seat(drive, frame);
    return order;
  }

  render(drive: Drive, samples: Float64Array, from: number, to: number): number {
    const { series, integrators } = this;
    const { order, trains } = drive.wave;
    const { phases, duties, counts } = train;
    const paired = trains.length > 1;
    const { weight, dutyShare } = trains[0];
    this.prepare(drive, from, to);
    let isHalf = this.duty === 0.5;
    for (let i = from; i < to && isHalf; i++) isHalf = duties[i] === 0.5;
    if (paired && series.writePair) series.writePair(samples, delayed, from, to, isHalf);
    else series.write(samples, from, to);
    if (paired && !series.writePair) {
      for (let i = from; i < to; i++) phases[i] -= duties[i];
      series.write(delayed, from, to);
      for (let i = from; i < to; i++) phases[i] += duties[i];
    }
    this.fade(samples, paired, from, to);

    let done = from;
    for (let i = from; i < to; i++) {
      const duty = duties[i];
      const dutyStep = duty - this.duty;
      // Each train is scaled by its own speed, so that it integrates to the same step however it moves.
      const speed = steps[i] + dutyShare * dutyStep;
      samples[i] = weight * (paired ? speed * samples[i] - (speed - dutyStep) * delayed[i] : speed * samples[i]);
      gains[i] = order === 2 ? steps[i] / (duty * (1 - duty)) : 1;
      const jumps = Math.abs(dutyStep) > JUMP || Math.abs(steps[i] - this.step) > JUMP;
      const urgency = jumps ? 3 : counts[i] !== this.count ? 2 : steps[i] !== this.step || dutyStep !== 0 ? 1 : 0;
      this.urgency = Math.max(this.urgency, urgency);
      this.step = steps[i];
      this.duty = duty;
      this.count = counts[i];
      this.credit = Math.min(2 * MAX_PARTIALS, this.credit + PARTIALS_PER_FRAME);
      this.sinceSeating = Math.min(SEAT_FRAMES, this.sinceSeating + 1);
      const isDue = this.urgency > 1 || (this.urgency === 1 && this.sinceSeating === SEAT_FRAMES);
      if (order === 0 || !isDue || this.credit < (this.urgency === 3 ? 0 : MAX_PARTIALS) + this.count) continue;
      integrators.run(order, samples, gains, done, i + 1);
      done = i + 1;
      this.seat(drive, i);
    }
    integrators.run(order, samples, gains, done, to);
    limit.weight = 1;
    limit.most = LOUDEST;
    limit.apply(samples, from, to);
    return to;
  }

  /** Takes part of the top partial out again, with one more cosine. */
  private fade(samples: Float64Array, paired: boolean, from: number, to: number): void {
    const { rolloff } = this.series;
    const { phases, duties, counts } = train;
    for (let i = from; i < to && rolloff !== undefined; i++) {
      if (topWeights[i] === 1 || counts[i] < 1) continue;
      const excess = 2 * (1 - topWeights[i]) * (rolloff === 1 ? 1 : rolloff ** (counts[i] - 1));
      const turn = 2 * Math.PI * counts[i];
      samples[i] -= excess * Math.cos(turn * phases[i]);
      if (paired) delayed[i] -= excess * Math.cos(turn * (phases[i] - duties[i]));
    }
  }

  /** Fills `train` for the first of the wave's trains, and moves the phase on. */
  private prepare(drive: Drive, from: number, to: number): void {
    const { order, trains } = drive.wave;
    const { offset, dutyShare } = trains[0];
    const margin = order === 2 ? TRIANGLE_MARGIN : 0;
    let phase = this.phaseCycles;
    let step = this.nextStep;
    for (let i = from; i < to; i++) {
      const duty = trains.length > 1 ? Math.max(margin, Math.min(1 - margin, drive.duties[i])) : 0.5;
      train.duties[i] = duty;
      train.phases[i] = phase + offset + dutyShare * duty - order * LAG_FRAMES * step;
      steps[i] = step;
      step = drive.steps[i];
      phase += step;
    }
    this.nextStep = step;
    this.phaseCycles = phase - Math.floor(phase);
    countPartials(steps, from, to, this.series.mostPartials);
    if (this.series.rolloff !== undefined) fadeTop(topWeights, from, to);
    if (drive.leakHz !== this.integrators.outer.hz) this.urgency = Math.max(this.urgency, 1);
    this.integrators.follow(drive);
  }

  /** Gives the integrators their steady state after `frame`: each partial, through gain / (1 - pole / z). */
  private seat(drive: Drive, frame: number): void {
    const { integrators, series, duty, count, step } = this;
    const { order, trains } = drive.wave;
    series.weigh?.(weights, frame);
    const top = series.rolloff === undefined ? 1 : topWeights[frame];
    const { inner, outer } = integrators;
    const stepCos = Math.cos(2 * Math.PI * step);
    const stepSin = Math.sin(2 * Math.PI * step);
    let innerSum = 0;
    let outerSum = 0;
    for (let t = 0; t < trains.length; t++) {
      const angle = 2 * Math.PI * (train.phases[frame] - t * duty);
      const turnCos = Math.cos(angle);
      const turnSin = Math.sin(angle);
      let cos = 2 * trains[t].weight * step;
      let sin = 0;
      let delayCos = 1;
      let delaySin = 0;
      for (let k = 1; k <= count; k++) {
        const nextCos = cos * turnCos - sin * turnSin;
        sin = sin * turnCos + cos * turnSin;
        cos = nextCos;
        const nextDelay = delayCos * stepCos - delaySin * stepSin;
        delaySin = delaySin * stepCos + delayCos * stepSin;
        delayCos = nextDelay;
        const weight = (series.weigh ? weights[k] : 1) * (k === count ? top : 1);
        let real = cos * weight;
        let imag = sin * weight;
        for (let stage = order; stage > 0; stage--) {
          const { pole, gain } = stage === 2 ? inner : outer;
          const belowReal = 1 - pole * delayCos;
          const belowImag = pole * delaySin;
          const scale = gain / (belowReal * belowReal + belowImag * belowImag);
          const quotient = scale * (real * belowReal + imag * belowImag);
          imag = scale * (imag * belowReal - real * belowImag);
          real = quotient;
          if (stage === 2) innerSum += real;
        }
        outerSum += real;
      }
    }
    integrators.innerTarget = innerSum;
    integrators.outerTarget = order === 2 ? (outerSum * step) / (duty * (1 - duty)) : outerSum;
    integrators.reseat(this.urgency < 3);
    this.urgency = 0;
    this.sinceSeating = 0;
    this.credit -= count + SEAT_FRAMES;
  }
}

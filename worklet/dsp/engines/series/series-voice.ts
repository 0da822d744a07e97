// The classic waves from an exactly band-limited train, by leaky integration (Stilson and Smith, section 4).
//
// The integrators start in the steady state that the Fourier series gives, so there is no thump. Moving params push
// them out of it, so they are reset to it as often as the work allows, and the difference fades out: the paper's
// "non-steady-state fixup". Under fast, deep modulation the wave aliases, and is held within ±2.4.
import { CHUNK_FRAMES } from '../../limits.ts';
import { countPartials, findChange, sumSteadyState } from '../../loops/series.ts';
import { FADE_WIDTH } from '../../math/fades.ts';
import { clamp, fraction } from '../../math/functions.ts';
import { scratchDoubles } from '../../math/scratch.ts';
import { f64, i32, max, min } from '../../math/types.ts';
import { Integrators, LAG_FRAMES, scaleAndLimit } from '../integrators.ts';
import { MonoVoice, type VoiceInput, VoiceMaker } from '../mono/mono-voice.ts';
import type { Wave } from '../waves.ts';
import { MAX_PARTIALS, type Series, TrainFrames } from './series.ts';

/** The nearest that a triangle's duty comes to 0 and 1. Its gain, 1 / (d (1 - d)), also raises any error in the sums. */
const TRIANGLE_MARGIN = 1e-4;
const LOUDEST = 2.4;

/** Why the integrators need a reset, from the least to the most urgent. */
const SETTLED = 0;
const PARAMS_MOVED = 1;
const COUNT_CHANGED = 2;
const JUMPED = 3;
/** A change of the duty or the step in one frame that the trains cannot follow. */
const JUMP = 0.02;
/** The frames between two resets while params move gently. */
const RESET_FRAMES = 64;
/** A reset costs its partials and an overhead. Each frame earns credit for that, and half is kept back for jumps. */
const RESET_OVERHEAD = 64;
const CREDIT_PER_FRAME = 4;
const MAX_CREDIT = 2 * MAX_PARTIALS;

const train = new TrainFrames();
const duties = scratchDoubles(CHUNK_FRAMES);
const firstTrain = scratchDoubles(CHUNK_FRAMES);
const secondTrain = scratchDoubles(CHUNK_FRAMES);
const triangleGains = scratchDoubles(CHUNK_FRAMES);
const weights = scratchDoubles(MAX_PARTIALS);
const sums = scratchDoubles(2);

class SeriesVoice extends MonoVoice {
  private readonly series: Series;
  private readonly integrators: Integrators;
  private phaseCycles: f64 = 0;
  /** The step that leads into the next frame. */
  private nextStep: f64 = 0;
  /** The last frame's step, duty and number of partials. */
  private step: f64 = 0;
  private duty: f64 = 0;
  private count: f64 = 0;
  private urgency: i32 = SETTLED;
  private framesSinceReset: i32 = 0;
  private credit: i32 = 0;

  constructor(sampleRate: f64, series: Series) {
    super();
    this.series = series;
    this.integrators = new Integrators(sampleRate, true);
  }

  begin(input: VoiceInput, frame: i32): void {
    const order = input.wave.order;
    this.step = input.steps[frame];
    this.nextStep = this.step;
    // Each integrator's correction needs one earlier frame, and the steady state is that of the frame before those.
    this.phaseCycles = input.phaseCycles - this.step * (order + 1);
    this.advance(input, frame, frame + 1);
    this.duty = input.wave.isPaired ? duties[frame] : 0.5;
    this.count = train.counts[frame];
    this.credit = MAX_CREDIT;
    this.urgency = JUMPED;
    this.integrators.clear();
    if (order > 0) this.resetIntegrators(input.wave, frame);
    this.runUp(input, frame, order);
  }

  render(input: VoiceInput, samples: Float64Array, from: i32, to: i32): i32 {
    const wave = input.wave;
    this.advance(input, from, to);
    if (wave.isPaired) this.writePair(wave, samples, from, to);
    else {
      this.series.write(train, firstTrain, from, to);
      const weight = wave.trains[0].weight;
      const steps = train.steps;
      for (let i = from; i < to; i++) samples[i] = weight * steps[i] * firstTrain[i];
    }
    for (let i = from; i < to && wave.order > 0; ) {
      const due = this.findReset(wave.isPaired, i, to);
      this.integrators.run(wave.order, samples, triangleGains, i, min(due + 1, to));
      if (due < to) this.resetIntegrators(wave, due);
      i = due + 1;
    }
    if (wave.isPaired) this.duty = duties[to - 1];
    scaleAndLimit(samples, from, to, 1, LOUDEST);
    return to;
  }

  /** Moves the phase on, and fills `train` for the first of the wave's trains. */
  private advance(input: VoiceInput, from: i32, to: i32): void {
    const wave = input.wave;
    const nextSteps = input.steps;
    const steps = train.steps;
    const phases = train.phases;
    const offset = wave.trains[0].offset;
    const lagFrames = LAG_FRAMES * wave.order;
    let phase = this.phaseCycles;
    let step = this.nextStep;
    for (let i = from; i < to; i++) {
      phases[i] = phase + offset - lagFrames * step;
      steps[i] = step;
      step = nextSteps[i];
      phase += step;
    }
    this.nextStep = step;
    this.phaseCycles = fraction(phase);
    const margin = wave.order === 2 ? TRIANGLE_MARGIN : 0.0;
    const dutyShare = wave.trains[0].dutyShare;
    for (let i = from; i < to && wave.isPaired; i++) {
      duties[i] = clamp(input.duties[i], margin, 1 - margin);
      phases[i] += dutyShare * duties[i];
    }
    countPartials(steps, f64(this.series.mostPartials), FADE_WIDTH, train.counts, train.topWeights, from, to);
    if (this.integrators.tune(input.leakCorner)) this.urgency = max(this.urgency, PARAMS_MOVED);
  }

  /** Writes the first train less the second, which comes a duty later. */
  private writePair(wave: Wave, samples: Float64Array, from: i32, to: i32): void {
    const phases = train.phases;
    const steps = train.steps;
    const isSymmetric = this.duty === 0.5 && findChange(duties, 0.5, 0, from, to) === to;
    // Half a cycle apart, the trains' even partials cancel and their odd ones are opposite.
    if (isSymmetric && this.series.writeOdd(train, firstTrain, from, to)) {
      for (let i = from; i < to; i++) secondTrain[i] = -firstTrain[i];
    } else {
      this.series.write(train, firstTrain, from, to);
      for (let i = from; i < to; i++) phases[i] -= duties[i];
      this.series.write(train, secondTrain, from, to);
      for (let i = from; i < to; i++) phases[i] += duties[i];
    }
    const weight = wave.trains[0].weight;
    const dutyShare = wave.trains[0].dutyShare;
    for (let i = from, lastDuty = this.duty; i < to; lastDuty = duties[i++]) {
      // Each train is scaled by its own speed, so that it integrates to the same step however it moves.
      const dutyStep = duties[i] - lastDuty;
      const speed = steps[i] + dutyShare * dutyStep;
      samples[i] = weight * (speed * firstTrain[i] - (speed - dutyStep) * secondTrain[i]);
      if (wave.order === 2) triangleGains[i] = steps[i] / (duties[i] * (1 - duties[i]));
    }
  }

  /** Follows the params up to the first frame after which a reset is due. Returns that frame, or `to`. */
  private findReset(isPaired: boolean, from: i32, to: i32): i32 {
    let due = this.urgency === SETTLED ? to : this.findDue(from, from, to);
    for (let urgency = this.urgency + 1; urgency <= JUMPED; urgency++) {
      const end = min(due + 1, to);
      const tolerance = urgency === JUMPED ? JUMP : 0.0;
      const isCount = urgency === COUNT_CHANGED;
      let at = findChange(isCount ? train.counts : train.steps, isCount ? this.count : this.step, tolerance, from, end);
      if (isPaired && !isCount) at = findChange(duties, this.duty, tolerance, from, at);
      if (at === end) continue;
      this.urgency = urgency;
      due = this.findDue(from, at, to);
    }
    const last = min(due, to - 1);
    this.credit = min(this.credit + CREDIT_PER_FRAME * (last + 1 - from), MAX_CREDIT);
    this.framesSinceReset = min(this.framesSinceReset + last + 1 - from, RESET_FRAMES);
    this.step = train.steps[last];
    this.count = train.counts[last];
    if (isPaired) this.duty = duties[last];
    return due;
  }

  /** The first frame from `earliest` at which the present urgency allows a reset, or `to`. The counters stand at `from`. */
  private findDue(from: i32, earliest: i32, to: i32): i32 {
    const spare = this.credit - (this.urgency === JUMPED ? 0 : MAX_CREDIT >> 1);
    let i = this.urgency === PARAMS_MOVED ? max(earliest, from + RESET_FRAMES - 1 - this.framesSinceReset) : earliest;
    while (i < to && spare + CREDIT_PER_FRAME * (i + 1 - from) < i32(train.counts[i])) i++;
    return min(i, to);
  }

  /** Gives the integrators their steady state after `frame`: each partial, through gain / (1 - pole / z). */
  private resetIntegrators(wave: Wave, frame: i32): void {
    const count = i32(this.count);
    const isTriangle = wave.order === 2;
    const outer = this.integrators.outer;
    const first = isTriangle ? this.integrators.inner : outer;
    let once = 0.0;
    let twice = 0.0;
    if (count > 0) this.series.weigh(train, frame, weights, count);
    for (let t = 0; t < wave.trains.length; t++) {
      const phase = train.phases[frame] - this.duty * t;
      sumSteadyState(weights, count, phase, this.step, first.pole, outer.pole, isTriangle, sums);
      const gain = 2 * wave.trains[t].weight * this.step * first.gain;
      once += gain * sums[0];
      twice += gain * outer.gain * sums[1];
    }
    const outerSum = isTriangle ? (twice * this.step) / (this.duty * (1 - this.duty)) : once;
    this.integrators.setSums(isTriangle ? once : 0, outerSum, this.urgency < JUMPED);
    this.urgency = SETTLED;
    this.framesSinceReset = 0;
    this.credit -= count + RESET_OVERHEAD;
  }
}

export class SeriesMaker extends VoiceMaker {
  constructor(private readonly series: Series) {
    super();
  }

  createVoice(sampleRate: f64): MonoVoice {
    return new SeriesVoice(sampleRate, this.series);
  }
}

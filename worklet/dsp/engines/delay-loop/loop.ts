// The feedback delay loop oscillator (Nam et al.): an impulse goes round a lossless loop, and leaky integrators make
// the classic waves of it. A linear loop rings only at its own modes, so it cannot alias. The allpass disperses, so
// the upper partials are slightly out of tune and the wave's shape wanders. Valid from 8 Hz to Nyquist.
//
// A crossfade changes an impulse's area, and an integrator would turn that into rumble and thumps. So while the pitch
// moves, the line holds the wave already integrated, and hands on its differences. Together with the leaky integrators
// those make the DC blocker that the paper asks for. A string stays in that form from its pluck on.
import { CHUNK_FRAMES } from '../../limits.ts';
import { findChange } from '../../loops/series.ts';
import { exp, flush, fraction, sinCycles, TURN } from '../../math/functions.ts';
import { uninitializedDoubles } from '../../math/platform.ts';
import { scratchDoubles } from '../../math/scratch.ts';
import { type f64, i32, max, min } from '../../math/types.ts';
import { Integrators, scaleAndLimit } from '../integrators.ts';
import { MonoVoice, type VoiceInput } from '../mono/mono-voice.ts';
import { DelayLine } from './delay-line.ts';
import { DutyTaps } from './duty-taps.ts';
import { Excitation } from './excitation.ts';
import { Glide } from './glide.ts';
import { Loss } from './loss.ts';
import { differentiate, integrate, measureDc, setFundamental, settle } from './modes.ts';
import { historySize, PhaseHistory } from './phase-history.ts';
import type { LoopSettings } from './settings.ts';

export const LOWEST_HZ = 8.0;
/** The corner of the DC blocker for waves that are not integrated. */
const BLOCKER_HZ = 2.0;
/** In a longer loop the fundamental's level is right to 0.03 dB by itself. */
const UNEVEN_FRAMES = 400;
/** Dispersion scatters the partials' phases, so a steady square reaches about 3. */
const LOUDEST = 3.9;

const periods = scratchDoubles(CHUNK_FRAMES);
const filling = scratchDoubles(CHUNK_FRAMES);

/** At half duty the even partials cancel, and the bipolar loop makes only the odd ones. */
export function isBipolarAt(input: VoiceInput, frame: i32): boolean {
  return input.wave.isPaired && input.duties[frame] === 0.5;
}

export class Loop extends MonoVoice {
  readonly line: DelayLine;
  readonly excitation: Excitation;
  private readonly settings: LoopSettings;
  private readonly loss: Loss;
  private readonly glide: Glide;
  private readonly integrators: Integrators;
  private readonly taps: DutyTaps;
  private readonly blockerRate: f64;
  /** The DC in the steady loop, and the DC that is being taken off a wave that is not integrated. */
  private dc: f64 = 0;
  private blockedDc: f64 = 0;
  /** The leak that the integrators' sums were last set for. Setting them costs a trip's work, so it waits for a trip. */
  private settledCorner: f64 = 0;
  private framesUntilSettling: i32 = 0;
  /** False during the run-up, in which a string loses nothing. */
  private isDecaying: boolean = false;
  /** How far the train's phase lies ahead of the wave's. */
  private trainCycles: f64 = 0;

  /** A loop that `isOnlyBipolar` needs half the line, and no taps. */
  constructor(sampleRate: f64, settings: LoopSettings, isOnlyBipolar: boolean) {
    super();
    const longestTrip = (sampleRate / LOWEST_HZ + 64) * (isOnlyBipolar ? 0.5 : 1);
    let size = 64;
    while (size < longestTrip) size *= 2;
    // Making an array touches a new page of memory, so the line and the history share one.
    const memory = uninitializedDoubles(size + historySize(longestTrip, settings.crossfadeFrames));
    const history = new PhaseHistory(memory, size, settings.crossfadeFrames);
    const line = new DelayLine(memory, size - 1);
    const excitation = new Excitation(settings);
    const loss = new Loss(sampleRate, settings);
    this.line = line;
    this.excitation = excitation;
    this.settings = settings;
    this.loss = loss;
    this.glide = new Glide(sampleRate, settings, line, excitation, loss, history);
    this.integrators = new Integrators(sampleRate, false);
    this.taps = new DutyTaps(isOnlyBipolar ? 0 : size);
    this.blockerRate = (TURN * BLOCKER_HZ) / sampleRate;
  }

  /** The wave's phase at the next frame. */
  get phaseCycles(): f64 {
    return this.glide.phaseCycles - this.trainCycles;
  }

  begin(input: VoiceInput, frame: i32): void {
    const line = this.line;
    const wave = input.wave;
    const step = input.steps[frame];
    const period = 1 / Math.abs(step);
    line.isBipolar = isBipolarAt(input, frame);
    this.trainCycles = wave.trains[0].offset + (wave.isPaired ? wave.trains[0].dutyShare * input.duties[frame] : 0);
    const phase = this.trainCycles + input.phaseCycles;
    // Begin with the impulse halfway along the line, clear of the allpass, and early enough to fill the duty's taps.
    const trip = line.tripCycles * period;
    const tapFrames = wave.isPaired && !line.isBipolar ? period + 4 : 0;
    const trips = ((step < 0 ? -phase : phase) - tapFrames / period) / line.tripCycles - 0.5;
    const earlyFrames = i32(Math.ceil(tapFrames + fraction(trips) * trip));
    const nepers = Math.max(input.nepers, this.loss.wantedRate * input.ageFrames);
    this.excitation.begin(wave.order, line.isBipolar, step, nepers, input.dullness);
    this.loss.tune(trip, line.tripCycles);
    this.glide.reset(step, phase - step * earlyFrames);
    this.taps.clear();
    this.integrators.clear();
    this.integrators.tune(input.leakCorner);
    line.reader.tune(this.settings, line.isBipolar, trip, 0, null);
    for (let age = line.stateFrames + 2; age > 0; age -= CHUNK_FRAMES) {
      const frames = min(age, CHUNK_FRAMES);
      filling.fill(step, 0, frames);
      this.excitation.write(this.glide.phaseCycles - step * age, filling, filling, 0, frames);
      for (let i = 0; i < frames; i++) line.write(age - i, filling[i]);
    }
    this.makeSteady(false);
    this.blockedDc = this.dc;
    this.isDecaying = false;
    this.runUp(input, frame, earlyFrames);
    this.isDecaying = this.loss.isActive;
  }

  /** A bipolar loop plays half duty, whatever the input's. */
  render(input: VoiceInput, samples: Float64Array, from: i32, to: i32): i32 {
    const line = this.line;
    const glide = this.glide;
    const excitation = this.excitation;
    const steps = input.steps;
    const wave = input.wave;
    const usesTaps = wave.isPaired && !line.isBipolar;
    const needsPeriods = usesTaps || wave.order === 0;
    const gain = wave.trains[0].weight * (wave.order === 2 && line.isBipolar ? 4 : 1);
    this.integrators.tune(input.leakCorner);
    this.framesUntilSettling = max(0, this.framesUntilSettling - (to - from));
    const hasNewLeak = this.integrators.outer.corner !== this.settledCorner;
    if (hasNewLeak && this.framesUntilSettling === 0 && !glide.isMoving) this.settleIntegrators(true);

    for (let at = from, end = from; at < to; at = end) {
      if (!glide.isMoving && (this.isDecaying || steps[at] !== glide.step)) {
        integrate(line, wave.order);
        glide.start();
      }
      const wasMoving = glide.isMoving;
      if (wasMoving) end = glide.run(steps, samples, needsPeriods ? periods : null, at, to);
      else {
        end = findChange(steps, glide.step, 0, at, to);
        if (needsPeriods) periods.fill(1 / glide.step, at, end);
        line.circulate(wave.order > 0 ? this.dc : 0, samples, at, end);
        glide.phaseCycles = fraction(glide.phaseCycles + glide.step * (end - at));
      }
      if (wave.order === 0) this.scaleImpulses(samples, at, end, wasMoving);
      this.integrators.run(wave.order, samples, null, at, end);
      if (wasMoving && !glide.isMoving) {
        if (glide.refills)
          line.reader.tune(this.settings, line.isBipolar, line.tripCycles / Math.abs(glide.step), 0, null);
        this.makeSteady(true);
      }
    }
    if (usesTaps) this.taps.run(input, periods, samples, from, to);
    scaleAndLimit(samples, from, to, gain, LOUDEST);
    if (this.isDecaying) {
      excitation.nepers += this.loss.rate * (to - from);
      excitation.dullness += this.loss.dullingRate * (to - from);
      input.nepers = excitation.nepers;
      input.dullness = excitation.dullness;
    }
    return to;
  }

  /** Takes the DC off a wave that is not integrated, and gives each of its impulses the area of one frame. */
  private scaleImpulses(samples: Float64Array, from: i32, to: i32, isMoving: boolean): void {
    const keepsLevel = this.settings.keepsShapeLevel;
    const rate = isMoving ? this.blockerRate : 1.0 / 256;
    let blocked = this.blockedDc;
    for (let i = from; i < to; i++) {
      blocked = (1 - rate) * blocked + rate * (isMoving ? samples[i] : this.dc);
      samples[i] = keepsLevel ? samples[i] - blocked : (samples[i] - blocked) / periods[i];
    }
    this.blockedDc = flush(blocked);
  }

  /** Turns a line that holds the integrated wave into the paper's loop, which holds the impulse. */
  private makeSteady(smoothly: boolean): void {
    const line = this.line;
    const glide = this.glide;
    const order = this.excitation.order;
    differentiate(line, order);
    if (glide.refills && this.settings.shapeTerms === null && line.reader.wholeFrames < UNEVEN_FRAMES) {
      // The fundamental of the train, integrated and then differenced `order` times.
      let amplitude = (2 / line.tripCycles) * exp(-this.excitation.nepers);
      for (let stage = 0; stage < order; stage++) amplitude *= sinCycles(glide.step / 2) / Math.PI;
      setFundamental(line, glide.step, glide.phaseCycles - (1 + 0.5 * order) * glide.step, amplitude);
    }
    this.settleIntegrators(smoothly);
  }

  private settleIntegrators(smoothly: boolean): void {
    const order = this.excitation.order;
    this.dc = measureDc(this.line);
    if (order > 0) settle(this.integrators, this.line, this.dc, order, smoothly);
    this.settledCorner = this.integrators.outer.corner;
    this.framesUntilSettling = this.line.reader.wholeFrames;
  }
}

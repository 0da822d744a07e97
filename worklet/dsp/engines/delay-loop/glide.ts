// Changes the loop's pitch (Van Duyne et al., section 3; Nam, section 3). A second reader is tuned to the new delay,
// warms up for 5 frames, and is faded in. A glide is a run of such fades. A string always runs here, as its loss filter
// is one more step of the same loop.
//
// Each fade dulls the loop a little, and a glide down has no upper partials to give. With `restore`, both are tallied.
// Once they amount to something, the excitation is mixed in at half level for a few trips. When the pitch next rests,
// the loop is refilled: the excitation replaces all that it holds.
import { clamp, fraction, TURN, wrap } from '../../math/functions.ts';
import { type f64, i32, max, min } from '../../math/types.ts';
import { Crossfade, MIX_FRAMES } from './crossfade.ts';
import type { DelayLine } from './delay-line.ts';
import { type Excitation, SPEED_PER_ROOT } from './excitation.ts';
import type { Loss } from './loss.ts';
import type { PhaseHistory } from './phase-history.ts';
import type { LoopSettings } from './settings.ts';

const RESTORED_SHARE = 0.5;
const RESTORED_TRIPS = 5;
/** A change of half a semitone or more within 16 frames is a jump. */
export const JUMP = 0.03;
/** The pitch must hold for longer than a block, so that a k-rate glide counts as moving. */
const REST_FRAMES = 256;
/** The loss is tallied at this frequency, and restored from this many nepers: 0.7 dB. */
const TREBLE_HZ = 10000.0;
const MOST_LOST = 0.08;
/** The radians by which the two ends of an allpass's range disagree there, at 48 kHz. */
const FIRST_ORDER_SLIP = 0.41;
const SECOND_ORDER_SLIP = 0.12;
/** A change of pitch by more than this ratio leaves audible partials missing, or folded. */
const MOST_STRETCH = 1.1;
/** A moving string's loss filter is tuned again only when the trip has changed by this share. */
const LOSS_TOLERANCE = 0.001;

export class Glide {
  isMoving: boolean = false;
  /** The step that the loop is tuned to or heading for. */
  step: f64 = 0;
  /** The excitation's phase at the next frame. */
  phaseCycles: f64 = 0;
  /** Whether the loop is to be refilled when the pitch rests. Once it has stopped moving, whether it was. */
  refills: boolean = false;
  private readonly fade: Crossfade;
  private readonly trebleOmega: f64;
  /** The change of pitch in one fade that is a jump, and the step at the start of the last fade. */
  private readonly jump: f64;
  private fadeStep: f64 = 0;
  private stillFrames: i32 = 0;
  /** Since the excitation was last mixed in: the treble's loss, and the size of the step at that time. */
  private lostNepers: f64 = 0;
  private filledSpeed: f64 = 0;
  private restoreFramesLeft: i32 = 0;
  /** For how long the excitation has been all that enters the line. */
  private refilledFrames: i32 = 0;

  constructor(
    sampleRate: f64,
    private readonly settings: LoopSettings,
    private readonly line: DelayLine,
    private readonly excitation: Excitation,
    private readonly loss: Loss,
    private readonly history: PhaseHistory,
  ) {
    this.fade = new Crossfade(line, loss, settings.crossfadeFrames);
    this.trebleOmega = TURN * Math.min(0.4, TREBLE_HZ / sampleRate);
    this.jump = JUMP * Math.max(1, settings.crossfadeFrames / 16.0);
  }

  /** For a loop that is steady, and holds nothing but the excitation. */
  reset(step: f64, phaseCycles: f64): void {
    this.isMoving = false;
    this.refills = true;
    this.step = step;
    this.phaseCycles = fraction(phaseCycles);
    this.clearTally();
  }

  start(): void {
    this.isMoving = true;
    this.refills = false;
    this.restoreFramesLeft = 0;
    this.stillFrames = 0;
    this.fadeStep = this.step;
    this.history.reset(Math.abs(this.step), this.line.tripCycles);
    this.fade.open();
  }

  /** Returns `to`, or the frame at which the pitch has come to rest. It can also write the period heard at each frame. */
  run(steps: Float64Array, samples: Float64Array, periods: Float64Array | null, from: i32, to: i32): i32 {
    const fade = this.fade;
    for (let at = from, end = from; at < to; at = end) {
      if (fade.framesLeft === 0) this.startFadeOrStop(steps[at]);
      if (!this.isMoving) return at;
      end = min(to, at + fade.framesLeft);
      if (fade.isMixing) this.excitation.write(this.phaseCycles, steps, samples, at, end);
      if (periods !== null) fade.writePeriods(steps, periods, at, end);
      this.followPitch(steps, at, end);
      fade.run(this.excitation.order, samples, at, end);
    }
    return to;
  }

  /** Moves the phases on, and counts the frames for which the step has not changed. */
  private followPitch(steps: Float64Array, from: i32, to: i32): void {
    const last = steps[to - 1];
    let travel = 0.0;
    let distance = 0.0;
    for (let i = from; i < to; i++) {
      travel += steps[i];
      distance += Math.abs(steps[i]);
    }
    let stillFrom = to - 1;
    while (stillFrom > from && steps[stillFrom - 1] === last) stillFrom--;
    const wasStill = stillFrom === from && last === this.step;
    this.stillFrames = wasStill ? min(this.stillFrames + to - from, 1 << 20) : to - 1 - stillFrom;
    this.step = last;
    this.phaseCycles = fraction(this.phaseCycles + travel);
    this.history.cycles += distance;
  }

  private startFadeOrStop(step: f64): void {
    const line = this.line;
    const fade = this.fade;
    const settings = this.settings;
    if (step !== this.step) this.stillFrames = 0;
    this.step = step;
    const steadyTrip = line.tripCycles / Math.abs(step);
    const rests = this.stillFrames > REST_FRAMES + 2 * steadyTrip;
    this.refilledFrames = fade.mix === 1 ? this.refilledFrames + settings.crossfadeFrames : 0;
    if (rests && (this.refills ? this.isRefilled(steadyTrip) : line.reader.tripFrames === steadyTrip)) {
      if (this.refills) this.clearTally();
      this.isMoving = this.loss.isActive;
      if (!this.isMoving) return;
      this.refills = false;
    }
    let trip = steadyTrip;
    if (settings.restores) {
      // The excitation follows the true phase, so the loop must too, or they would cancel when mixed.
      const lastTrip = this.history.record(Math.abs(step), line.tripCycles);
      if (!rests) trip = clamp(lastTrip, 2.001 * line.tripCycles, line.mask - 8);
    }
    this.tuneNext(trip, rests);
    fade.start();
    this.tally();
    fade.wantedMix = rests && this.refills ? 1 : this.restoreFramesLeft > 0 ? RESTORED_SHARE : 0;
  }

  private tuneNext(trip: f64, rests: boolean): void {
    const line = this.line;
    const loss = this.loss;
    const reader = line.reader;
    const next = this.fade.next;
    if (Math.abs(trip - loss.tripFrames) > (rests ? 0 : LOSS_TOLERANCE * trip)) loss.tune(trip, line.tripCycles);
    const isTuned = trip === next.tripFrames && trip === reader.tripFrames && next.lossFrames === loss.delayFrames;
    if (!isTuned || reader.lossFrames !== next.lossFrames)
      next.tune(this.settings, line.isBipolar, trip, loss.delayFrames, reader);
  }

  /** A whole trip must be new, and the impulse outside the allpass, from where it would come with the wrong area. */
  private isRefilled(trip: f64): boolean {
    const fadeFrames = this.settings.crossfadeFrames;
    if (this.refilledFrames <= trip + 4 + fadeFrames) return false;
    // A trip that divides the fade would show the same phase for ever.
    const isOverdue = this.refilledFrames > 4 * trip + 64 * fadeFrames;
    return isOverdue || trip < 4 || Math.abs(wrap(this.phaseCycles / this.line.tripCycles)) > 0.25;
  }

  private clearTally(): void {
    this.lostNepers = 0;
    this.filledSpeed = Math.abs(this.step);
  }

  /** Adds what this fade will cost the treble, and starts to restore it if that is now too much. */
  private tally(): void {
    const settings = this.settings;
    const reader = this.line.reader;
    const next = this.fade.next;
    const speed = Math.abs(this.step);
    const jumps = Math.abs(this.step - this.fadeStep) > Math.abs(this.fadeStep) * this.jump;
    this.fadeStep = this.step;
    if (jumps) this.refills = true;
    if (!settings.restores) return;
    // Two readers an angle apart, at shares s and 1 - s, lose s (1 - s) angle² / 2: on average, angle² / 12.
    let angle = this.trebleOmega * Math.abs(next.tripFrames - reader.tripFrames);
    if (next.wholeFrames !== reader.wholeFrames) angle += settings.order === 1 ? FIRST_ORDER_SLIP : SECOND_ORDER_SLIP;
    // A string's own losses narrow its band, by the root of this. The fades cost less in a narrower band.
    const dulled = SPEED_PER_ROOT * SPEED_PER_ROOT * this.excitation.dullness;
    const narrowing = dulled > speed * speed ? dulled / (speed * speed) : 1;
    this.lostNepers += (angle * angle * settings.crossfadeFrames) / (12 * next.tripFrames * narrowing);
    const isStretched = this.filledSpeed > speed * MOST_STRETCH || speed > this.filledSpeed * MOST_STRETCH;
    this.restoreFramesLeft = max(0, this.restoreFramesLeft - settings.crossfadeFrames);
    if (jumps || this.lostNepers > MOST_LOST || (isStretched && narrowing === 1)) {
      this.refills = true;
      this.restoreFramesLeft = i32(Math.ceil(MIX_FRAMES + RESTORED_TRIPS * next.tripFrames));
      this.clearTally();
    }
  }
}

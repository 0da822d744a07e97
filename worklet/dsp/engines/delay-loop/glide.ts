// Changes the loop's pitch (Van Duyne et al., section 3; Nam, section 3). A second reader is tuned to the new delay,
// warms up for 5 frames, and is faded in. A glide is a run of such fades. A string always runs here, as its loss filter
// is one more step of the same loop.
//
// Each fade dulls the loop a little, and a glide down has no upper partials to give. With `restore`, both are tallied.
// Only once they amount to something is the excitation mixed in for a few trips, and again for one when the pitch rests.
import type { LoopSettings } from '../../options/loop.ts';
import { Crossfade, fresh, MIX_FRAMES } from './crossfade.ts';
import type { DelayLine } from './delay-line.ts';
import { type Excitation, excitationPhases, SPEED_PER_ROOT } from './excitation.ts';
import type { LineMemory } from './line-memory.ts';
import type { Loss } from './loss.ts';
import { PastPeriod } from './past-period.ts';

const WARM_UP_FRAMES = 5;
/** A reader this near the last takes over its state, and is warm at once. Vibrato is then 10 to 30 dB cleaner. */
const NEAR_FRAMES = 0.1;
const RESTORED_SHARE = 0.5;
const RESTORED_TRIPS = 5;
/** A change of half a semitone or more within 16 frames is a jump. */
export const JUMP = 0.03;
/** The pitch must hold for longer than a block, so that a k-rate glide counts as moving. */
const REST_FRAMES = 256;
/** The loss is tallied at this frequency, and restored from this many nepers: 0.7 dB. */
const TREBLE_HZ = 10000;
const MOST_LOST = 0.08;
/** By order: the radians by which an allpass's two ends of range disagree there, at 48 kHz. */
const SLIP_ANGLES = Float64Array.of(0.41, 0.12);
/** A change of pitch by more than this ratio leaves audible partials missing, or folded. */
const MOST_STRETCH = 1.1;

export class Glide {
  moving = false;
  /** The step that the loop is tuned to or heading for. */
  step = 0;
  /** The excitation's phase at the next frame. */
  phaseCycles = 0;
  /** Whether the loop is filled anew when the pitch rests. */
  refills = false;
  private readonly line: DelayLine;
  private readonly excitation: Excitation;
  private readonly loss: Loss;
  private readonly settings: LoopSettings;
  private readonly past: PastPeriod;
  /** The change in one fade that is a jump. */
  private readonly jump: number;
  private readonly trebleOmega: number;
  private readonly fade: Crossfade;
  private fadeStep = 0;
  private stillFrames = 0;
  /** Since the last filling: the treble's loss in nepers, and the step then. */
  private lost = 0;
  private filledSpeed = 0;
  private restoreFrames = 0;
  private refillFrames = 0;

  constructor(
    sampleRate: number,
    settings: LoopSettings,
    line: DelayLine,
    excitation: Excitation,
    loss: Loss,
    memory: LineMemory,
  ) {
    this.line = line;
    this.excitation = excitation;
    this.loss = loss;
    this.settings = settings;
    this.fade = new Crossfade(line, loss, settings.crossfade);
    this.past = new PastPeriod(line.samples.length, settings.crossfade, memory);
    this.jump = JUMP * Math.max(1, settings.crossfade / 16);
    this.trebleOmega = 2 * Math.PI * Math.min(0.4, TREBLE_HZ / sampleRate);
  }

  /** Notes that the line holds nothing but the excitation. */
  markFilled(): void {
    this.lost = 0;
    this.filledSpeed = Math.abs(this.step);
  }

  start(): void {
    this.moving = true;
    this.refills = false;
    this.fade.mix = 0;
    this.restoreFrames = 0;
    this.refillFrames = 0;
    this.fade.position = this.settings.crossfade;
    this.stillFrames = 0;
    this.fadeStep = this.step;
    this.past.span = this.line.sign < 0 ? 0.5 : 1;
    this.past.step = Math.abs(this.step);
    this.past.reset();
    this.line.open();
  }

  /**
   * Runs a line that is integrated `order` times, and writes its frames differentiated as often. It can also write the
   * signed period heard at each. It returns `to`, or the frame at which the pitch has come to rest.
   */
  run(
    order: number,
    steps: Float64Array,
    samples: Float64Array,
    periods: Float64Array | undefined,
    from: number,
    to: number,
  ): number {
    const { line, past } = this;
    const { crossfade } = this.settings;
    for (let at = from, end = from; at < to; at = end) {
      if (this.fade.position === crossfade) {
        if (steps[at] !== this.step) this.stillFrames = 0;
        this.step = steps[at];
        if (!this.beginFade()) return at;
      }
      end = Math.min(to, at + crossfade - this.fade.position);
      if (this.fade.mixes) {
        for (let i = at, phase = this.phaseCycles; i < end; phase += steps[i++]) excitationPhases[i] = phase;
        this.excitation.write(order, line.sign < 0, steps, fresh, at, end);
      }
      if (periods) this.writePeriods(steps, periods, at, end);
      this.fade.run(order, samples, at, end);
      const last = steps[end - 1];
      let travel = 0;
      let still = end - 1;
      let distance = 0;
      for (let i = at; i < end; i++) {
        travel += steps[i];
        distance += Math.abs(steps[i]);
      }
      while (still > at && steps[still - 1] === last) still--;
      this.stillFrames =
        still === at && last === this.step ? Math.min(this.stillFrames + end - at, 1 << 20) : end - 1 - still;
      this.step = last;
      this.phaseCycles += travel - Math.floor(this.phaseCycles + travel);
      past.cycles += distance;
      if (this.fade.position === crossfade) line.swapReaders();
    }
    return to;
  }

  /** Tunes the next reader, or tells that the loop can be closed instead. */
  private beginFade(): boolean {
    const { line, past, settings, loss } = this;
    const { reader, nextReader } = line;
    past.step = Math.abs(this.step);
    const period = past.span / past.step;
    const rests = this.stillFrames > REST_FRAMES + 2 * period;
    this.refillFrames = this.fade.mix === 1 ? this.refillFrames + settings.crossfade : 0;
    if (rests && this.refills && this.refillFrames > period + 4 + settings.crossfade && this.isClear()) {
      this.markFilled();
      if (loss.isActive) this.refills = false;
      else this.moving = false;
    } else if (rests && !this.refills && !loss.isActive && reader.delayFrames === period) this.moving = false;
    if (!this.moving) return false;

    past.mark();
    const tracks = settings.restore && !rests;
    const delay = tracks ? Math.max(2.001 * past.span, Math.min(line.mask - 8, past.delayFrames)) : period;
    if (
      delay !== nextReader.delayFrames ||
      delay !== reader.delayFrames ||
      reader.lossFrames !== nextReader.lossFrames
    ) {
      loss.tripFrames = delay;
      loss.tripCycles = past.span;
      if (loss.isActive) loss.tune();
      nextReader.delayFrames = delay;
      nextReader.lossFrames = loss.delayFrames;
      nextReader.tune(settings, line.sign < 0, reader);
    }
    line.warm();
    const isNear = nextReader.wholeFrames === reader.wholeFrames && Math.abs(delay - reader.delayFrames) < NEAR_FRAMES;
    this.fade.warmFrames = isNear ? 0 : WARM_UP_FRAMES;
    this.tally();
    this.fade.wantedMix = rests && this.refills ? 1 : this.restoreFrames > 0 ? RESTORED_SHARE : 0;
    this.fade.position = 0;
    return true;
  }

  /** An impulse that is inside the allpass when the loop closes would come out with the wrong area. */
  private isClear(): boolean {
    const trips = this.phaseCycles / this.past.span;
    // A trip that divides the fade would show the same phase for ever.
    const isOverdue = this.refillFrames > (4 * this.past.span) / this.past.step + 64 * this.settings.crossfade;
    return isOverdue || this.past.span < 4 * this.past.step || Math.abs(trips - Math.round(trips)) > 0.25;
  }

  private tally(): void {
    const { line, step } = this;
    const { crossfade, restore } = this.settings;
    const { delayFrames } = line.nextReader;
    const jumps = Math.abs(step - this.fadeStep) > Math.abs(this.fadeStep) * this.jump;
    // Two readers an angle apart, at shares s and 1 - s, lose s (1 - s) angle² / 2. Over a fade that is a twelfth of angle².
    const slip = line.nextReader.wholeFrames === line.reader.wholeFrames ? 0 : SLIP_ANGLES[this.settings.order - 1];
    const angle = this.trebleOmega * Math.abs(delayFrames - line.reader.delayFrames) + slip;
    const speed = Math.abs(step);
    // A string's own losses narrow its band, by the root of this. Only what is left of the band can be worn.
    const { dullness } = this.excitation;
    const narrowing = dullness > 0 ? Math.max(1, (SPEED_PER_ROOT * SPEED_PER_ROOT * dullness) / (speed * speed)) : 1;
    this.lost += (angle * angle * crossfade) / (12 * delayFrames * narrowing);
    const isStretched = this.filledSpeed > speed * MOST_STRETCH || speed > this.filledSpeed * MOST_STRETCH;
    const isWorn = this.lost > MOST_LOST || (isStretched && narrowing === 1);
    this.fadeStep = step;
    this.refills ||= jumps;
    this.restoreFrames = Math.max(0, this.restoreFrames - crossfade);
    if (!restore || !(jumps || isWorn)) return;
    this.refills = true;
    this.restoreFrames = Math.ceil(MIX_FRAMES + RESTORED_TRIPS * delayFrames) | 0;
    this.markFilled();
  }

  private writePeriods(steps: Float64Array, periods: Float64Array, from: number, to: number): void {
    const first = this.line.reader.delayFrames / this.past.span;
    const rise =
      (this.line.nextReader.delayFrames / this.past.span - first) / (this.settings.crossfade - this.fade.warmFrames);
    for (let i = from, position = this.fade.position + 1 - this.fade.warmFrames; i < to; i++, position++) {
      const period = position > 0 ? first + position * rise : first;
      periods[i] = steps[i] < 0 ? -period : period;
    }
  }
}

// Changes the loop's pitch (Van Duyne et al., section 3; Nam, section 3). A second reader is tuned to the new delay,
// warms up for 5 frames, and is faded in. A glide is a run of such fades, and legato is one long one.
//
// Each fade dulls the loop, and a glide down has no upper partials to give. With `restore`, half of what goes around
// is therefore replaced by the excitation for as long as the pitch moves, and all of it for one last period.
import { CHUNK_FRAMES } from '../../core/limits.ts';
import type { LoopSettings } from '../../options/loop.ts';
import type { DelayLine } from './delay-line.ts';
import { type Excitation, excitationPhases } from './excitation.ts';
import { PastPeriod } from './past-period.ts';

const WARM_UP_FRAMES = 5;
const RESTORED_SHARE = 0.5;
const MIX_SLEW = 1 / 256;
/** A change of half a semitone or more within 16 frames is a jump. */
const JUMP = 0.03;
/** The pitch must hold for longer than a block, so that a k-rate glide counts as moving. */
const REST_FRAMES = 256;

const fresh = new Float64Array(CHUNK_FRAMES);

export class Glide {
  moving = false;
  /** The step that the loop is tuned to or heading for. */
  step = 0;
  /** The excitation's phase at the next frame. */
  phaseCycles = 0;
  /** Whether the loop is filled anew when the pitch rests. Without `restore`, only after what it could not carry. */
  refills = false;
  private readonly line: DelayLine;
  private readonly excitation: Excitation;
  private readonly settings: LoopSettings;
  private readonly past: PastPeriod;
  private readonly legatoFrames: number;
  private fadeFrames = 0;
  private fadePosition = 0;
  private fadeStep = 0;
  private isLegato = false;
  private stillFrames = 0;
  private refillFrames = 0;
  /** The excitation's share of what goes around. */
  private mix = 0;

  constructor(sampleRate: number, settings: LoopSettings, line: DelayLine, excitation: Excitation) {
    this.line = line;
    this.excitation = excitation;
    this.settings = settings;
    this.past = new PastPeriod(line.samples.length);
    this.legatoFrames = Math.round(settings.legato * sampleRate);
  }

  start(): void {
    this.moving = true;
    this.refills = this.settings.restore;
    this.mix = 0;
    this.fadeFrames = 0;
    this.fadePosition = 0;
    this.stillFrames = 0;
    this.fadeStep = this.step;
    this.past.span = this.line.sign < 0 ? 0.5 : 1;
    this.past.step = Math.abs(this.step);
    this.past.reset();
    this.line.warm(this.line.reader);
  }

  /**
   * Runs a line that is integrated `order` times, and writes its frames differentiated as often, and the signed period
   * heard at each. It returns `to`, or the frame at which the pitch has come to rest.
   */
  run(
    order: number,
    steps: Float64Array,
    samples: Float64Array,
    periods: Float64Array,
    from: number,
    to: number,
  ): number {
    const { line, past } = this;
    const { restore } = this.settings;
    // Nothing that the loop should hold comes near this.
    const limit = order > 0 ? 4 : 4 * line.samples.length;
    for (let i = from, phase = this.phaseCycles; i < to; phase += steps[i++]) excitationPhases[i] = phase;
    let freshFrom = to;

    for (let i = from; i < to; i++) {
      const step = steps[i];
      this.stillFrames = step === this.step ? this.stillFrames + 1 : 0;
      this.step = step;
      past.step = Math.abs(step);
      const period = past.span / past.step;
      const rests = this.stillFrames > REST_FRAMES + 2 * period;
      const fadeIsOver = this.fadePosition === this.fadeFrames;
      const trips = this.phaseCycles / past.span;
      // An impulse that is inside the allpass when the loop closes would come out with the wrong area.
      const isRefilled = this.refillFrames > period + 4 && (period < 4 || Math.abs(trips - Math.round(trips)) > 0.25);
      if (rests && (this.refills ? isRefilled : fadeIsOver && line.reader.delayFrames === period)) {
        line.reader.delayFrames = period;
        line.reader.tune(this.settings, line.sign < 0);
        this.moving = false;
        return i;
      }
      if (fadeIsOver) this.beginFade(rests);
      const { reader, nextReader, position, mask } = line;
      line.read(reader);
      line.read(nextReader);
      const share = Math.max(0, ++this.fadePosition - WARM_UP_FRAMES) / (this.fadeFrames - WARM_UP_FRAMES);
      const restored = restore ? RESTORED_SHARE * (this.isLegato ? share * share : 1) : 0;
      const wanted = rests && this.refills && !this.isLegato ? 1 : restored;
      this.mix = Math.max(this.mix - MIX_SLEW, Math.min(this.mix + MIX_SLEW, wanted));
      this.refillFrames = this.mix === 1 ? this.refillFrames + 1 : 0;
      if (this.mix > 0 && freshFrom > i) {
        freshFrom = i;
        this.excitation.write(order, line.sign < 0, steps, fresh, i, to);
      }
      const looped = reader.y1 + share * (nextReader.y1 - reader.y1);
      const sample = Math.max(-limit, Math.min(limit, looped + this.mix * (fresh[i] - looped)));
      const before = line.samples[(position - 1) & mask];
      samples[i] =
        order === 0
          ? sample
          : order === 1
            ? sample - before
            : sample - 2 * before + line.samples[(position - 2) & mask];
      periods[i] =
        (Math.sign(step) * (reader.delayFrames + share * (nextReader.delayFrames - reader.delayFrames))) / past.span;
      line.samples[position] = sample;
      line.position = (position + 1) & mask;
      line.keptFrames = Math.min(mask, line.keptFrames + 1);
      this.phaseCycles += step;
      past.advance();
      if (this.fadePosition === this.fadeFrames) line.swapReaders();
    }
    this.phaseCycles -= Math.floor(this.phaseCycles);
    return to;
  }

  private beginFade(rests: boolean): void {
    const { line, past, settings } = this;
    const jumps =
      Math.abs(this.step / this.fadeStep - 1) > JUMP * (this.isLegato ? 1 : Math.max(1, this.fadeFrames / 16));
    this.isLegato = jumps && this.legatoFrames > 0;
    this.refills ||= jumps;
    this.fadeStep = this.step;
    this.fadeFrames = this.isLegato ? this.legatoFrames : settings.crossfade;
    this.fadePosition = 0;
    let delay = past.span / past.step;
    if (settings.restore && !rests && !this.isLegato) {
      // This reader is heard most at the end of its fade.
      past.find(this.fadeFrames);
      delay = Math.max(2.001 * past.span, Math.min(line.mask - 8, past.delayFrames));
    }
    line.nextReader.delayFrames = delay;
    line.nextReader.tune(settings, line.sign < 0);
    line.warm(line.nextReader);
  }
}

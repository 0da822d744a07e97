// A voice of the delay loop: one loop, and a second for what one cannot do without a click or a hole. When a square's
// duty leaves a half, the bipolar loop hands over to a unipolar one. With `legato`, so does one note to the next.
import { CHUNK_FRAMES } from '../../core/limits.ts';
import { Drive, type MonoVoice, runUp } from '../../core/mono-voice.ts';
import type { LoopSettings } from '../../options/loop.ts';
import { JUMP } from './glide.ts';
import type { LineMemory } from './line-memory.ts';
import { Loop } from './loop.ts';

/** The two loops have dispersed differently. A duty that has barely moved fades slowly, and one far from a half at once. */
const SLOWEST_SECONDS = 0.25;
const FASTEST_SECONDS = 0.005;
const FAR_DUTY = 0.1;
/** Two notes fade between equal power, at 0.5, which would peak 3 dB high, and equal amplitude, at 0. */
const POWER_EXPONENT = 0.33;
/** A string fades out between these losses, in nepers: -104 and -139 dB. */
const DYING = 12;
const DEAD = 16;

const held = new Drive();
const shares = new Float64Array(CHUNK_FRAMES);
const leavingSamples = new Float64Array(CHUNK_FRAMES);

export class LoopVoice implements MonoVoice {
  readonly lowestStep: number;
  level = 1;
  private loop: Loop;
  private leaving: Loop;
  private readonly legatoFrames: number;
  private readonly slowestRate: number;
  private readonly fastestRate: number;
  /** How far the handover has come, from 0 to 1. */
  private progress = 1;
  /** In legato: the old note's step, or else 0, and the frames from the jump to the middle of the fade. */
  private leavingStep = 0;
  private middleFrames = 0;
  private lastStep = 0;
  /** A beginning costs a few periods' work, so the next must wait. */
  private waitFrames = 0;

  constructor(sampleRate: number, settings: LoopSettings, memory: LineMemory) {
    this.loop = new Loop(sampleRate, settings, memory);
    this.leaving = new Loop(sampleRate, settings, memory);
    this.lowestStep = this.loop.lowestStep;
    this.legatoFrames = Math.round(settings.legato * sampleRate);
    this.slowestRate = 1 / (SLOWEST_SECONDS * sampleRate);
    this.fastestRate = 1 / (FASTEST_SECONDS * sampleRate);
  }

  begin(drive: Drive, frame: number): number {
    this.progress = 1;
    this.waitFrames = 0;
    this.lastStep = drive.steps[frame];
    this.loop.inherit(undefined);
    const frames = this.loop.begin(drive, frame);
    this.level = Math.exp(-this.loop.nepers);
    return frames;
  }

  render(drive: Drive, samples: Float64Array, from: number, to: number): number {
    const before = this.loop.nepers;
    for (let at = from, end = from; at < to; at = end) {
      if (this.progress < 1) {
        end = this.fade(drive, samples, at, to);
      } else {
        end = this.findHandover(drive, at, to);
        this.loop.render(drive, samples, at, end);
      }
      if (end > at) this.lastStep = drive.steps[end - 1];
      this.waitFrames = Math.max(0, this.waitFrames - (end - at));
      if (end < to && this.progress === 1 && this.findHandover(drive, end, end + 1) === end) this.handOver(drive, end);
    }
    const { nepers } = this.loop;
    if (nepers > 0) this.level = nepers < DEAD ? Math.exp(-nepers) : 0;
    for (let i = from; i < to && nepers > DYING; i++) {
      const now = before + ((nepers - before) * (i + 1 - from)) / (to - from);
      samples[i] *= Math.max(0, Math.min(1, (DEAD - now) / (DEAD - DYING)));
    }
    return to;
  }

  private findHandover({ steps, duties }: Drive, from: number, to: number): number {
    const { isBipolar } = this.loop;
    const hasLegato = this.legatoFrames > 0;
    if (!isBipolar && !hasLegato) return to;
    for (let i = from + this.waitFrames; i < to; i++) {
      if (isBipolar && duties[i] !== 0.5) return i;
      if (hasLegato && Math.abs(steps[i] / (i > from ? steps[i - 1] : this.lastStep) - 1) > JUMP) return i;
    }
    return to;
  }

  private handOver(drive: Drive, frame: number): void {
    const { loop, leaving, legatoFrames } = this;
    const step = drive.steps[frame];
    this.loop = leaving;
    this.leaving = loop;
    this.progress = 0;
    this.waitFrames = Math.ceil(1 / Math.abs(step)) | 0;
    this.leavingStep = legatoFrames > 0 && Math.abs(step / this.lastStep - 1) > JUMP ? this.lastStep : 0;
    // The notes are in phase at the jump and after each beat. Only near those times do equal shares not cancel.
    const beat = 1 / (Math.abs(Math.abs(step) - Math.abs(this.lastStep)) + 1e-12);
    this.middleFrames =
      beat > 0.75 * legatoFrames
        ? Math.min(legatoFrames / 2, beat / 6)
        : beat * Math.max(1, Math.round(legatoFrames / 2 / beat));
    leaving.inherit(loop);
    runUp(leaving, drive, frame, leaving.begin(drive, frame));
  }

  /** Plays both loops until the handover is done, and returns that frame. */
  private fade(drive: Drive, samples: Float64Array, from: number, to: number): number {
    const { leavingStep, middleFrames, legatoFrames } = this;
    const isLegato = leavingStep !== 0;
    let { progress } = this;
    let end = from;
    for (; end < to && progress < 1; end++) {
      const distance = Math.min(1, Math.abs(drive.duties[end] - 0.5) / FAR_DUTY);
      const legatoRate = 0.5 / (progress < 0.5 ? middleFrames : legatoFrames - middleFrames);
      progress = Math.min(1, progress + (isLegato ? legatoRate : this.slowestRate + distance * this.fastestRate));
      shares[end] = progress * progress * (3 - 2 * progress);
      held.steps[end] = isLegato ? leavingStep : drive.steps[end];
      held.duties[end] = drive.duties[end];
    }
    this.progress = progress;
    held.wave = drive.wave;
    held.leakHz = drive.leakHz;
    this.leaving.render(held, leavingSamples, from, end);
    this.loop.render(drive, samples, from, end);
    for (let i = from; i < end; i++) {
      const share = shares[i];
      const boost = isLegato ? (1 - 2 * share * (1 - share)) ** -POWER_EXPONENT : 1;
      samples[i] = boost * (leavingSamples[i] + share * (samples[i] - leavingSamples[i]));
    }
    return end;
  }
}

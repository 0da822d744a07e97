// A voice of the delay loop: one loop, and a second for what one cannot do without a click or a hole. When a square's
// duty leaves a half, the bipolar loop hands over to a unipolar one. With `legato`, so does one note to the next.
import { CHUNK_FRAMES } from '../../limits.ts';
import { findChange } from '../../loops/series.ts';
import { clamp, exp, pow } from '../../math/functions.ts';
import { scratchDoubles } from '../../math/scratch.ts';
import { type f64, i32, max } from '../../math/types.ts';
import { MonoVoice, VoiceInput, VoiceMaker } from '../mono/mono-voice.ts';
import { JUMP } from './glide.ts';
import { isBipolarAt, LOWEST_HZ, Loop } from './loop.ts';
import type { LoopSettings } from './settings.ts';

/** The two loops have dispersed differently. A duty that has barely moved fades slowly, and one far from a half at once. */
const SLOWEST_SECONDS = 0.25;
const FASTEST_SECONDS = 0.005;
const FAR_DUTY = 0.1;
/** Two notes fade between equal power, at 0.5, which would peak 3 dB high, and equal amplitude, at 0. */
const POWER_EXPONENT = 0.33;
/** A string fades out between these losses: -104 and -139 dB. */
const DYING_NEPERS = 12.0;
const DEAD_NEPERS = 16.0;

const handoverInput = new VoiceInput();
const shares = scratchDoubles(CHUNK_FRAMES);
const leavingSamples = scratchDoubles(CHUNK_FRAMES);

class LoopVoice extends MonoVoice {
  /** Without legato, `second` has room only for a bipolar loop. */
  private readonly first: Loop;
  private readonly second: Loop;
  /** The one that plays, or is fading in. */
  private loop: Loop;
  private readonly sampleRate: f64;
  private readonly legatoFrames: f64;
  /** How far the handover has come, from 0 to 1. */
  private progress: f64 = 1;
  /** In legato: the old note's step, or else 0, and the frames from the jump to the middle of the fade. */
  private leavingStep: f64 = 0;
  private middleFrames: f64 = 0;
  private lastStep: f64 = 0;
  /** A handover costs a few periods' work, so the next must wait for a period. */
  private waitFrames: i32 = 0;

  constructor(sampleRate: f64, settings: LoopSettings) {
    super();
    const first = new Loop(sampleRate, settings, false);
    this.first = first;
    this.loop = first;
    this.second = new Loop(sampleRate, settings, settings.legatoSeconds === 0);
    this.sampleRate = sampleRate;
    this.legatoFrames = Math.round(settings.legatoSeconds * sampleRate);
    this.lowestStep = (LOWEST_HZ / sampleRate) * (1 - 1e-9);
  }

  private get otherLoop(): Loop {
    return this.loop === this.first ? this.second : this.first;
  }

  begin(input: VoiceInput, frame: i32): void {
    this.progress = 1;
    this.waitFrames = 0;
    this.lastStep = input.steps[frame];
    this.loop = isBipolarAt(input, frame) ? this.second : this.first;
    this.loop.begin(input, frame);
    this.level = exp(-this.loop.excitation.nepers);
  }

  render(input: VoiceInput, samples: Float64Array, from: i32, to: i32): i32 {
    const nepersBefore = this.loop.excitation.nepers;
    for (let at = from, end = from; at < to; at = end) {
      end = this.progress < 1 ? this.renderBoth(input, samples, at, to) : this.renderOne(input, samples, at, to);
    }
    const nepers = this.loop.excitation.nepers;
    if (nepers > 0) this.level = nepers < DEAD_NEPERS ? exp(-nepers) : 0;
    for (let i = from; i < to && nepers > DYING_NEPERS; i++) {
      const now = nepersBefore + ((nepers - nepersBefore) * (i + 1 - from)) / (to - from);
      samples[i] *= clamp((DEAD_NEPERS - now) / (DEAD_NEPERS - DYING_NEPERS), 0, 1);
    }
    return to;
  }

  /** Plays until a handover is due, starts that, and returns its frame. */
  private renderOne(input: VoiceInput, samples: Float64Array, from: i32, to: i32): i32 {
    const end = this.findHandover(input, from, to);
    this.loop.render(input, samples, from, end);
    this.passFrames(input, from, end);
    if (end < to) this.startHandover(input, end);
    return end;
  }

  private passFrames(input: VoiceInput, from: i32, to: i32): void {
    if (to > from) this.lastStep = input.steps[to - 1];
    this.waitFrames = max(0, this.waitFrames - (to - from));
  }

  private isLegatoJump(step: f64, stepBefore: f64): boolean {
    return this.legatoFrames > 0 && Math.abs(step - stepBefore) > JUMP * Math.abs(stepBefore);
  }

  private findHandover(input: VoiceInput, from: i32, to: i32): i32 {
    const steps = input.steps;
    const first = from + this.waitFrames;
    const end = this.loop.line.isBipolar ? findChange(input.duties, 0.5, 0, first, to) : to;
    if (this.legatoFrames === 0) return end;
    for (let i = first; i < end; i++)
      if (this.isLegatoJump(steps[i], i > from ? steps[i - 1] : this.lastStep)) return i;
    return end;
  }

  /** Begins the other loop with this one's phase and losses. */
  private startHandover(input: VoiceInput, frame: i32): void {
    const step = input.steps[frame];
    const half = this.legatoFrames / 2;
    this.progress = 0;
    this.waitFrames = i32(Math.ceil(1 / Math.abs(step)));
    this.leavingStep = this.isLegatoJump(step, this.lastStep) ? this.lastStep : 0;
    // The notes are in phase at the jump and after each beat. Only near those times do equal shares not cancel.
    const beat = 1 / (Math.abs(Math.abs(step) - Math.abs(this.lastStep)) + 1e-12);
    this.middleFrames = beat > 1.5 * half ? Math.min(half, beat / 6) : beat * Math.max(1, Math.round(half / beat));
    handoverInput.wave = input.wave;
    handoverInput.leakCorner = input.leakCorner;
    handoverInput.steps[frame] = step;
    handoverInput.duties[frame] = input.duties[frame];
    handoverInput.phaseCycles = this.loop.phaseCycles;
    handoverInput.nepers = this.loop.excitation.nepers;
    handoverInput.dullness = this.loop.excitation.dullness;
    this.loop = this.otherLoop;
    this.loop.begin(handoverInput, frame);
  }

  /** Plays until the handover is done, and returns that frame. */
  private renderBoth(input: VoiceInput, samples: Float64Array, from: i32, to: i32): i32 {
    const isLegato = this.leavingStep !== 0;
    let progress = this.progress;
    let end = from;
    for (; end < to && progress < 1; end++) {
      if (isLegato) progress += 0.5 / (progress < 0.5 ? this.middleFrames : this.legatoFrames - this.middleFrames);
      else {
        const distance = Math.min(1, Math.abs(input.duties[end] - 0.5) / FAR_DUTY);
        progress += (1 / SLOWEST_SECONDS + distance / FASTEST_SECONDS) / this.sampleRate;
      }
      shares[end] = progress < 1 ? progress * progress * (3 - 2 * progress) : 1;
      handoverInput.steps[end] = isLegato ? this.leavingStep : input.steps[end];
      handoverInput.duties[end] = input.duties[end];
    }
    this.progress = progress;
    handoverInput.wave = input.wave;
    handoverInput.leakCorner = input.leakCorner;
    this.otherLoop.render(handoverInput, leavingSamples, from, end);
    this.loop.render(input, samples, from, end);
    for (let i = from; i < end; i++) {
      const share = shares[i];
      const boost: f64 = isLegato ? pow(1 - 2 * share * (1 - share), -POWER_EXPONENT) : 1;
      samples[i] = boost * (leavingSamples[i] + share * (samples[i] - leavingSamples[i]));
    }
    this.passFrames(input, from, end);
    return end;
  }
}

export class LoopMaker extends VoiceMaker {
  readonly settings: LoopSettings;

  constructor(settings: LoopSettings) {
    super();
    this.settings = settings;
  }

  createVoice(sampleRate: f64): MonoVoice {
    return new LoopVoice(sampleRate, this.settings);
  }
}

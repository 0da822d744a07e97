// An ADSR envelope as a chain of straight pieces, so that a frame costs one addition.
import type { EnvelopeSettings } from '../../options/synth.ts';

export const ATTACK = 0;
export const DECAY = 1;
export const SUSTAIN = 2;
export const RELEASE = 3;
export const DONE = 4;

/** Decay and release follow this many time constants, and are lowered a little to land on their target. */
const TIME_CONSTANTS = 5;
const LANDING = Math.exp(-TIME_CONSTANTS);
const PIECES = 64;
const FOREVER = 2 ** 28;

export class Envelope {
  settings: EnvelopeSettings;
  /** The level that the attack reaches. */
  peak = 1;
  stage = DONE;
  /** The level of the last frame, its change in each frame, and the frames for which that holds. */
  level = 0;
  slope = 0;
  framesLeft = FOREVER;
  private from = 0;
  private target = 0;
  private stageFrames = 0;
  private framesDone = 0;
  private readonly sampleRate: number;

  constructor(sampleRate: number, settings: EnvelopeSettings) {
    this.sampleRate = sampleRate;
    this.settings = settings;
  }

  /** Begins a stage from the present level. */
  enter(stage: number): void {
    const { attack, decay, sustain, release } = this.settings;
    const seconds = stage === ATTACK ? attack : stage === DECAY ? decay : release;
    this.stage = stage;
    this.from = this.level;
    this.target = stage === ATTACK ? this.peak : stage === DECAY ? this.peak * sustain : 0;
    this.stageFrames = Math.max(1, Math.round(seconds * this.sampleRate)) | 0;
    this.framesDone = 0;
    this.slope = 0;
    this.framesLeft = FOREVER;
    if (stage !== SUSTAIN && stage !== DONE) this.plan();
  }

  /** Moves on by no more than `framesLeft`. */
  advance(frames: number): void {
    this.level += this.slope * frames;
    this.framesLeft -= frames;
    if (this.framesLeft > 0) return;
    if (this.stage === SUSTAIN || this.stage === DONE) this.framesLeft = FOREVER;
    else if (this.framesDone < this.stageFrames) this.plan();
    else {
      this.level = this.target;
      this.enter(this.stage + 1);
    }
  }

  private plan(): void {
    const { stageFrames } = this;
    const frames =
      this.stage === ATTACK
        ? stageFrames
        : Math.min(Math.ceil(stageFrames / PIECES), stageFrames - this.framesDone) | 0;
    this.framesDone += frames;
    const share = (Math.exp((-TIME_CONSTANTS * this.framesDone) / stageFrames) - LANDING) / (1 - LANDING);
    this.slope = (this.target + share * (this.from - this.target) - this.level) / frames;
    this.framesLeft = frames;
  }
}

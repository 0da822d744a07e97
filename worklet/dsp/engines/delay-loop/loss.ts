// What makes a string of the loop: one pole that every trip passes through, y = gain x + pole y. It meets one decay time
// at the fundamental and another in the treble, and its delay at the fundamental is taken out of the tuning.
//
// With s = 4 sin²(w/2) and q = pole / (1 - pole)², its power gain is g² / (1 + q s).
import type { LoopSettings } from '../../options/loop.ts';

const TREBLE_HZ = 5000;
/** DC must fade too, so the pole may cause only this share of the fundamental's loss. */
const POLE_SHARE = 0.9;
/** The most power that the pole may take from a fundamental that has no decay time of its own, as q s. */
const MOST_DULLING = 1;

export class Loss {
  readonly isActive: boolean;
  /** What `tune` is to take up: the frames and the cycles of one trip. */
  tripFrames = 0.5;
  tripCycles = 0.5;
  gain = 1;
  pole = 0;
  delayFrames = 0;
  /** Nepers for each frame: the fundamental's loss, and the factor of k² in partial k's. */
  rate = 0;
  curvature = 0;
  /** The loss that `decay` asks for, which is the same at any pitch. */
  readonly wantedRate: number;
  private readonly trebleRate: number;
  private readonly trebleS: number;

  constructor(sampleRate: number, { decay, trebleDecay }: LoopSettings) {
    this.isActive = trebleDecay < Infinity;
    this.wantedRate = 1 / (decay * sampleRate);
    this.trebleRate = 1 / (trebleDecay * sampleRate);
    this.trebleS = 4 * Math.sin(Math.PI * Math.min(0.45, TREBLE_HZ / sampleRate)) ** 2;
  }

  tune(): void {
    const { tripFrames, wantedRate, trebleS } = this;
    const omega = (2 * Math.PI * this.tripCycles) / tripFrames;
    const s = 4 * Math.sin(omega / 2) ** 2;
    const lost = Math.min(20, 2 * tripFrames * wantedRate);
    const ratio = Math.exp(Math.min(40, 2 * tripFrames * (this.trebleRate - wantedRate)));
    const most = (lost > 0 ? Math.min(10, Math.expm1(POLE_SHARE * lost)) : MOST_DULLING) / s;
    const room = lost > 0 ? trebleS - ratio * s : Math.max(trebleS, s);
    const q = ratio === 1 ? 0 : room > 0 ? Math.min(most, (ratio - 1) / room) : most;
    const pole = (2 * q) / (1 + 2 * q + Math.sqrt(1 + 4 * q));
    this.pole = pole;
    this.gain = (1 - pole) * (lost > 0 ? Math.sqrt(Math.exp(-lost) * (1 + q * s)) : 1);
    this.delayFrames = Math.atan2(pole * Math.sin(omega), 1 - pole * Math.cos(omega)) / omega;
    this.rate = lost > 0 ? wantedRate : Math.log1p(q * s) / (2 * tripFrames);
    this.curvature = (q * omega * omega) / (2 * tripFrames);
  }
}

// What makes a string of the loop: one pole that every trip passes through, y = gain x + pole y. It meets one decay time
// at the fundamental and another in the treble, and its delay at the fundamental is taken out of the tuning.
//
// With s = 4 sin²(w/2) and q = pole / (1 - pole)², its power gain is g² / (1 + q s).
import { arctangent } from '../../math/arctangent.ts';
import { exp, sinCycles, TURN } from '../../math/functions.ts';
import { log2 } from '../../math/platform.ts';
import type { f64 } from '../../math/types.ts';
import type { LoopSettings } from './settings.ts';

const TREBLE_HZ = 5000.0;
/** DC must fade too, so the pole may cause only this share of the fundamental's loss. */
const POLE_SHARE = 0.9;
/** The most power that the pole may take from a fundamental that has no decay time of its own, as q s. */
const MOST_DULLING = 1.0;

function sAt(cyclesPerFrame: f64): f64 {
  const sine = sinCycles(cyclesPerFrame / 2);
  return 4 * sine * sine;
}

export class Loss {
  readonly isActive: boolean;
  gain: f64 = 1;
  pole: f64 = 0;
  /** The trip that it is tuned for, and its own part of that. */
  tripFrames: f64 = 0;
  delayFrames: f64 = 0;
  /** Nepers for each frame: the fundamental's loss, and the factor of k² in partial k's. */
  rate: f64 = 0;
  dullingRate: f64 = 0;
  /** The loss that `decay` asks for, which is the same at any pitch. */
  readonly wantedRate: f64;
  private readonly trebleRate: f64;
  private readonly trebleS: f64;

  constructor(sampleRate: f64, settings: LoopSettings) {
    this.isActive = settings.trebleDecaySeconds < Infinity;
    this.wantedRate = 1 / (settings.decaySeconds * sampleRate);
    this.trebleRate = 1 / (settings.trebleDecaySeconds * sampleRate);
    this.trebleS = sAt(Math.min(0.45, TREBLE_HZ / sampleRate));
  }

  tune(tripFrames: f64, tripCycles: f64): void {
    if (!this.isActive) return;
    const step = tripCycles / tripFrames;
    const omega = TURN * step;
    const s = sAt(step);
    // In one trip the fundamental's power is to fall by exp(lost), and the treble's by `ratio` more.
    const lost = Math.min(20, 2 * tripFrames * this.wantedRate);
    const ratio = exp(Math.min(40, 2 * tripFrames * (this.trebleRate - this.wantedRate)));
    const most = (lost > 0 ? Math.min(10, exp(POLE_SHARE * lost) - 1) : MOST_DULLING) / s;
    const room = lost > 0 ? this.trebleS - ratio * s : Math.max(this.trebleS, s);
    const q: f64 = ratio === 1 ? 0 : room > 0 ? Math.min(most, (ratio - 1) / room) : most;
    const pole = (2 * q) / (1 + 2 * q + Math.sqrt(1 + 4 * q));
    this.pole = pole;
    this.gain = (1 - pole) * (lost > 0 ? Math.sqrt(exp(-lost) * (1 + q * s)) : 1);
    this.tripFrames = tripFrames;
    this.delayFrames = arctangent((pole * sinCycles(step)) / (1 - pole + (pole * s) / 2)) / omega;
    this.rate = lost > 0 ? this.wantedRate : (Math.LN2 * log2(1 + q * s)) / (2 * tripFrames);
    this.dullingRate = (q * omega * omega) / (2 * tripFrames);
  }
}

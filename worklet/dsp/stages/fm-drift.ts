// Takes out what FM folds down to near 0 Hz: a sideband that lands there is an offset, and one that just misses wanders.
//
// It subtracts the output of two one-pole low-passes. A high-pass that removed as much would turn the fundamental's
// phase much further. It starts from rest, and so may come in during a note.
import type { Drive } from '../controls/drive.ts';
import type { Engine } from '../engines/engine.ts';
import { CUSTOM, SINE } from '../engines/waves.ts';
import type { Bus } from '../loops/arguments.ts';
import { clamp, flush, TURN, wrap } from '../math/functions.ts';
import { f32, type f64, type i32 } from '../math/types.ts';
import type { FmDrive } from './fm-drive.ts';

/** The filter's corner: this share of the pitch, within these bounds in Hz. */
const DRIFT_SHARE = 1.0 / 12;
const LEAST_DRIFT_HZ = 1.0;
const MOST_DRIFT_HZ = 24.0;

class DriftFilter {
  private first: f64 = 0;
  private second: f64 = 0;

  clear(): void {
    this.first = 0;
    this.second = 0;
  }

  copy(other: DriftFilter): void {
    this.first = other.first;
    this.second = other.second;
  }

  /** `corner` is in cycles for each frame. */
  run(wave: Float32Array, frames: i32, corner: f64): void {
    const rate = TURN * corner;
    const keep = 1 - rate;
    let first = this.first;
    let second = this.second;
    for (let i = 0; i < frames; i++) {
      const sample: f64 = wave[i];
      second = keep * second + rate * first;
      first = keep * first + rate * sample;
      wave[i] = f32(sample - second);
    }
    this.first = flush(first);
    this.second = flush(second);
  }
}

/** Whether an engine's wave is odd about the start of its note, as a sine is. */
function isOdd(engine: Engine, drive: Drive): boolean {
  const timbre = engine.timbre;
  const wave = timbre.wave;
  const isLopsided = wave.isPaired && !(drive.duty.isStill && drive.duty.scale === 0.5);
  const isPlain = timbre.count === 1 && drive.phase.isZero && drive.leakHz === 0 && !drive.isSynced;
  return isPlain && !timbre.isRandom && wave !== CUSTOM && !wave.isImpulses && !isLopsided;
}

export class FmDrift {
  /** For each side. They run from the first chunk of a note that needs them. */
  private readonly filters: DriftFilter[] = [new DriftFilter(), new DriftFilter()];
  private isNeeded: boolean = false;
  /** In cycles for each frame. */
  private corner: f64 = 0;

  clear(): void {
    this.isNeeded = false;
    for (let side = 0; side < 2; side++) this.filters[side].clear();
  }

  copy(other: FmDrift): void {
    this.isNeeded = other.isNeeded;
    for (let side = 0; side < 2; side++) this.filters[side].copy(other.filters[side]);
  }

  /** Looks for a sideband below the corner. Those of an odd wave that moves another at a whole ratio cancel there. */
  follow(fm: FmDrive, carrier: Engine, modulator: Engine, sampleRate: f64, frame: i32): void {
    const pitch = Math.abs(fm.step.at(frame));
    const rate = Math.abs(fm.modulator.step.at(frame));
    this.corner = clamp(DRIFT_SHARE * pitch, LEAST_DRIFT_HZ / sampleRate, MOST_DRIFT_HZ / sampleRate);
    if (this.isNeeded) return;
    const isWhole = Math.abs(wrap(rate < pitch ? pitch / rate : rate / pitch)) < 1e-9;
    if (isWhole && isOdd(carrier, fm) && isOdd(modulator, fm.modulator)) return;
    const isPure = carrier.timbre.wave === SINE && !fm.isSynced && carrier.timbre.count + modulator.timbre.count === 2;
    this.isNeeded = !isPure || Math.abs(wrap(pitch / rate)) * rate < this.corner;
  }

  remove(out: Bus, sides: i32, frames: i32): void {
    for (let side = 0; side < sides && this.isNeeded; side++)
      this.filters[side].run(out.side(side), frames, this.corner);
  }
}

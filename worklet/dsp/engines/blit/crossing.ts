// When a position that keeps moving one way passes a level: found by walking from a guess, and then between two frames
// by a cubic. Where that is not exact enough, by a longer curve.
import { ORIGIN, type Signal } from '../../controls/signal.ts';
import { clamp } from '../../math/functions.ts';
import { scratchDoubles } from '../../math/scratch.ts';
import { type f64, i32, max, min } from '../../math/types.ts';
import { Curve, FIT_REACH } from './curve.ts';

/** A cubic finds an edge to 1e-7 frame while the second and third differences are below these shares of the first. */
const MOST_BEND = 3e-4;
const MOST_JERK = 1e-5;
/** What a duty in float32 can add to a third difference, which no longer curve would fit better. */
const DUTY_ROUNDING = 2.5e-7;

const curve = new Curve();
const points = scratchDoubles(2 * FIT_REACH);

/** It is scratch space. */
export class Crossing {
  /** What was found: a time from 0 to 1 after the frame before, and the position and its two derivatives there. */
  time: f64 = 0;
  value: f64 = 0;
  speed: f64 = 0;
  bend: f64 = 0;
  /** The position at a frame is `scale` times the sums plus `share` times the duties. */
  private sums: Float64Array = points;
  private scale: f64 = 0;
  private duties: Float64Array = points;
  private share: f64 = 0;
  private dutyMoves: boolean = false;
  private isSteady: boolean = false;
  /** The frames to search, the position at the first, and the mean of frames for each cycle from there. */
  private first: i32 = 0;
  private last: i32 = 0;
  private start: f64 = 0;
  private framesPerCycle: f64 = 0;

  /** The position is `ratio` times the travel of `step`, plus `share` times `duty`. */
  follow(step: Signal, ratio: f64, duty: Signal, share: f64): void {
    this.sums = step.sums;
    this.scale = step.scale * ratio;
    this.duties = duty.values;
    this.share = duty.scale * share;
    this.dutyMoves = share !== 0 && !duty.isStill;
    this.isSteady = step.isStill && !this.dutyMoves;
  }

  positionAt(frame: i32): f64 {
    return this.scale * this.sums[ORIGIN + frame] + this.share * this.duties[ORIGIN + frame];
  }

  /** Sets the frames in which `find` searches. */
  aim(first: i32, last: i32): void {
    this.first = first;
    this.last = last;
    this.start = this.positionAt(first);
    this.framesPerCycle = (last - first) / (this.positionAt(last) - this.start);
  }

  /** Returns the first frame at or after the crossing, and sets `time`, `speed` and `bend`. */
  find(level: f64, isRising: boolean): i32 {
    const first = this.first + 1;
    const last = this.last;
    const guess = (level - this.start) * this.framesPerCycle;
    let frame = first + max(0, min(last - first, i32(guess)));
    // While nothing moves the guess is exact, which takes a tenth off a still voice.
    if (this.isSteady && guess >= 0) {
      this.time = clamp(guess - (frame - first), 0, 1);
      this.speed = this.scale;
      this.bend = 0;
      return frame;
    }
    let before = this.positionAt(frame - 1) - level;
    let after = this.positionAt(frame) - level;
    while ((isRising ? after < 0 : after > 0) && frame < last) {
      before = after;
      after = this.positionAt(++frame) - level;
    }
    while ((isRising ? before > 0 : before < 0) && frame > first) {
      after = before;
      before = this.positionAt(--frame - 1) - level;
    }
    const rise = after - before;
    const early = rise - before + (this.positionAt(frame - 2) - level);
    const late = this.positionAt(frame + 1) - level - after - rise;
    if (this.isCubic(rise, early, late)) {
      const perRise = 1 / rise;
      const time = -before * perRise;
      const exact = time + time * (1 - time) * perRise * (early * (2 - time) + late * (1 + time)) * (1.0 / 6);
      // Rounding can put it just outside the frames.
      this.time = exact > 0 ? (exact < 1 ? exact : 1) : 0;
      this.bend = 0.5 * (early + late);
      this.speed = rise + this.bend * (time - 0.5);
    } else {
      this.fitCurve(frame, level);
      this.readCurve(curve.solve(0, isRising, 0, 1));
    }
    return frame;
  }

  /** Sets all four results for a time after the frame before `frame`. */
  evaluate(frame: i32, time: f64): void {
    const before = this.positionAt(frame - 1);
    const rise = this.positionAt(frame) - before;
    const early = rise - before + this.positionAt(frame - 2);
    const late = this.positionAt(frame + 1) - before - 2 * rise;
    if (this.isCubic(rise, early, late)) {
      this.time = time;
      this.bend = 0.5 * (early + late);
      this.speed = rise + this.bend * (time - 0.5);
      this.value = before + time * (rise + 0.5 * this.bend * (time - 1));
    } else {
      this.fitCurve(frame, 0);
      this.readCurve(time);
    }
  }

  /** From the first difference between two frames, and the second differences at each of them. */
  private isCubic(rise: f64, early: f64, late: f64): boolean {
    const isEven = Math.abs(late - early) <= MOST_JERK * Math.abs(rise) + (this.dutyMoves ? DUTY_ROUNDING : 0);
    return isEven && Math.abs(early + late) <= 2 * MOST_BEND * Math.abs(rise);
  }

  private fitCurve(frame: i32, level: f64): void {
    for (let i = 0; i < 2 * FIT_REACH; i++) points[i] = this.positionAt(frame - FIT_REACH + i) - level;
    curve.fit(points, FIT_REACH);
  }

  private readCurve(time: f64): void {
    this.time = time;
    this.value = curve.evaluate(time);
    this.speed = curve.slope;
    this.bend = curve.bend;
  }
}

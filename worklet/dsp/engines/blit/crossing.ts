// When a position that keeps moving one way passes a level: found by walking from a guess, and then between two frames
// by a cubic. Where that is not exact enough, the script fits a longer curve. Portable.
import { REACH } from '../../core/limits.ts';
import { FRAME_NUMBERS, ONES } from '../../simd/layout.ts';
import { callScript, get, getInt, type int, least, most, set, setInt, toInt } from '../../simd/portable.ts';
import { Task } from '../../simd/tasks.ts';
import { CROSSING, POINTS } from './scratch.ts';

/** A cubic finds an edge to 1e-7 frame while the second and third differences are below these shares of the first. */
const MOST_BEND = 3e-4;
const MOST_JERK = 1e-5;
/** What a duty in float32 can add to a third difference, which no longer curve would fit better. */
const DUTY_ROUNDING = 2.5e-7;

/** The one record, at `CROSSING`. */
export const enum Crossing {
  /** The position at a frame is `scale` times the sums plus `share` times the duties. */
  sums,
  scale,
  duties,
  share,
  /** The frames to search, the position at the first, and the mean of frames for each cycle from there. */
  first,
  last,
  start,
  framesPerCycle,
  level,
  /** What is found: a time from 0 to 1 after the frame before, and the position and its two derivatives there. */
  time,
  value,
  speed,
  bend,
}

/** What the script is to do with the points. */
export const enum Fit {
  evaluate,
  rising,
  falling,
  /** Rising, in a signal that is trusted to have no jumps. */
  bandLimited,
}

export function positionAt(frame: int): number {
  const travel = get(CROSSING + Crossing.scale) * get(getInt(CROSSING + Crossing.sums) + frame);
  return travel + get(CROSSING + Crossing.share) * get(getInt(CROSSING + Crossing.duties) + frame);
}

/** Call it once the position has been set. */
export function aim(first: int, last: int): void {
  setInt(CROSSING + Crossing.first, first);
  setInt(CROSSING + Crossing.last, last);
  set(CROSSING + Crossing.start, positionAt(first));
  set(CROSSING + Crossing.framesPerCycle, (last - first) / (positionAt(last) - positionAt(first)));
}

/** Returns the first frame at or after the crossing of `level`. */
export function findCrossing(isRising: boolean): int {
  const sums = getInt(CROSSING + Crossing.sums);
  const scale = get(CROSSING + Crossing.scale);
  const duties = getInt(CROSSING + Crossing.duties);
  const share = get(CROSSING + Crossing.share);
  const level = get(CROSSING + Crossing.level);
  const first = getInt(CROSSING + Crossing.first) + 1;
  const last = getInt(CROSSING + Crossing.last);
  const guess = (level - get(CROSSING + Crossing.start)) * get(CROSSING + Crossing.framesPerCycle);
  let frame = first + most(0, least(last - first, toInt(guess)));
  // While nothing moves the guess is exact, which takes a tenth off a still voice.
  if (sums === FRAME_NUMBERS && duties === ONES && guess >= 0) {
    set(CROSSING + Crossing.time, Math.min(1, guess - (frame - first)));
    set(CROSSING + Crossing.speed, scale);
    set(CROSSING + Crossing.bend, 0);
    return frame;
  }
  let before = scale * get(sums + frame - 1) + share * get(duties + frame - 1) - level;
  let after = scale * get(sums + frame) + share * get(duties + frame) - level;
  while ((isRising ? after < 0 : after > 0) && frame < last) {
    before = after;
    after = positionAt(++frame) - level;
  }
  while ((isRising ? before > 0 : before < 0) && frame > first) {
    after = before;
    before = positionAt(--frame - 1) - level;
  }
  const rise = after - before;
  const early = rise - before + (scale * get(sums + frame - 2) + share * get(duties + frame - 2) - level);
  const late = scale * get(sums + frame + 1) + share * get(duties + frame + 1) - level - after - rise;
  const perRise = 1 / rise;
  const time = -before * perRise;
  const bend = 0.5 * (early + late);
  const isEven = Math.abs(late - early) <= MOST_JERK * Math.abs(rise) + (duties === ONES ? 0 : DUTY_ROUNDING);
  if (isEven && Math.abs(bend * perRise) <= MOST_BEND) {
    const exact = time + time * (1 - time) * perRise * (early * (2 - time) + late * (1 + time)) * (1.0 / 6);
    // Rounding can put it just outside the frames.
    set(CROSSING + Crossing.time, exact > 0 ? Math.min(exact, 1) : 0);
    set(CROSSING + Crossing.speed, rise + bend * (time - 0.5));
    set(CROSSING + Crossing.bend, bend);
  } else fitCurve(frame, isRising ? Fit.rising : Fit.falling);
  return frame;
}

/** Sets the position and its derivatives for `time`. */
export function evaluate(frame: int): void {
  const time = get(CROSSING + Crossing.time);
  const before = positionAt(frame - 1);
  const rise = positionAt(frame) - before;
  const early = rise - before + positionAt(frame - 2);
  const late = positionAt(frame + 1) - before - 2 * rise;
  const bend = 0.5 * (early + late);
  set(CROSSING + Crossing.level, 0);
  set(CROSSING + Crossing.value, before + time * (rise + 0.5 * bend * (time - 1)));
  set(CROSSING + Crossing.speed, rise + bend * (time - 0.5));
  set(CROSSING + Crossing.bend, bend);
  if (Math.abs(bend) > MOST_BEND * Math.abs(rise) || Math.abs(late - early) > MOST_JERK * Math.abs(rise))
    fitCurve(frame, Fit.evaluate);
}

export function fitCurve(frame: int, fit: int): void {
  for (let i = 0; i < 2 * REACH; i++) set(POINTS + i, positionAt(frame - REACH + i) - get(CROSSING + Crossing.level));
  callScript(Task.fitCurve, 0, fit, 0, 0);
}

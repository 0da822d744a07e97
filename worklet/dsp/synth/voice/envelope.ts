// An ADSR envelope as a chain of straight pieces, so that a frame costs one addition. Portable.
import { add, exp2, get, getInt, type int, least, most, set, setInt, toInt } from '../../simd/portable.ts';

export const enum Stage {
  done,
  attack,
  decay,
  sustain,
  release,
}

/** An envelope's settings, with its times in frames. */
export const enum Shape {
  attack,
  decay,
  sustain,
  release,
  size,
}

export const enum Envelope {
  shape,
  /** The level that the attack reaches. */
  peak,
  stage,
  /** The level of the last frame, its change in each frame, and the frames for which that holds. */
  level,
  slope,
  framesLeft,
  from,
  target,
  stageFrames,
  framesDone,
  size,
}

/** Decay and release follow five time constants, and are lowered a little to land on their target. */
const HALVINGS = 5 / Math.LN2;
const LANDING = 0.006737946999085467;
const PIECES = 64;
const FOREVER = 1 << 28;

/** Begins a stage from the present level. It lasts for at least `leastFrames`. */
export function enter(envelope: int, stage: int, leastFrames: int): void {
  const shape = getInt(envelope + Envelope.shape);
  const peak = get(envelope + Envelope.peak);
  const frames = get(
    shape + (stage === Stage.attack ? Shape.attack : stage === Stage.decay ? Shape.decay : Shape.release),
  );
  setInt(envelope + Envelope.stage, stage);
  set(envelope + Envelope.from, get(envelope + Envelope.level));
  set(
    envelope + Envelope.target,
    stage === Stage.attack ? peak : stage === Stage.decay ? peak * get(shape + Shape.sustain) : 0,
  );
  setInt(envelope + Envelope.stageFrames, most(leastFrames, toInt(frames + 0.5)));
  setInt(envelope + Envelope.framesDone, 0);
  set(envelope + Envelope.slope, 0);
  setInt(envelope + Envelope.framesLeft, FOREVER);
  if (stage !== Stage.sustain && stage !== Stage.done) plan(envelope);
}

/** Falls to zero in a straight line. */
export function fade(envelope: int, frames: int): void {
  setInt(envelope + Envelope.stage, Stage.release);
  set(envelope + Envelope.target, 0);
  set(envelope + Envelope.slope, -get(envelope + Envelope.level) / frames);
  setInt(envelope + Envelope.stageFrames, frames);
  setInt(envelope + Envelope.framesDone, frames);
  setInt(envelope + Envelope.framesLeft, frames);
}

export function advance(envelope: int, frames: int): void {
  for (let left = frames; left > 0; ) {
    const count = least(left, getInt(envelope + Envelope.framesLeft));
    const framesLeft = getInt(envelope + Envelope.framesLeft) - count;
    left -= count;
    add(envelope + Envelope.level, get(envelope + Envelope.slope) * count);
    setInt(envelope + Envelope.framesLeft, framesLeft);
    if (framesLeft === 0) turn(envelope);
  }
}

function turn(envelope: int): void {
  const stage = getInt(envelope + Envelope.stage);
  if (stage === Stage.sustain || stage === Stage.done) setInt(envelope + Envelope.framesLeft, FOREVER);
  else if (getInt(envelope + Envelope.framesDone) < getInt(envelope + Envelope.stageFrames)) plan(envelope);
  else {
    set(envelope + Envelope.level, get(envelope + Envelope.target));
    enter(envelope, stage === Stage.release ? Stage.done : stage + 1, 1);
  }
}

function plan(envelope: int): void {
  const stageFrames = getInt(envelope + Envelope.stageFrames);
  const done = getInt(envelope + Envelope.framesDone);
  const isLine = getInt(envelope + Envelope.stage) === Stage.attack;
  const frames = isLine ? stageFrames : least(toInt((stageFrames + PIECES - 1) / PIECES), stageFrames - done);
  const share =
    done + frames === stageFrames ? 0 : (exp2((-HALVINGS * (done + frames)) / stageFrames) - LANDING) / (1 - LANDING);
  const target = get(envelope + Envelope.target);
  const level = target + share * (get(envelope + Envelope.from) - target);
  set(envelope + Envelope.slope, (level - get(envelope + Envelope.level)) / frames);
  setInt(envelope + Envelope.framesDone, done + frames);
  setInt(envelope + Envelope.framesLeft, frames);
}

// An ADSR envelope as a chain of straight pieces, so that a frame costs one addition. Portable.
import { add, exp2, get, getInt, type int, isSet, least, most, set, setInt, toInt } from '../../simd/portable.ts';
import { log2 } from './mathematics.ts';

export const enum Stage {
  done,
  attack,
  decay,
  sustain,
  release,
}

/** Any larger number is the place of a count of levels, and then those levels. */
export const enum Curve {
  line,
  /** Five time constants, lowered a little to land on the target. */
  fall,
  /** Tone's: for T seconds the time constant is ln(1 + T) / ln(200), and the last tenth is straight. */
  approach,
}

/** An envelope's settings, with its times in frames. */
export const enum Shape {
  attack,
  decay,
  sustain,
  release,
  attackCurve,
  decayCurve,
  releaseCurve,
  /** Whether an attack of less than a frame is over as it begins, as in Tone. */
  canLeap,
  sampleRate,
  size,
}

export const enum Envelope {
  shape,
  /** The level that the attack reaches. */
  peak,
  /** The shape's, as they were at the attack. */
  decay,
  sustain,
  stage,
  curve,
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

const HALVINGS = 5 / Math.LN2;
const LANDING = 0.006737946999085467;
const LOG2_OF_200 = 7.643856189774724;
const PIECES = 64;
const FOREVER = 1 << 28;

/** Begins a stage from the present level. */
export function enter(envelope: int, stage: int): void {
  const shape = getInt(envelope + Envelope.shape);
  const peak = get(envelope + Envelope.peak);
  const order = stage === Stage.attack ? 0 : stage === Stage.decay ? 1 : 2;
  if (order === 0) {
    set(envelope + Envelope.decay, get(shape + Shape.decay));
    set(envelope + Envelope.sustain, get(shape + Shape.sustain));
  }
  const frames = get(order === 1 ? envelope + Envelope.decay : shape + (order === 0 ? Shape.attack : Shape.release));
  const curve: int = frames < 1 ? Curve.line : getInt(shape + Shape.attackCurve + order);
  setInt(envelope + Envelope.stage, stage);
  setInt(envelope + Envelope.curve, curve);
  set(envelope + Envelope.from, get(envelope + Envelope.level));
  set(envelope + Envelope.target, order === 0 ? peak : order === 1 ? peak * get(envelope + Envelope.sustain) : 0);
  setInt(envelope + Envelope.stageFrames, most(1, toInt(frames + 0.5)));
  setInt(envelope + Envelope.framesDone, 0);
  set(envelope + Envelope.slope, 0);
  setInt(envelope + Envelope.framesLeft, FOREVER);
  if (stage === Stage.sustain || stage === Stage.done) return;
  if (order === 0 && frames < 1 && isSet(shape + Shape.canLeap)) set(envelope + Envelope.level, peak);
  if (curve > Curve.approach) {
    // Its levels are shares of this.
    if (order === 0) set(envelope + Envelope.from, peak);
    set(envelope + Envelope.level, get(envelope + Envelope.from) * get(curve + 1));
    set(envelope + Envelope.target, get(envelope + Envelope.from) * get(curve + getInt(curve)));
  }
  plan(envelope);
}

/** Goes to its target in a straight line. */
export function slide(envelope: int, frames: int): void {
  set(envelope + Envelope.slope, (get(envelope + Envelope.target) - get(envelope + Envelope.level)) / frames);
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
    enter(envelope, stage === Stage.release ? Stage.done : stage + 1);
  }
}

/** Lays out the next piece. */
function plan(envelope: int): void {
  const stageFrames = getInt(envelope + Envelope.stageFrames);
  const done = getInt(envelope + Envelope.framesDone);
  const curve = getInt(envelope + Envelope.curve);
  const from = get(envelope + Envelope.from);
  const target = get(envelope + Envelope.target);
  const piece = toInt((stageFrames + PIECES - 1) / PIECES);
  const knee = toInt(0.9 * stageFrames);
  let end = stageFrames;
  let level = target;
  if (curve === Curve.fall && done + piece < stageFrames) {
    end = done + piece;
    level += ((exp2((-HALVINGS * end) / stageFrames) - LANDING) / (1 - LANDING)) * (from - target);
  } else if (curve === Curve.approach && done < knee) {
    const rate = get(getInt(envelope + Envelope.shape) + Shape.sampleRate);
    const constant = (rate * log2(1 + stageFrames / rate)) / LOG2_OF_200;
    end = least(knee, done + least(piece, 1 + toInt(constant / 8)));
    level += exp2(-end / (constant * Math.LN2)) * (from - target);
  } else if (curve > Curve.approach) {
    const last = getInt(curve) - 1;
    const spacing = (1.0 * stageFrames) / last;
    end = least(stageFrames, most(done + 1, toInt((Math.floor((done + 0.5) / spacing) + 1) * spacing + 0.5)));
    const index = least(last - 1, toInt(end / spacing));
    level =
      from * (get(curve + 1 + index) + (end / spacing - index) * (get(curve + 2 + index) - get(curve + 1 + index)));
  }
  set(envelope + Envelope.slope, (level - get(envelope + Envelope.level)) / (end - done));
  setInt(envelope + Envelope.framesDone, end);
  setInt(envelope + Envelope.framesLeft, end - done);
}

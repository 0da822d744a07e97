// An ADSR envelope as a chain of straight pieces, so that a frame costs one addition.
import { exp, exp2 } from '../../math/functions.ts';
import { log2 } from '../../math/platform.ts';
import { f64, i32, max, min } from '../../math/types.ts';

export const enum Stage {
  done,
  attack,
  decay,
  sustain,
  release,
}

export const enum CurveKind {
  line,
  /** Five time constants, lowered a little to land on the target. */
  fall,
  /** Tone's: for T seconds the time constant is ln(1 + T) / ln(200), and the last tenth is straight. */
  approach,
  /** Straight lines through given levels. */
  levels,
}

const HALVINGS = 5 / Math.LN2;
const LANDING = 0.006737946999085467;
const LOG2_OF_200 = 7.643856189774724;
const PIECES = 64;
const FOREVER = 1 << 28;
/** A shorter decay would click on its way to a new sustain level, which then takes a straight line. */
const GENTLE_SECONDS = 0.06;
const LINE_SECONDS = 0.012;

const NO_LEVELS = new Float64Array(0);

export class Curve {
  kind: CurveKind = CurveKind.line;
  levels: Float64Array = NO_LEVELS;
}

/** An envelope's settings, with its times in frames. */
export class Shape {
  attack: f64 = 0;
  decay: f64 = 0;
  sustain: f64 = 0;
  release: f64 = 0;
  /** For the attack, the decay and the release. */
  readonly curves: Curve[] = [new Curve(), new Curve(), new Curve()];
  /** As in Tone, an attack of less than a frame is over as it begins, and a note keeps the shape that it began with. */
  isTones: boolean = false;

  constructor(readonly sampleRate: f64) {}
}

export class Envelope {
  stage: Stage = Stage.done;
  /** The level that the attack reaches. */
  peak: f64 = 1;
  /** The level of the last frame, its change in each frame, and the frames for which that holds. */
  level: f64 = 0;
  slope: f64 = 0;
  framesLeft: i32 = FOREVER;
  /** The shape's, as they were at the attack. */
  private decay: f64 = 0;
  private sustain: f64 = 0;
  /** What `sustain` is a share of. */
  private held: f64 = 1;
  /** The stage in hand, and the time that the shape gave it, which is -1 if that no longer matters. */
  private shapeFrames: f64 = -1;
  private kind: CurveKind = CurveKind.line;
  private levels: Float64Array = NO_LEVELS;
  private from: f64 = 0;
  private target: f64 = 0;
  private stageFrames: i32 = 0;
  private plannedFrames: i32 = 0;

  constructor(private shape: Shape) {}

  copy(other: Envelope): void {
    this.shape = other.shape;
    this.stage = other.stage;
    this.peak = other.peak;
    this.level = other.level;
    this.slope = other.slope;
    this.framesLeft = other.framesLeft;
    this.decay = other.decay;
    this.sustain = other.sustain;
    this.held = other.held;
    this.kind = other.kind;
    this.levels = other.levels;
    this.from = other.from;
    this.target = other.target;
    this.stageFrames = other.stageFrames;
    this.plannedFrames = other.plannedFrames;
  }

  /** Begins the attack from the present level. A note that is struck again rises to its peak, but never falls to it. */
  strike(velocity: f64, isRestrike: boolean): void {
    const sustain = this.shape.sustain;
    const kept = sustain * this.held > this.level ? this.level / sustain : this.held;
    this.peak = isRestrike ? Math.max(velocity, this.level) : velocity;
    this.held = isRestrike ? Math.max(velocity, kept) : velocity;
    this.enter(Stage.attack);
  }

  /** Begins a stage from the present level. */
  enter(stage: Stage): void {
    const shape = this.shape;
    const isAttack = stage === Stage.attack;
    if (isAttack) {
      this.decay = shape.decay;
      this.sustain = shape.sustain;
    }
    const frames = this.framesOf(stage);
    const curve = shape.curves[isAttack ? 0 : stage === Stage.decay ? 1 : 2];
    this.stage = stage;
    this.shapeFrames = frames;
    this.kind = frames < 1 ? CurveKind.line : curve.kind;
    this.levels = curve.levels;
    this.from = this.level;
    this.target = isAttack ? this.peak : stage === Stage.decay ? this.held * this.sustain : 0;
    this.stageFrames = max(1, i32(frames + 0.5));
    this.plannedFrames = 0;
    this.slope = 0;
    this.framesLeft = FOREVER;
    if (stage === Stage.sustain || stage === Stage.done) return;
    if (isAttack && frames < 1 && shape.isTones) this.level = this.peak;
    if (this.kind === CurveKind.levels) {
      // The levels are shares of `from`.
      if (isAttack) this.from = this.peak;
      this.level = this.from * curve.levels[0];
      this.target = this.from * curve.levels[curve.levels.length - 1];
    }
    this.planPiece();
  }

  /** Ends in a straight line. */
  fadeOut(frames: i32): void {
    this.stage = Stage.release;
    this.target = 0;
    this.slide(frames);
  }

  /** Call it when the shape has changed. A note that sounds takes up the new times and sustain level. */
  followShape(): void {
    const shape = this.shape;
    if (shape.isTones) return;
    const moves = shape.sustain !== this.sustain;
    this.decay = shape.decay;
    this.sustain = shape.sustain;
    if (!moves || (this.stage !== Stage.decay && this.stage !== Stage.sustain)) {
      this.retime();
      return;
    }
    this.enter(Stage.decay);
    if (shape.decay < GENTLE_SECONDS * shape.sampleRate) this.slide(i32(LINE_SECONDS * shape.sampleRate + 0.5));
  }

  private framesOf(stage: Stage): f64 {
    return stage === Stage.attack ? this.shape.attack : stage === Stage.decay ? this.decay : this.shape.release;
  }

  /** Goes on along its curve at a new speed. A stage that was cut ends when it would have, had it always been so short. */
  private retime(): void {
    const frames = this.framesOf(this.stage);
    const before = this.shapeFrames;
    if (frames === before || before < 0 || this.stage === Stage.sustain || this.stage === Stage.done) return;
    const share = f64(this.plannedFrames - this.framesLeft) / this.stageFrames;
    const left = (1 - share) * this.stageFrames;
    const wanted = frames > before ? (1 - share) * frames : Math.min(left, frames - share * before);
    const shortest = Math.min(left, LINE_SECONDS * this.shape.sampleRate);
    if (wanted < shortest) {
      this.slide(max(1, i32(shortest)));
      return;
    }
    this.shapeFrames = frames;
    this.stageFrames = max(1, i32(wanted / (1 - share) + 0.5));
    this.plannedFrames = i32(share * this.stageFrames);
    this.planPiece();
  }

  advance(frames: i32): void {
    while (frames >= this.framesLeft) {
      frames -= this.framesLeft;
      this.level += this.slope * this.framesLeft;
      this.endPiece();
    }
    this.level += this.slope * frames;
    this.framesLeft -= frames;
  }

  /** Goes to its target in one straight piece. */
  private slide(frames: i32): void {
    this.shapeFrames = -1;
    this.slope = (this.target - this.level) / frames;
    this.stageFrames = frames;
    this.plannedFrames = frames;
    this.framesLeft = frames;
  }

  private endPiece(): void {
    if (this.stage === Stage.sustain || this.stage === Stage.done) this.framesLeft = FOREVER;
    else if (this.plannedFrames < this.stageFrames) this.planPiece();
    else {
      this.level = this.target;
      this.enter(this.stage === Stage.release ? Stage.done : this.stage + 1);
    }
  }

  private planPiece(): void {
    const stageFrames = this.stageFrames;
    const done = this.plannedFrames;
    const piece = i32((f64(stageFrames) + PIECES - 1) / PIECES);
    const knee = i32(0.9 * stageFrames);
    let end = stageFrames;
    let level = this.target;
    if (this.kind === CurveKind.fall && done + piece < stageFrames) {
      end = done + piece;
      level += ((exp2((-HALVINGS * end) / stageFrames) - LANDING) / (1 - LANDING)) * (this.from - level);
    } else if (this.kind === CurveKind.approach && done < knee) {
      const constant = (this.shape.sampleRate * log2(1 + stageFrames / this.shape.sampleRate)) / LOG2_OF_200;
      end = min(knee, done + min(piece, 1 + i32(constant / 8)));
      level += exp(-end / constant) * (this.from - level);
    } else if (this.kind === CurveKind.levels) {
      const levels = this.levels;
      const spacing = f64(stageFrames) / (levels.length - 1);
      end = min(stageFrames, max(done + 1, i32((Math.floor((done + 0.5) / spacing) + 1) * spacing + 0.5)));
      const index = min(levels.length - 2, i32(end / spacing));
      level = this.from * (levels[index] + (end / spacing - index) * (levels[index + 1] - levels[index]));
    }
    this.slope = (level - this.level) / (end - done);
    this.plannedFrames = end;
    this.framesLeft = end - done;
  }
}

// A voice's LFOs. Like the oscillators, they start at zero and rise. Their edges slope, so none clicks.
import { EASE_SECONDS } from '../../limits.ts';
import { clamp, fraction, sinCycles } from '../../math/functions.ts';
import { scramble, toBipolar } from '../../math/random.ts';
import { type f64, i32 } from '../../math/types.ts';

/** In the order of their names in `settings/`, and then no LFO at all. */
export const enum LfoType {
  sine,
  triangle,
  sawtooth,
  square,
  sampleAndHold,
  none,
}

const EDGE_SECONDS = 0.005;
const MOST_EDGE_CYCLES = 0.1;
/** Sample and hold repeats after so many cycles. */
const REPEAT_CYCLES = 1048576;
/** An LFO that is this near to a transport's position is left to run. */
const SLACK_CYCLES = 1e-6;

function advanced(cycles: f64, travel: f64): f64 {
  return cycles + travel < REPEAT_CYCLES ? cycles + travel : cycles + travel - REPEAT_CYCLES;
}

/** What all voices share of one LFO. */
export class LfoSettings {
  type: LfoType = LfoType.none;
  /** Cycles for each frame. */
  step: f64 = 0;
  /** A cycle's length if it follows the tempo, and otherwise 0. */
  beats: f64 = 0;
  phaseCycles: f64 = 0;
  delayFrames: f64 = 0;
  retriggers: boolean = false;
  /** Where a free one is at the start of the chunk. */
  freeCycles: f64 = 0;

  constructor(
    readonly index: i32,
    readonly sampleRate: f64,
  ) {}

  advance(frames: i32): void {
    this.freeCycles = advanced(this.freeCycles, frames * this.step);
  }

  /** Tells whether that moved it. An LFO that has no `beats`, or a position that is not finite, gives NaN and no move. */
  locate(beats: f64): boolean {
    const cycles = REPEAT_CYCLES * fraction(beats / this.beats / REPEAT_CYCLES);
    const moves = !this.retriggers && Math.abs(cycles - this.freeCycles) > SLACK_CYCLES;
    if (moves) this.freeCycles = cycles;
    return moves;
  }
}

export class Lfo {
  private cycles: f64 = 0;
  private seed: i32 = 0;
  /** Frames since its delay ended, negative before that. */
  private ageFrames: f64 = 0;

  constructor(private readonly settings: LfoSettings) {}

  /** For a note that is struck at a frame of the chunk. */
  start(frame: i32, noteSeed: i32): void {
    const settings = this.settings;
    this.cycles = settings.retriggers
      ? -settings.delayFrames * settings.step
      : settings.freeCycles + frame * settings.step;
    this.seed = scramble(settings.retriggers ? noteSeed ^ settings.index : settings.index + 1);
    this.ageFrames = settings.delayFrames > 0 ? -settings.delayFrames : 1e9;
  }

  /** Call it between chunks. An LFO that has had no route has not been run. */
  rejoin(): void {
    if (!this.settings.retriggers) this.cycles = this.settings.freeCycles;
  }

  /** Moves on, and returns its value. */
  advance(frames: i32): f64 {
    this.cycles = advanced(this.cycles, frames * this.settings.step);
    this.ageFrames += frames;
    return this.value * clamp(this.ageFrames / (EASE_SECONDS * this.settings.sampleRate), 0, 1);
  }

  private get value(): f64 {
    const type = this.settings.type;
    const cycles = this.cycles + this.settings.phaseCycles;
    if (type === LfoType.none) return 0;
    if (type === LfoType.sine) return sinCycles(cycles);
    if (type === LfoType.triangle) return 1 - 4 * Math.abs(cycles - 0.25 - Math.floor(cycles + 0.25));
    // Each of the others is a row of spans, with an edge at the end of each.
    const rate = type === LfoType.square ? 2.0 : 1.0;
    const position = type === LfoType.sawtooth ? cycles + 0.5 : rate * cycles;
    const span = i32(Math.floor(position));
    const edge = rate * Math.min(MOST_EDGE_CYCLES, this.settings.step * EDGE_SECONDS * this.settings.sampleRate);
    const share = position - span > 1 - edge ? (position - span - 1) / edge + 1 : 0.0;
    if (type === LfoType.sawtooth) return 2 * (position - span - share) - 1;
    if (type === LfoType.square) return (1 - 2 * share) * (1 - 2 * (span & 1));
    return (1 - share) * this.heldIn(span) + share * this.heldIn(span + 1);
  }

  private heldIn(span: i32): f64 {
    return toBipolar(scramble(this.seed ^ (span & (REPEAT_CYCLES - 1))));
  }
}

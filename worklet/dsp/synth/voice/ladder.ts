// The driven ladder. It runs `loops/ladder.ts` at four times the rate, with a voice in each lane. The two filters
// around that make its sound 48 frames late at 48 kHz.
//
// The feedback is a frame and a half late: one for the loop, and a half for the saturator. So as the resonance rises the
// stages are tuned to turn the phase that much less, and the ladder sings at its cutoff.
import { CHUNK_FRAMES, MAX_FACTOR, MAX_SPAN } from '../../limits.ts';
import { LANES } from '../../loops/arguments.ts';
import { runLadder } from '../../loops/ladder.ts';
import { addScaled, clear } from '../../loops/waves.ts';
import { clamp, cosCycles, flush, sinCycles } from '../../math/functions.ts';
import { inputGainOf, outputGainOf } from '../../math/ladder-gains.ts';
import { scratchFloats } from '../../math/scratch.ts';
import { f32, type f64, type i32, min } from '../../math/types.ts';
import { type Decimator, decimatorFor } from '../../stages/decimator.ts';
import { INTERPOLATOR_TAPS, Interpolator } from '../../stages/interpolator.ts';

const LATE_FRAMES = 1.5;
const MOST_RESONANCE = 1.2;
const MOST_DRIVE = 24.0;
/** A ladder that should sing and has less than this in it is nudged. At a note's start it is kicked, to speak at once. */
const QUIET = 1e-4;
const NUDGE = 2e-3;
const KICK = 0.5;
const STATES = 6;

const raised = scratchFloats(LANES * MAX_FACTOR * CHUNK_FRAMES);
const wave = scratchFloats(MAX_SPAN);
const piece = scratchFloats(MAX_FACTOR * CHUNK_FRAMES);
const tuning = scratchFloats(4 * LANES);
const states = scratchFloats(STATES * LANES);

/** What one side of a voice keeps: the loop's states, and the last frames that each of the two filters read. */
export class LadderMemory {
  readonly values: Float32Array;
  /** Whether the values are left from an earlier note, or from an earlier ladder under this one. */
  isStale: boolean = true;

  constructor(decimator: Decimator) {
    this.values = new Float32Array(STATES + INTERPOLATOR_TAPS + 2 * MAX_FACTOR * decimator.reachFrames + 8);
  }

  copy(other: LadderMemory): void {
    copyFloats(this.values, 0, other.values, 0, this.values.length);
    this.isStale = other.isStale;
  }
}

function copyFloats(out: Float32Array, at: i32, input: Float32Array, inputAt: i32, count: i32): void {
  for (let i = 0; i < count; i++) out[at + i] = input[inputAt + i];
}

/** These two move a multiple of four frames between a wave and its lane. */
function scatter(rows: Float32Array, lane: i32, input: Float32Array, frames: i32): void {
  for (let i = 0, at = lane; i < frames; i += 4, at += 4 * LANES) {
    rows[at] = input[i];
    rows[at + LANES] = input[i + 1];
    rows[at + 2 * LANES] = input[i + 2];
    rows[at + 3 * LANES] = input[i + 3];
  }
}

function gather(output: Float32Array, from: i32, rows: Float32Array, lane: i32, frames: i32): void {
  for (let i = from, at = lane; i < from + frames; i += 4, at += 4 * LANES) {
    output[i] = rows[at];
    output[i + 1] = rows[at + LANES];
    output[i + 2] = rows[at + 2 * LANES];
    output[i + 3] = rows[at + 3 * LANES];
  }
}

/** The settings at one end of a chunk. */
class Knobs {
  resonance: f64 = -1;
  drive: f64 = 0;
  inputGain: f64 = 0;
  outputGain: f64 = 0;

  set(resonance: f64, drive: f64): void {
    if (resonance === this.resonance && drive === this.drive) return;
    this.resonance = resonance;
    this.drive = drive;
    this.inputGain = inputGainOf(drive);
    this.outputGain = outputGainOf(resonance, this.inputGain);
  }
}

export class Ladder {
  readonly decimator: Decimator;
  private readonly interpolator: Interpolator;
  private readonly first: Knobs = new Knobs();
  private readonly last: Knobs = new Knobs();

  constructor(sampleRate: f64) {
    this.decimator = decimatorFor(sampleRate);
    this.interpolator = new Interpolator(sampleRate);
  }

  /** Moves on to a chunk, in which each knob may turn by a share of its range. From 1 on, they are there at once. */
  turn(resonance: f64, drive: f64, share: f64): void {
    const first = this.first;
    if (share >= 1) first.set(resonance, drive);
    else first.set(this.last.resonance, this.last.drive);
    this.last.set(
      clamp(resonance, first.resonance - share * MOST_RESONANCE, first.resonance + share * MOST_RESONANCE),
      clamp(drive, first.drive - share * MOST_DRIVE, first.drive + share * MOST_DRIVE),
    );
  }

  /** Puts a wave in a lane. Its frames lie between two shares of the chunk. */
  load(lane: i32, memory: LadderMemory, input: Float32Array, frames: i32, fromShare: f64, toShare: f64): void {
    const kept = memory.values;
    const past = INTERPOLATOR_TAPS - 1;
    const rise = this.last.inputGain - this.first.inputGain;
    clear(wave, past + frames);
    copyFloats(wave, 0, kept, STATES, past);
    addScaled(
      wave,
      past,
      input,
      0,
      frames,
      this.first.inputGain + fromShare * rise,
      ((toShare - fromShare) * rise) / frames,
    );
    copyFloats(kept, STATES, wave, frames, past);
    this.interpolator.run(piece, frames, wave);
    scatter(raised, lane, piece, MAX_FACTOR * frames);
    let size = 0.0;
    for (let i = 0; i < STATES; i++) {
      states[i * LANES + lane] = kept[i];
      size += Math.abs(kept[i]);
    }
    if (this.last.resonance > 1 && size < QUIET) states[lane] = f32(NUDGE);
  }

  /** Empties a memory, for a note that starts or for a ladder that comes in under one. */
  begin(memory: LadderMemory, isNewNote: boolean): void {
    memory.values.fill(0);
    memory.isStale = false;
    if (isNewNote && this.last.resonance > 1) memory.values[0] = f32(KICK);
  }

  /** Filters the lanes that were loaded. `cutoffs` are as `filterLanes` has them. */
  run(lanes: i32, frames: i32, cutoffs: Float64Array, spacing: i32, fromShare: f64, toShare: f64): void {
    for (let lane = lanes; (lane & 3) !== 0; lane++) {
      for (let i = 0; i < STATES; i++) states[i * LANES + lane] = 0;
      for (let i = 0; i < MAX_FACTOR * frames; i++) raised[i * LANES + lane] = 0;
    }
    // The first knot has no frames, and only sets the tuning.
    for (let knot = 0, from = 0, to = 0; from < frames; knot += LANES, from = to, to = min(frames, to + spacing)) {
      const share = fromShare + ((toShare - fromShare) * to) / frames;
      const resonance = this.first.resonance + share * (this.last.resonance - this.first.resonance);
      copyFloats(tuning, 0, tuning, 2 * LANES, 2 * LANES);
      for (let lane = 0; lane < ((lanes + 3) & ~3); lane++) tune(lane, cutoffs[knot + lane] / MAX_FACTOR, resonance);
      if (to > from) runLadder(raised, lanes, MAX_FACTOR * from, MAX_FACTOR * to, tuning, states);
    }
  }

  /** Takes a lane's wave back out. */
  unload(lane: i32, memory: LadderMemory, output: Float32Array, frames: i32, fromShare: f64, toShare: f64): void {
    const kept = memory.values;
    const past = 2 * MAX_FACTOR * this.decimator.reachFrames;
    const rise = this.last.outputGain - this.first.outputGain;
    for (let i = 0; i < STATES; i++) kept[i] = f32(flush(states[i * LANES + lane]));
    copyFloats(wave, 0, kept, STATES + INTERPOLATOR_TAPS, past);
    gather(wave, past, raised, lane, MAX_FACTOR * frames);
    copyFloats(kept, STATES + INTERPOLATOR_TAPS, wave, MAX_FACTOR * frames, past);
    this.decimator.run(piece, frames, wave, MAX_FACTOR, MAX_FACTOR, 1);
    clear(output, frames);
    addScaled(
      output,
      0,
      piece,
      0,
      frames,
      this.first.outputGain + fromShare * rise,
      ((toShare - fromShare) * rise) / frames,
    );
  }
}

/** Sets a lane's stage gain and feedback for a cutoff, in cycles for each raised frame. */
function tune(lane: i32, cutoff: f64, resonance: f64): void {
  // What each stage turns the phase by at the cutoff, in cycles. Its gain there is the cosine of that.
  const turn = (0.5 - Math.min(1, resonance) * LATE_FRAMES * cutoff) / 4;
  const stageGain = cosCycles(turn);
  const saturatorGain = cosCycles(cutoff / 2);
  const warped = (sinCycles(cutoff / 2) * stageGain) / (saturatorGain * sinCycles(turn));
  tuning[2 * LANES + lane] = f32(warped / (1 + warped));
  tuning[3 * LANES + lane] = f32(resonance / (stageGain * stageGain * stageGain * stageGain * saturatorGain));
}

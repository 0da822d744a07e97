// The synth's scratch space, which all synths share, as only one renders at a time. Portable.
import { CHUNK_FRAMES } from '../../core/limits.ts';
import {
  KNOTS,
  LANES,
  MAX_FUTURE,
  MAX_HISTORY,
  STAGE_SIZE,
  SYNTH_SCRATCH,
  TRACK_SPAN,
  WAVE_MARGIN,
  WAVE_STRIDE,
} from '../../simd/layout.ts';
import type { int } from '../../simd/portable.ts';
import { Envelope } from './envelope.ts';
import { Control, LAYERS, MAX_STAGES, OwnTrack, Target } from './records.ts';

/** The signals that are made for the voice in hand. Each has frames of its own. */
export const enum Made {
  step,
  /** The first oscillator's sync ratio, whether sync is on, and its duty. */
  ratio,
  master,
  duty,
  ratio2,
  /** Whether the param's sync is on. */
  sharedMaster,
  cents,
  none,
  count,
}

const SPAN = CHUNK_FRAMES + MAX_FUTURE + 8;

export function madeSignal(index: int): int {
  return SYNTH_SCRATCH + index * SPAN;
}

export function framesOf(index: int): int {
  return madeSignal(index) + 2;
}

/** Each has room before it for the past that a guess reads. */
export function easedFrames(control: int): int {
  return madeSignal(Made.count + 2 * control + 1);
}

const AIM_FRAMES = SYNTH_SCRATCH + (Made.count + 2 * Control.count) * SPAN;

/** The targets before `pitch` are needed until the voice leaves the mixer, so each that waits there has its own. */
export function aimFrames(target: int, waiting: int): int {
  return AIM_FRAMES + SPAN * (target < Target.pitch ? Target.count + waiting * Target.pitch + target : target);
}

const TRACK_FRAMES = AIM_FRAMES + SPAN * (Target.count + LANES * Target.pitch);

export function ownTrackFrames(index: int): int {
  return TRACK_FRAMES + MAX_HISTORY + 2 * index * TRACK_SPAN;
}

/** What a layer is to play. */
export const enum Drive {
  /** Signals that multiply the note's step: for the wave, and for its sync master. */
  ratio,
  master,
  /** The wave's step again, as a track times a signal. */
  track,
  factor,
  /** A track and two signals. */
  duty,
  leak,
  level,
  size,
}

const DRIVES = TRACK_FRAMES + 2 * OwnTrack.count * TRACK_SPAN;

export function driveOf(layer: int): int {
  return DRIVES + layer * Drive.size;
}

/** For a player in the script: the wave to write, and the frames since the note began, or -1 if it is playing on. */
export const JOB_WAVE = DRIVES + LAYERS * Drive.size;
export const JOB_AGE = JOB_WAVE + 1;
/** Each target's sum at one moment, and its mapped values at the start and the middle of a segment. */
export const SUMS = JOB_AGE + 1;
export const STARTS = SUMS + Target.count;
export const MIDDLES = STARTS + Target.count;
/** Copies of the voice's envelopes, which run ahead. */
export const PREVIEWS = MIDDLES + Target.count;
/** At each knot: the octaves by which each lane moves the cutoff, and then that cutoff. */
export const OCTAVES = PREVIEWS + 2 * Envelope.size;
export const CUTOFFS = OCTAVES + LANES * KNOTS;
export const STAGES = CUTOFFS + LANES * KNOTS;
export const STATES = STAGES + MAX_STAGES * STAGE_SIZE;
/** A wave for each lane, and one for each side of the mix and of a layer. They start on a whole vector. */
export const LANE_WAVES = ((2 * (STATES + 2 * MAX_STAGES * LANES) + 3) & ~3) + WAVE_MARGIN;
export const MIX = LANE_WAVES + LANES * WAVE_STRIDE;
export const LAYER_WAVES = MIX + 2 * WAVE_STRIDE;

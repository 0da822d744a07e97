// A control over a chunk, between enough of its past and its future to draw every edge that reaches into that chunk. Portable.
import { get, getInt, type int } from '../../simd/portable.ts';

/** It begins as a `Signal` does. Frames before the chunk are negative. */
export const enum Track {
  at,
  scale,
  /** Like `at`, for the sum of its values before a frame, less some constant. For a pitch, that is the phase travelled. */
  sums,
  /** Over the frames last followed, their past and their future: its bounds, and its largest change from one frame to the next. */
  lowest,
  highest,
  steepest,
  /** Whether the next frames begin a note, so that the factor's first value is taken to have always held. */
  isNew,
  /** Whether its past is its own, which then follows this record. */
  hasHistory,
  /** The factor's newest value, and the frames until the past is the parent's times that again. */
  factor,
  unheldFrames,
  historyFrames,
  /** What it is held within, and what NaN stands for. */
  low,
  high,
  fallback,
  /** Scratch space for frames of its own. If they are summed, the sums go one span further. */
  buffer,
  isSummed,
  size,
}

export function isStill(track: int): boolean {
  return get(track + Track.lowest) === get(track + Track.highest);
}

/** The largest size that it has. */
export function fastestOf(track: int): number {
  return Math.max(get(track + Track.highest), -get(track + Track.lowest));
}

export function travelAt(track: int, frame: int): number {
  return get(track + Track.scale) * get(getInt(track + Track.sums) + frame);
}

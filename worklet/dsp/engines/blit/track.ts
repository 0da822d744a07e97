// A track is another track times a factor: a note's step is the synth's detune ratio times the note's pitch. While the
// factor holds still, it only points at the other's frames and takes a scale. So any number of notes share one vibrato,
// and a still note is the case in which the frames are all ones. Portable.
import { MAX_CYCLES } from '../../core/limits.ts';
import { loops } from '../../simd/index.ts';
import { FRAME_NUMBERS, MAX_HISTORY, ONES, TRACK_SPAN } from '../../simd/layout.ts';
import { copy, get, getInt, type int, isSet, most, set, setFlag, setInt } from '../../simd/portable.ts';
import { holdsStill, Signal, valueAt } from '../../simd/signal.ts';
import { Track } from './track-record.ts';

export const TRACK_SIZE = Track.size + MAX_HISTORY;

/** The first three are summed, and so need two spans of scratch space. */
export const enum Kind {
  /** Cycles from each frame to the next, for the wave and for its sync master. */
  step,
  master,
  /** What a pitch is multiplied by. */
  ratio,
  duty,
  /** Cycles added to the phase, or a sync input. */
  offset,
}

/** Until it first follows, the track is 1, and so can be the parent of those that have none. */
export function startTrack(track: int, kind: int, buffer: int, historyFrames: int): void {
  const high = kind <= Kind.master ? 0.5 : kind === Kind.ratio ? 1e39 : kind === Kind.duty ? 1 : MAX_CYCLES;
  setInt(track + Track.at, ONES);
  setInt(track + Track.sums, FRAME_NUMBERS);
  set(track + Track.scale, 1);
  set(track + Track.lowest, 1);
  set(track + Track.highest, 1);
  setFlag(track + Track.isNew, true);
  setInt(track + Track.historyFrames, historyFrames);
  set(track + Track.low, kind === Kind.step || kind === Kind.offset ? -high : 0);
  set(track + Track.high, high);
  set(track + Track.fallback, kind === Kind.duty ? 0.5 : 0);
  setInt(track + Track.buffer, buffer);
  setFlag(track + Track.isSummed, kind <= Kind.ratio);
}

/**
 * Takes up frames `from` to `to` of the chunk, which come after those of the last call, and as many frames of the future
 * as it keeps of the past. `factor` is a signal. Unless that `hasFuture`, it goes on in a straight line.
 */
export function follow(track: int, parent: int, factor: int, from: int, to: int, hasFuture: boolean): void {
  const historyFrames = getInt(track + Track.historyFrames);
  const isNew = isSet(track + Track.isNew);
  if (isNew) {
    setFlag(track + Track.isNew, false);
    setFlag(track + Track.hasHistory, false);
    set(track + Track.factor, valueAt(factor, from));
    setInt(track + Track.unheldFrames, 0);
  }
  const holds = holdsStill(factor) && get(factor + Signal.scale) === get(track + Track.factor);
  const unheldFrames = holds ? getInt(track + Track.unheldFrames) : historyFrames;
  if (unheldFrames === 0 && share(track, parent)) return;
  write(track, parent, factor, from, to, hasFuture);
  setInt(track + Track.unheldFrames, most(0, unheldFrames - (holdsStill(factor) ? to - from : 0)));
  const first = getInt(track + Track.at) + from - historyFrames;
  copy(track + Track.size, first + to - from, historyFrames);
  if (isSet(track + Track.isSummed)) loops.accumulate(first + TRACK_SPAN, first, to - from + 2 * historyFrames);
}

/** Points at the parent's frames, unless they would have to be held within bounds. */
function share(track: int, parent: int): boolean {
  const factor = get(track + Track.factor);
  const lowest = factor * get(parent + (factor < 0 ? Track.highest : Track.lowest));
  const highest = factor * get(parent + (factor < 0 ? Track.lowest : Track.highest));
  if (!(lowest >= get(track + Track.low) && highest <= get(track + Track.high))) return false;
  setFlag(track + Track.hasHistory, false);
  setInt(track + Track.at, getInt(parent + Track.at));
  setInt(track + Track.sums, getInt(parent + Track.sums));
  set(track + Track.scale, factor * get(parent + Track.scale));
  set(track + Track.lowest, lowest);
  set(track + Track.highest, highest);
  set(track + Track.steepest, Math.abs(factor) * get(parent + Track.steepest));
  return true;
}

function write(track: int, parent: int, factor: int, from: int, to: int, hasFuture: boolean): void {
  const buffer = getInt(track + Track.buffer);
  const parentAt = getInt(parent + Track.at);
  const first = from - getInt(track + Track.historyFrames);
  set(0, get(parent + Track.scale) * get(track + Track.factor));
  set(1, get(track + Track.low));
  set(2, get(track + Track.high));
  set(3, get(track + Track.fallback));
  if (isSet(track + Track.hasHistory)) copy(buffer + first, track + Track.size, from - first);
  else loops.multiply(buffer + first, parentAt + first, ONES, from - first);
  set(0, get(parent + Track.scale) * get(factor + Signal.scale));
  const end = to + from - first;
  let factors = getInt(factor + Signal.at);
  if (!hasFuture && !holdsStill(factor)) {
    const last = get(factors + to - 1);
    const rise = to - from > 2 ? last - get(factors + to - 2) : 0;
    const before = to - from > 2 ? last - rise - get(factors + to - 3) : 0;
    // A jump in either of the last two frames must not count as a slope.
    const slope = Math.abs(rise) < Math.abs(before) ? rise : before;
    copy(buffer + from, factors + from, to - from);
    for (let i = to; i < end; i++) set(buffer + i, last + slope * (i + 1 - to));
    factors = buffer;
  }
  loops.multiply(buffer + from, parentAt + from, factors + from, end - from);
  set(track + Track.factor, valueAt(factor, to - 1));
  setFlag(track + Track.hasHistory, true);
  setInt(track + Track.at, buffer);
  setInt(track + Track.sums, buffer + TRACK_SPAN);
  set(track + Track.scale, 1);
  loops.survey(buffer + first, end - first);
  set(track + Track.lowest, get(0));
  set(track + Track.highest, get(1));
  set(track + Track.steepest, get(2));
}

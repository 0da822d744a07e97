// One voice's phase over a chunk: the travel that all voices share, times its ratio, plus a shift that changes at each
// sync restart. Each unison voice has its own master, detuned as it is. A sync input restarts all at their start
// phases. Portable.
import { REACH } from '../../core/limits.ts';
import { ONES } from '../../simd/layout.ts';
import { get, getInt, type int, isSet, set, setInt } from '../../simd/portable.ts';
import { valueAt } from '../../simd/signal.ts';
import { aim, Crossing, evaluate, Fit, findCrossing, fitCurve } from './crossing.ts';
import {
  Form,
  formOf,
  Member,
  masterOf,
  memberOf,
  Oscillator,
  Place,
  placeOfVoice,
  ratioOf,
  stepOf,
} from './records.ts';
import { CROSSING, RESTARTS } from './scratch.ts';
import { Track, travelAt } from './track-record.ts';

/** Of the voice last followed: how many restarts it has, what its step's sums are multiplied by, and which it is. */
export const RESTART_COUNT = RESTARTS;
export const VOICE_SCALE = RESTARTS + 1;
export const VOICE_INDEX = RESTARTS + 2;

/** Restarts count from 1. Number 0 has only the shift before the first. */
export const enum Restart {
  shift,
  /** The first frame after it, and its time: 0 at the frame before, 1 at that one. */
  frame,
  time,
  /** The phase there, without the shift, and its first two derivatives. */
  phase,
  slope,
  bend,
  size,
}

export function restartAt(index: int): int {
  return RESTARTS + 3 + index * Restart.size;
}

/** How many restarts have happened by a frame. */
export function restartsBy(frame: int): int {
  let count = 0;
  while (count < getInt(RESTART_COUNT) && getInt(restartAt(count + 1) + Restart.frame) <= frame) count++;
  return count;
}

/** The voices' phases are those of this many frames before the first output frame. */
export function anchorOf(oscillator: int): int {
  return getInt(formOf(oscillator) + Form.historyFrames) - REACH;
}

/** The last frame whose edges ring back into the frames before `to`. */
export function lastEdgeFrame(oscillator: int, to: int): int {
  return to + getInt(formOf(oscillator) + Form.lead) - 1;
}

function masterJoins(oscillator: int): boolean {
  return isSet(formOf(oscillator) + Form.masterJoins);
}

/** Lists a voice's restarts, and moves its phases on by the chunk. */
export function followVoice(oscillator: int, index: int, from: int, to: int): void {
  const step = stepOf(oscillator);
  const ratio = ratioOf(oscillator, index);
  const phaseAt = memberOf(oscillator, index) + Member.phaseCycles;
  const anchor = anchorOf(oscillator);
  set(VOICE_SCALE, get(step + Track.scale) * ratio);
  setInt(RESTART_COUNT, 0);
  setInt(VOICE_INDEX, index);
  set(restartAt(0) + Restart.shift, get(phaseAt) - ratio * travelAt(step, from - anchor));
  if (isSet(oscillator + Oscillator.isSynced)) findRestarts(oscillator, index, from - anchor, to);
  const phase = get(restartAt(restartsBy(to - anchor)) + Restart.shift) + ratio * travelAt(step, to - anchor);
  set(phaseAt, phase - Math.floor(phase));
}

function takePosition(values: int): void {
  setInt(CROSSING + Crossing.sums, values);
  setInt(CROSSING + Crossing.duties, ONES);
  set(CROSSING + Crossing.share, 0);
}

function findRestarts(oscillator: int, index: int, first: int, to: int): void {
  const master = masterOf(oscillator);
  const input = getInt(oscillator + Oscillator.syncInput);
  const ratio = ratioOf(oscillator, index);
  const cyclesAt = memberOf(oscillator, index) + Member.masterCycles;
  const nextAnchor = to - anchorOf(oscillator);
  const last = lastEdgeFrame(oscillator, to);
  if (masterJoins(oscillator) && valueAt(master, first) === 0) {
    let onset = first;
    while (onset < last && valueAt(master, onset) === 0) onset++;
    const phase = get(restartAt(0) + Restart.shift) + ratio * travelAt(stepOf(oscillator), onset);
    set(cyclesAt, phase - Math.floor(phase));
  }
  // The master wraps when its travel reaches this.
  let level = 1 - get(cyclesAt) + ratio * travelAt(master, first);
  let nextLevel = level;
  for (let frame = first, count = 1; frame < last; count++) {
    let wrap = last + 1;
    if (ratio * travelAt(master, last) >= level) {
      takePosition(getInt(master + Track.sums));
      set(CROSSING + Crossing.scale, ratio * get(master + Track.scale));
      set(CROSSING + Crossing.level, level);
      aim(frame, last);
      wrap = findCrossing(true);
    }
    frame = input === 0 ? wrap : frame + 1;
    while (frame < wrap && !(valueAt(input, frame - 1) <= 0 && valueAt(input, frame) > 0)) frame++;
    if (frame > last) break;
    let start = 0.0;
    if (frame === wrap) {
      level += 1;
      if (frame <= nextAnchor) nextLevel = level;
    } else {
      takePosition(getInt(input + Track.at));
      set(CROSSING + Crossing.scale, get(input + Track.scale));
      set(CROSSING + Crossing.level, 0);
      fitCurve(frame, Fit.bandLimited);
      start = get(placeOfVoice(formOf(oscillator), index) + Place.startCycles);
    }
    takePosition(getInt(stepOf(oscillator) + Track.sums));
    set(CROSSING + Crossing.scale, get(VOICE_SCALE));
    evaluate(frame);
    const restart = restartAt(count);
    set(restart + Restart.shift, start - get(CROSSING + Crossing.value));
    setInt(restart + Restart.frame, frame);
    // At 0 it would belong to the frame before.
    set(restart + Restart.time, Math.max(1e-9, get(CROSSING + Crossing.time)));
    set(restart + Restart.phase, get(CROSSING + Crossing.value));
    set(restart + Restart.slope, get(CROSSING + Crossing.speed));
    set(restart + Restart.bend, get(CROSSING + Crossing.bend));
    setInt(RESTART_COUNT, count);
  }
  set(cyclesAt, 1 - nextLevel + ratio * travelAt(master, nextAnchor));
}

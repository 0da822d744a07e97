// Puts a wave that hears its pitch late back in phase with one that does not. Portable.
//
// Heard `lagFrames` late, a change of the step leaves the phase behind by the lag times that change. The debt is paid
// the shorter way round, by a slight bend of the pitch, once the pitch has come to rest or has left the old one for
// good. Vibrato and audio-rate FM keep passing through the pitch that was last paid for, so they are left alone.
import { add, get, getInt, type int, least, set, setInt, toInt, zero } from '../../simd/portable.ts';
import { valueAt } from '../../simd/signal.ts';
import { isStill, Track } from './track-record.ts';

const REST_SECONDS = 0.02;
/** Longer than half a cycle of any modulator above 13 Hz. */
const AWAY_SECONDS = 0.04;
const PAYING_SECONDS = 0.07;
/** A moving pitch may owe this much. Two equal layers so far apart lose 0.02 dB. */
const TOLERANCE_CYCLES = 0.02;
const ROUNDING_CYCLES = 1e-9;

export const enum CatchUp {
  restLimit,
  awayLimit,
  paymentFrames,
  restTolerance,
  lagFrames,
  /** The newest step. The debt is `lagFrames * (step - paidStep) + extraCycles`. */
  step,
  paidStep,
  extraCycles,
  /** The frames for which the step has held, or has stayed on one side, with a debt. */
  stillFrames,
  awayFrames,
  payingFrames,
  /** What is left to pay, what the next frame pays, and that rate's first two differences. */
  owedCycles,
  rate,
  rise,
  bend,
  size,
}

/** Unless it `isExact`, it lets a resting pitch owe as much as a moving one, so that small bends cost nothing. */
export function startCatchUp(catchUp: int, sampleRate: int, lagFrames: int, isExact: boolean): void {
  setInt(catchUp + CatchUp.lagFrames, lagFrames);
  setInt(catchUp + CatchUp.restLimit, toInt(REST_SECONDS * sampleRate));
  setInt(catchUp + CatchUp.awayLimit, toInt(AWAY_SECONDS * sampleRate));
  setInt(catchUp + CatchUp.paymentFrames, toInt(PAYING_SECONDS * sampleRate));
  set(catchUp + CatchUp.restTolerance, isExact ? ROUNDING_CYCLES : TOLERANCE_CYCLES);
}

/** Begins as if the step of this frame had always held. */
export function settleCatchUp(catchUp: int, track: int, frame: int): void {
  set(catchUp + CatchUp.step, valueAt(track, frame));
  set(catchUp + CatchUp.paidStep, valueAt(track, frame));
  zero(catchUp + CatchUp.extraCycles, CatchUp.size - CatchUp.extraCycles);
}

function framesToDeadline(catchUp: int): int {
  const toRest = getInt(catchUp + CatchUp.restLimit) - getInt(catchUp + CatchUp.stillFrames);
  return least(toRest, getInt(catchUp + CatchUp.awayLimit) - getInt(catchUp + CatchUp.awayFrames));
}

/** Whether so many frames are sure to pass with no payment, so that they need only be watched. */
export function isIdle(catchUp: int, frames: int): boolean {
  return getInt(catchUp + CatchUp.payingFrames) === 0 && frames < framesToDeadline(catchUp);
}

/** Counts back from the last frame, which takes one look while the pitch moves and none while it holds. */
export function watch(catchUp: int, track: int, from: int, to: int): void {
  const lag = getInt(catchUp + CatchUp.lagFrames);
  const offset = get(catchUp + CatchUp.extraCycles) - lag * get(catchUp + CatchUp.paidStep);
  const step = valueAt(track, to - 1);
  const debt = lag * step + offset;
  const before = get(catchUp + CatchUp.step);
  let stillFrames = 0;
  let awayFrames = 0;
  if (Math.abs(debt) >= get(catchUp + CatchUp.restTolerance)) {
    let i = isStill(track) ? from : to - 1;
    while (i > from && valueAt(track, i - 1) === step) i--;
    stillFrames = i === from && before === step ? getInt(catchUp + CatchUp.stillFrames) + to - from : to - 1 - i;
  }
  if (Math.abs(debt) >= TOLERANCE_CYCLES) {
    const side = debt > 0 ? 1.0 : -1.0;
    const nearest = get(track + (debt > 0 ? Track.lowest : Track.highest));
    let i = side * (lag * nearest + offset) >= TOLERANCE_CYCLES ? from : to - 1;
    while (i > from && side * (lag * valueAt(track, i - 1) + offset) >= TOLERANCE_CYCLES) i--;
    awayFrames = to - i + (i === from && side * (lag * before + offset) > 0 ? getInt(catchUp + CatchUp.awayFrames) : 0);
  }
  set(catchUp + CatchUp.step, step);
  setInt(catchUp + CatchUp.stillFrames, stillFrames);
  setInt(catchUp + CatchUp.awayFrames, awayFrames);
}

/** Watches a track's own frames, and adds the payment to those that it leaves within their bounds. Tells if it paid. */
export function pay(catchUp: int, track: int, from: int, to: int): boolean {
  const low = get(track + Track.low);
  const high = get(track + Track.high);
  let hasPaid = false;
  for (let start = from, end = from; start < to; start = end) {
    end = least(to, start + framesToDeadline(catchUp));
    watch(catchUp, track, start, end);
    const left = getInt(catchUp + CatchUp.payingFrames);
    const frames = least(end - start, left);
    const bend = get(catchUp + CatchUp.bend);
    let rate = get(catchUp + CatchUp.rate);
    let rise = get(catchUp + CatchUp.rise);
    let paid = 0.0;
    for (let at = getInt(track + Track.at) + start, last = at + frames; at < last; at++) {
      const step = get(at);
      if (step > low && step < high && step + rate > low && step + rate < high) set(at, step + rate);
      paid += rate;
      rate += rise;
      rise += bend;
    }
    if (frames > 0) hasPaid = true;
    setInt(catchUp + CatchUp.payingFrames, left - frames);
    set(catchUp + CatchUp.rate, left > frames ? rate : 0);
    set(catchUp + CatchUp.rise, rise);
    add(catchUp + CatchUp.owedCycles, -paid);
    if (framesToDeadline(catchUp) === 0) plan(catchUp);
  }
  return hasPaid;
}

/** Lays a parabola from the present rate to zero, whose sum is the debt. */
function plan(catchUp: int): void {
  const frames = 1.0 * getInt(catchUp + CatchUp.paymentFrames);
  const step = get(catchUp + CatchUp.step);
  const rate = get(catchUp + CatchUp.rate);
  const debt = getInt(catchUp + CatchUp.lagFrames) * (step - get(catchUp + CatchUp.paidStep));
  const total = debt + get(catchUp + CatchUp.extraCycles) + get(catchUp + CatchUp.owedCycles);
  const owed = total - Math.floor(total + 0.5);
  const bend = (-12 * (owed - (rate * (frames + 1)) / 2)) / (frames * (frames * frames - 1));
  set(catchUp + CatchUp.paidStep, step);
  zero(catchUp + CatchUp.extraCycles, CatchUp.payingFrames - CatchUp.extraCycles);
  setInt(catchUp + CatchUp.payingFrames, toInt(frames));
  set(catchUp + CatchUp.owedCycles, owed);
  set(catchUp + CatchUp.bend, bend);
  set(catchUp + CatchUp.rise, -rate / frames - (bend * (frames - 1)) / 2);
}

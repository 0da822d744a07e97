// Removes the DC that hard sync leaves by cutting a cycle short. Portable.
//
// While the params hold still the DC has a closed form, so the wave is only shifted. While they move it has none, and
// any formula of the moving params would alias, so the output's own slow mean is taken instead.
import {
  callScript,
  get,
  getInt,
  getSample,
  type int,
  least,
  most,
  set,
  setInt,
  setSample,
} from '../../simd/portable.ts';
import { valueAt } from '../../simd/signal.ts';
import { Task } from '../../simd/tasks.ts';
import { Channel, channelOf, Form, formOf, masterOf, Oscillator, stepOf } from './records.ts';
import { isStill, Track } from './track-record.ts';

const CORNER_HZ = 8;
/** The slow mean must not follow the wave, so its corner is at most this share of the master's rate. */
const MASTER_SHARE = 1.0 / 24;
/** Longer than a block, so that a k-rate sweep counts as moving. */
const STILL_FRAMES = 512;

/** Starts as if the exact DC had always held. */
export function settleSyncDc(channel: int): void {
  set(channel + Channel.dc, get(channel + Channel.exactDc));
  set(channel + Channel.inputRate, 0);
  set(channel + Channel.sinceCrossing, 1e300);
  setInt(channel + Channel.stillFrames, STILL_FRAMES);
}

export function removeSyncDc(oscillator: int, side: int, wave: int, from: int, to: int): void {
  const channel = channelOf(oscillator, side);
  const step = stepOf(oscillator);
  const master = masterOf(oscillator);
  const duty = getInt(oscillator + Oscillator.duty);
  const phase = getInt(oscillator + Oscillator.phase);
  const input = getInt(oscillator + Oscillator.syncInput);
  const stillFrames = getInt(channel + Channel.stillFrames);
  const moves = firstMove(step, from, firstMove(master, from, firstMove(duty, from, firstMove(phase, from, to))));
  const moved = lastMove(step, lastMove(master, lastMove(duty, lastMove(phase, moves, to), to), to), to);
  const rests = from + STILL_FRAMES - stillFrames - 1;
  if (stillFrames < STILL_FRAMES && rests < moves) callScript(Task.findSyncDc, oscillator, side, rests, 0);
  setInt(channel + Channel.stillFrames, moves < to ? to - 1 - moved : least(STILL_FRAMES, stillFrames + to - from));

  const rate = (2 * Math.PI * CORNER_HZ) / get(formOf(oscillator) + Form.sampleRate);
  const masterRate = 2 * Math.PI * MASTER_SHARE * get(master + Track.scale);
  const masters = getInt(master + Track.at);
  const exact = get(channel + Channel.exactDc);
  let dc = get(channel + Channel.dc);
  let inputRate = get(channel + Channel.inputRate);
  let sinceCrossing = get(channel + Channel.sinceCrossing);
  for (let at = wave, frame = from; frame < to; at++, frame++) {
    if (input !== 0) {
      sinceCrossing += 1;
      if (valueAt(input, frame - 1) <= 0 && valueAt(input, frame) > 0) {
        inputRate = (2 * Math.PI * MASTER_SHARE) / sinceCrossing;
        sinceCrossing = 0;
      }
    }
    const sample = getSample(at);
    let share = masterRate * get(masters + frame);
    let target = sample;
    if (input === 0 && (share === 0 || (frame < moves && frame >= rests))) {
      target = share === 0 ? 0 : exact;
      share = rate;
    }
    if (share < inputRate) share = inputRate;
    if (share > rate) share = rate;
    dc = (1 - share) * dc + share * target;
    setSample(at, sample - dc);
  }
  set(channel + Channel.dc, Math.abs(dc) < 1e-12 ? 0 : dc);
  set(channel + Channel.inputRate, inputRate);
  set(channel + Channel.sinceCrossing, sinceCrossing);
}

/** The first frame from `from` on that differs from the one before it, or `to`. */
function firstMove(track: int, from: int, to: int): int {
  let frame = isStill(track) ? to : from;
  while (frame < to && valueAt(track, frame) === valueAt(track, frame - 1)) frame++;
  return frame;
}

/** The last such frame before `to`, or `from`. */
function lastMove(track: int, from: int, to: int): int {
  let frame = isStill(track) ? from : most(from, to - 1);
  while (frame > from && valueAt(track, frame) === valueAt(track, frame - 1)) frame--;
  return frame;
}

// Sine and custom waves. They have no edges of their own, so without sync they are read directly.
// Portable.
//
// Under fast FM a table that followed the speed would itself be a modulation, with no room for sidebands. So it is
// chosen for the recent peak, unless the pitch has come to rest. Gentle changes fade from one choice to the next.
import { LEVEL_RATIO, NYQUIST } from '../../core/limits.ts';
import { loops } from '../../simd/index.ts';
import { callScript, copy, get, getInt, type int, least, most, set, setInt } from '../../simd/portable.ts';
import { valueAt } from '../../simd/signal.ts';
import { Task } from '../../simd/tasks.ts';
import { Choice, chooseLevel, Level, levelOf, placeOfLevel, shareOfLevel } from '../wavetable/table-choice.ts';
import { beginVoice, clearWaves, endVoice, gainOfVoice } from './panning.ts';
import { Form, formOf, Member, memberOf, Oscillator, ratioOf, stepOf } from './records.ts';
import { followVoice, RESTART_COUNT, Restart, restartAt, restartsBy, VOICE_SCALE } from './restarts.ts';
import { PEN } from './scratch.ts';
import { fastestOf, isStill, Track } from './track-record.ts';

const HOLD_FRAMES = 512;
const PEAK_SHARE = 0.995;
/** So many equal steps are a rest. */
const REST_FRAMES = 8;
/** The choice of tables that a span fades from. */
const EARLIER = PEN;

export function drawCycles(oscillator: int, out: int, from: int, to: int): void {
  const form = formOf(oscillator);
  const rest = getInt(form + Form.levels) === 0 ? from : restFrameOf(oscillator, from, to);
  clearWaves(form, out, to - from);
  for (let index = 0; index < getInt(form + Form.voiceCount); index++) {
    const wave = beginVoice(form, out, to - from);
    followVoice(oscillator, index, from, to);
    if (rest > from) drawSpan(oscillator, index, wave, from, rest, false);
    if (rest < to) drawSpan(oscillator, index, wave + rest - from, rest, to, true);
    if (getInt(RESTART_COUNT) > 0) callScript(Task.drawRestarts, oscillator, wave, from, to);
    endVoice(form, index, out, to - from);
  }
}

export function isSilent(oscillator: int, index: int, frame: int): boolean {
  return Math.abs(valueAt(stepOf(oscillator), frame)) * Math.max(1, ratioOf(oscillator, index)) >= NYQUIST;
}

/** Draws frames of the controls, in pieces that end at each restart and leave out the frames at Nyquist. */
function drawSpan(oscillator: int, index: int, wave: int, first: int, last: int, rests: boolean): void {
  const form = formOf(oscillator);
  const levels = getInt(form + Form.levels);
  const member = memberOf(oscillator, index);
  const phase = getInt(oscillator + Oscillator.phase);
  const gain = gainOfVoice(form, index);
  const maySilence = fastestOf(stepOf(oscillator)) * Math.max(1, ratioOf(oscillator, index)) >= NYQUIST;
  if (levels !== 0) chooseTables(oscillator, index, first, last, rests);
  for (let start = first, end = first, count = restartsBy(first); start < last; start = most(end, start + 1)) {
    if (count < getInt(RESTART_COUNT) && getInt(restartAt(count + 1) + Restart.frame) === start) count++;
    const limit = count < getInt(RESTART_COUNT) ? least(last, getInt(restartAt(count + 1) + Restart.frame)) : last;
    end = maySilence ? start : limit;
    while (end < limit && !isSilent(oscillator, index, end)) end++;
    const sums = getInt(stepOf(oscillator) + Track.sums) + start;
    const offsets = getInt(phase + Track.at) + start;
    set(0, get(restartAt(count) + Restart.shift));
    set(1, get(VOICE_SCALE));
    set(2, get(phase + Track.scale));
    set(3, gain);
    if (levels === 0) {
      loops.addSine(wave + start - first, sums, offsets, end - start);
      continue;
    }
    const top = most(getInt(EARLIER + Choice.level), getInt(member + Choice.level));
    for (
      let level = most(1, least(getInt(EARLIER + Choice.level), getInt(member + Choice.level)) - 1);
      level <= top;
      level++
    ) {
      const before = shareOfLevel(EARLIER, level);
      const rise = (shareOfLevel(member, level) - before) / (last - first);
      if (before === 0 && rise === 0) continue;
      set(3, gain * (before + rise * (start - first)));
      set(4, gain * rise);
      const points = getInt(levelOf(levels, level) + Level.points);
      loops.addTable(wave + start - first, sums, offsets, end - start, placeOfLevel(levels, level), points);
    }
  }
}

/** The frame, from `first` to `last`, from which on the pitch rests. */
function restFrameOf(oscillator: int, first: int, last: int): int {
  const step = stepOf(oscillator);
  if (!isStill(getInt(oscillator + Oscillator.phase))) return last;
  if (isStill(step)) return first;
  let frame = last - 1;
  while (frame > first - REST_FRAMES && valueAt(step, frame - 1) === valueAt(step, frame)) frame--;
  return least(last, frame + REST_FRAMES);
}

/** Sets the voice's choice, and the one to fade from, for frames over which the pitch either rests or moves. */
function chooseTables(oscillator: int, index: int, first: int, last: int, rests: boolean): void {
  const step = stepOf(oscillator);
  const phase = getInt(oscillator + Oscillator.phase);
  const member = memberOf(oscillator, index);
  const ratio = ratioOf(oscillator, index);
  let peak = ratio * Math.abs(valueAt(step, last - 1));
  // The choice outlasts the chunk, so it must not follow from a guess.
  for (let frame = first; !rests && frame < last; frame++)
    peak = Math.max(peak, ratio * Math.abs(valueAt(step, frame)));
  if (!isStill(phase)) {
    peak = 0;
    // A speed that lasts one frame is a jump of the phase.
    for (let frame = first - 1, before = 0.0; frame < last; frame++) {
      const turn = valueAt(phase, frame) - valueAt(phase, frame - 1);
      const speed = Math.abs(ratio * valueAt(step, frame) + turn - Math.floor(turn + 0.5));
      if (speed > peak && before > peak) peak = Math.min(speed, before);
      before = speed;
    }
  }
  const held = get(member + Choice.speed);
  const heldFrames =
    peak > held * PEAK_SHARE ? 0 : least(HOLD_FRAMES, getInt(member + Member.heldFrames) + last - first);
  setInt(member + Member.heldFrames, heldFrames);
  copy(EARLIER, member, Choice.size);
  if (peak === held || (peak < held && !rests && heldFrames < HOLD_FRAMES)) return;
  set(member + Choice.speed, peak);
  chooseLevel(getInt(formOf(oscillator) + Form.levels), member);
  if (peak > held * LEVEL_RATIO || (rests && peak * LEVEL_RATIO < held)) copy(EARLIER, member, Choice.size);
}

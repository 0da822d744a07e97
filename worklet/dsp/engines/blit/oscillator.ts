// The default engine's oscillator: a band-limited impulse train from a table, integrated beforehand (Stilson and
// Smith's BLIT-SWS; Pekonen, section 2). Valid from -Nyquist to Nyquist, and silent beyond. Portable.
//
// A chunk is drawn afresh from the controls' recent past, with no state but the voices' phases and the filters. So each
// chunk can take the smooth path or the full search, and both give the same samples. The controls are read half a
// kernel late, and a note begins as if they had always held, so only modulation is late.
import { REACH } from '../../core/limits.ts';
import { WAVE_STRIDE } from '../../simd/layout.ts';
import {
  add,
  callScript,
  get,
  getInt,
  type int,
  isSet,
  least,
  set,
  setFlag,
  setInt,
  toInt,
  zero,
} from '../../simd/portable.ts';
import { Signal, valueAt } from '../../simd/signal.ts';
import { Task } from '../../simd/tasks.ts';
import { Choice } from '../wavetable/table-choice.ts';
import { CatchUp, startCatchUp } from './catch-up.ts';
import { drawCycles } from './cycles.ts';
import {
  Channel,
  channelOf,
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
import { anchorOf, masterJoins } from './restarts.ts';
import { MASTER_STEPS, STEPS } from './scratch.ts';
import { drawSmoothPath, suitsSmoothPath } from './smooth-path.ts';
import { removeSyncDc, settleSyncDc } from './sync-dc.ts';
import { follow, Kind, Lag, startTrack, TRACK_SIZE } from './track.ts';
import { Track, travelAt } from './track-record.ts';

/** Begins at phase zero with the next frame. Its owner then sets the tracks that it reads, and any start offset. */
export function startOscillator(oscillator: int, form: int): void {
  const historyFrames = getInt(form + Form.historyFrames);
  zero(oscillator, Oscillator.size);
  setInt(oscillator + Oscillator.form, form);
  startTrack(stepOf(oscillator), Kind.step, STEPS, historyFrames);
  startTrack(masterOf(oscillator), Kind.master, MASTER_STEPS, historyFrames);
  const lagFrames = getInt(form + Form.trainCount) > 0 ? lateFramesOf(form) : 0;
  for (let track = stepOf(oscillator); track <= masterOf(oscillator); track += TRACK_SIZE + CatchUp.size) {
    startCatchUp(track - CatchUp.size, toInt(get(form + Form.sampleRate)), lagFrames, isSet(form + Form.isExact));
  }
}

/** Takes up the pitch and the sync master's, each as a track times a signal, for the frames that are drawn next. */
export function followPitch(
  oscillator: int,
  pitch: int,
  factor: int,
  masterPitch: int,
  masterFactor: int,
  from: int,
  to: int,
): void {
  const master = masterOf(oscillator);
  let isSynced = isSet(oscillator + Oscillator.syncInput);
  const hasMaster = get(masterPitch + Track.highest) * get(masterFactor + Signal.scale) !== 0;
  if (isSynced || hasMaster || isSet(oscillator + Oscillator.isSynced) || !isSet(oscillator + Oscillator.version)) {
    // A master that joins the wave starts in phase, and so owes nothing.
    const stood = get(master - CatchUp.size + CatchUp.step) === 0 && !isSet(master + Track.isNew);
    follow(master, masterPitch, masterFactor, from, to, stood && masterJoins(oscillator) ? Lag.ignored : Lag.paid);
    isSynced = isSynced || get(master + Track.highest) > 0;
    setFlag(oscillator + Oscillator.isSynced, isSynced);
  }
  // Under sync the master decides the phase.
  follow(stepOf(oscillator), pitch, factor, from, to, isSynced ? Lag.ignored : Lag.paid);
}

export function lateFramesOf(form: int): int {
  return getInt(form + Form.lead) + REACH - 1;
}

/** Writes the frames to the start of the wave `out`, and in stereo to the next wave too. */
export function drawOscillator(oscillator: int, out: int, from: int, to: int): void {
  const form = formOf(oscillator);
  if (getInt(oscillator + Oscillator.version) !== getInt(form + Form.version)) settle(oscillator, from);
  // A wave without edges becomes late when sync first reaches it.
  let late = to;
  if (isSet(oscillator + Oscillator.isSynced) && !isSet(oscillator + Oscillator.lagFrames)) {
    late = from;
    while (late < to && !isSyncedAt(oscillator, late)) late++;
  }
  if (late > from) drawSpan(oscillator, out, from, late);
  if (late === to) return;
  setLag(oscillator, lateFramesOf(form), late);
  drawSpan(oscillator, out + late - from, late, to);
}

function isSyncedAt(oscillator: int, frame: int): boolean {
  return isSet(oscillator + Oscillator.syncInput) || valueAt(masterOf(oscillator), frame) > 0;
}

function needsScript(oscillator: int): boolean {
  return isSet(formOf(oscillator) + Form.isFiltered) || get(getInt(oscillator + Oscillator.leak) + Signal.scale) !== 0;
}

function drawSpan(oscillator: int, out: int, from: int, to: int): void {
  const form = formOf(oscillator);
  if (getInt(form + Form.trainCount) === 0) drawCycles(oscillator, out, from, to);
  else if (suitsSmoothPath(oscillator)) drawSmoothPath(oscillator, out, from, to);
  else callScript(Task.search, oscillator, out, from, to);
  for (let side = 0; side < getInt(form + Form.sides) && !isSet(form + Form.keepsDc); side++) {
    if (isSet(oscillator + Oscillator.isSynced) || get(channelOf(oscillator, side) + Channel.dc) !== 0) {
      removeSyncDc(oscillator, side, out + side * WAVE_STRIDE, from, to);
    }
  }
  if (isSet(oscillator + Oscillator.isFiltering) || needsScript(oscillator))
    callScript(Task.runFilters, oscillator, out, from, to);
}

/** Reads the controls this late from now on. The phase that is heard stays as it is, unless a master decides it. */
function setLag(oscillator: int, lagFrames: int, frame: int): void {
  const step = stepOf(oscillator);
  const before = getInt(oscillator + Oscillator.lagFrames);
  const travel = travelAt(step, frame - before) - travelAt(step, frame - lagFrames);
  const voiceCount = getInt(oscillator + Oscillator.firstNewVoice);
  // Restarts are on their way, at times that must not move.
  const keepsPhase = !isSet(oscillator + Oscillator.isSynced) || before === 0;
  for (let i = 0; keepsPhase && i < voiceCount; i++)
    add(memberOf(oscillator, i) + Member.phaseCycles, travel * ratioOf(oscillator, i));
  for (let track = step; track <= masterOf(oscillator); track += TRACK_SIZE + CatchUp.size) {
    const catchUp = track - CatchUp.size;
    const owed = (lagFrames - before) * get(catchUp + CatchUp.paidStep) - (track === step ? travel : 0);
    const joins = track !== step && before === 0 && masterJoins(oscillator);
    if (voiceCount > 0 && !joins) add(catchUp + CatchUp.extraCycles, owed);
    setInt(catchUp + CatchUp.lagFrames, lagFrames);
  }
  setInt(oscillator + Oscillator.lagFrames, lagFrames);
}

/** Starts the new voices, and the filters, as if the wave had always played. */
function settle(oscillator: int, frame: int): void {
  const form = formOf(oscillator);
  const step = stepOf(oscillator);
  const master = masterOf(oscillator);
  const voiceCount = getInt(form + Form.voiceCount);
  const firstNewVoice = least(voiceCount, getInt(oscillator + Oscillator.firstNewVoice));
  const isLate =
    getInt(form + Form.trainCount) > 0 || (isSet(oscillator + Oscillator.isSynced) && isSyncedAt(oscillator, frame));
  setLag(oscillator, isLate ? lateFramesOf(form) : 0, frame);
  const heard = frame - getInt(oscillator + Oscillator.lagFrames);
  const anchor = frame - anchorOf(oscillator);
  const offset = get(oscillator + Oscillator.startOffsetFrames);
  const speed = valueAt(step, heard);
  const masterSpeed = isSet(oscillator + Oscillator.isSynced) ? valueAt(master, heard) : 0;
  const lead = offset * speed - travelAt(step, heard) + travelAt(step, anchor);
  const masterLead = offset * masterSpeed - travelAt(master, heard) + travelAt(master, anchor);
  for (let i = 0; i < voiceCount; i++) {
    const member = memberOf(oscillator, i);
    const start = get(placeOfVoice(form, i) + Place.startCycles);
    set(member + Choice.speed, -1);
    if (i < firstNewVoice) continue;
    // A synced voice that starts part of the way through its master's cycle has run for as long itself.
    set(
      member + Member.phaseCycles,
      start * (masterSpeed > 0 ? speed / masterSpeed : 1) + lead * ratioOf(oscillator, i),
    );
    set(member + Member.masterCycles, start + masterLead * ratioOf(oscillator, i));
  }
  setInt(oscillator + Oscillator.firstNewVoice, voiceCount);
  setInt(oscillator + Oscillator.version, getInt(form + Form.version));
  zero(channelOf(oscillator, 0), 2 * Channel.size);
  if (masterSpeed > 0 || needsScript(oscillator)) callScript(Task.settleFilters, oscillator, frame, 0, 0);
  for (let side = 0; side < 2; side++) settleSyncDc(channelOf(oscillator, side));
}

// The default engine's oscillator: a band-limited impulse train from a table, integrated beforehand (Stilson and
// Smith's BLIT-SWS; Pekonen, section 2). Valid from -Nyquist to Nyquist, and silent beyond. Portable.
//
// A chunk is drawn afresh from the controls around it, with no state but the voices' phases and the filters. So each
// chunk can take the smooth path or the full search, and both give the same samples. A note begins as if its controls
// had always held.
import { WAVE_STRIDE } from '../../simd/layout.ts';
import { callScript, get, getInt, type int, isSet, least, set, setFlag, setInt, zero } from '../../simd/portable.ts';
import { Signal, valueAt } from '../../simd/signal.ts';
import { Task } from '../../simd/tasks.ts';
import { Choice } from '../wavetable/table-choice.ts';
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
import { anchorOf } from './restarts.ts';
import { MASTER_STEPS, STEPS } from './scratch.ts';
import { drawSmoothPath, suitsSmoothPath } from './smooth-path.ts';
import { removeSyncDc, settleSyncDc } from './sync-dc.ts';
import { follow, Kind, startTrack } from './track.ts';
import { Track, travelAt } from './track-record.ts';

/** Begins at phase zero with the next frame. Its owner then sets the tracks that it reads, and any start offset. */
export function startOscillator(oscillator: int, form: int): void {
  const historyFrames = getInt(form + Form.historyFrames);
  zero(oscillator, Oscillator.size);
  setInt(oscillator + Oscillator.form, form);
  startTrack(stepOf(oscillator), Kind.step, STEPS, historyFrames);
  startTrack(masterOf(oscillator), Kind.master, MASTER_STEPS, historyFrames);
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
  hasFuture: boolean,
): void {
  const master = masterOf(oscillator);
  let isSynced = isSet(oscillator + Oscillator.syncInput);
  const hasMaster = get(masterPitch + Track.highest) * get(masterFactor + Signal.scale) !== 0;
  if (isSynced || hasMaster || isSet(oscillator + Oscillator.isSynced) || !isSet(oscillator + Oscillator.version)) {
    follow(master, masterPitch, masterFactor, from, to, hasFuture);
    isSynced = isSynced || get(master + Track.highest) > 0;
    setFlag(oscillator + Oscillator.isSynced, isSynced);
  }
  follow(stepOf(oscillator), pitch, factor, from, to, hasFuture);
}

function needsScript(oscillator: int): boolean {
  return isSet(formOf(oscillator) + Form.isFiltered) || get(getInt(oscillator + Oscillator.leak) + Signal.scale) !== 0;
}

/** Writes the frames to the start of the wave `out`, and in stereo to the next wave too. */
export function drawOscillator(oscillator: int, out: int, from: int, to: int): void {
  const form = formOf(oscillator);
  if (getInt(oscillator + Oscillator.version) !== getInt(form + Form.version)) settle(oscillator, from);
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

/** Starts the new voices, and the filters, as if the wave had always played. */
function settle(oscillator: int, frame: int): void {
  const form = formOf(oscillator);
  const step = stepOf(oscillator);
  const master = masterOf(oscillator);
  const voiceCount = getInt(form + Form.voiceCount);
  const firstNewVoice = least(voiceCount, getInt(oscillator + Oscillator.firstNewVoice));
  const anchor = frame - anchorOf(oscillator);
  const offset = get(oscillator + Oscillator.startOffsetFrames);
  const speed = valueAt(step, frame);
  const masterSpeed = isSet(oscillator + Oscillator.isSynced) ? valueAt(master, frame) : 0;
  const lead = offset * speed - travelAt(step, frame) + travelAt(step, anchor);
  const masterLead = offset * masterSpeed - travelAt(master, frame) + travelAt(master, anchor);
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

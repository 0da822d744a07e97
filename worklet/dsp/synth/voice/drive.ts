// Works out what each of a voice's layers is to play: its pitch, its sync and its duty. Portable.
import { follow } from '../../engines/blit/track.ts';
import { Track } from '../../engines/blit/track-record.ts';
import { loops } from '../../simd/index.ts';
import { ONES } from '../../simd/layout.ts';
import { get, getInt, type int, isSet, least, set, setFlag, setInt } from '../../simd/portable.ts';
import { addSignals, exponentiateSignal, holdsStill, multiplySignals, Signal } from '../../simd/signal.ts';
import { aimOf, Control, Layer, layerOf, OwnTrack, ownTrackOf, signalOf, Target, trackOf, Voice } from './records.ts';
import { Drive, driveOf, framesOf, Made, madeSignal } from './scratch.ts';

const MOST_SYNC_RATIO = 64.0;

export function isZero(signal: int): boolean {
  return holdsStill(signal) && get(signal + Signal.scale) === 0;
}

/** With sync the note is the master, and the wave runs at the ratio to it. Without, the master stands and the ratio is 1. */
export function splitSync(ratio: int, master: int, buffer: int, from: int, to: int): void {
  let count = get(ratio + Signal.scale) > 0 ? to - from : 0;
  set(ratio + Signal.scale, count === 0 ? 1 : Math.min(MOST_SYNC_RATIO, get(ratio + Signal.scale)));
  for (let i = from, at = getInt(ratio + Signal.at); !holdsStill(ratio) && i < to; i++) {
    const isOn = get(at + i) > 0;
    set(buffer + i, isOn ? 1 : 0);
    set(at + i, isOn ? Math.min(MOST_SYNC_RATIO, get(at + i)) : 1);
    if (!isOn) count--;
  }
  setInt(master + Signal.at, count === 0 || count === to - from ? ONES : buffer);
  set(master + Signal.scale, count > 0 ? 1 : 0);
}

/** What a glide and a bend that is yet to come add to the pitch, so many frames after `from`. */
function semitonesAt(voice: int, from: int, frames: int): number {
  const slideFrames = getInt(voice + Voice.slideFrames);
  const slide = frames < slideFrames ? (get(voice + Voice.slide) * (slideFrames - frames)) / slideFrames : 0;
  return from + frames < getInt(voice + Voice.bendFrame)
    ? slide + get(voice + Voice.earlierBend) - get(voice + Voice.bend)
    : slide;
}

/** Makes the signal of the note's step, and moves a glide on. */
function tune(voice: int, from: int, to: int): void {
  const step = madeSignal(Made.step);
  const slideFrames = getInt(voice + Voice.slideFrames);
  const bent = getInt(voice + Voice.bendFrame);
  setInt(step + Signal.at, bent > from || slideFrames > 0 ? framesOf(Made.step) : ONES);
  if (bent > from || slideFrames > 0) {
    const arrived = least(to, from + slideFrames);
    for (let start = from, end = from; start < to; start = end) {
      end = least(start < bent ? bent : to, start < arrived ? arrived : to);
      set(0, semitonesAt(voice, from, start - from));
      set(1, start < arrived ? -get(voice + Voice.slide) / slideFrames : 0);
      set(2, 0);
      loops.ramp(framesOf(Made.step) + start, end - start);
    }
    set(voice + Voice.slide, semitonesAt(voice, from, to - from));
    setInt(voice + Voice.slideFrames, slideFrames - (arrived - from));
    set(step + Signal.scale, 1.0 / 12);
    exponentiateSignal(step, from, to);
  }
  set(step + Signal.scale, get(voice + Voice.step));
  const routed = aimOf(voice, Target.pitch);
  if (!holdsStill(routed) || get(routed + Signal.scale) !== 1)
    multiplySignals(step, framesOf(Made.step), step, routed, from, to);
}

/** Until a route reaches them, the first oscillator's sync and duty are tracks that all voices share. */
function driveFirst(bank: int, voice: int, from: int, to: int): void {
  const drive = driveOf(0);
  const pitch = ownTrackOf(voice, OwnTrack.pitch);
  const synced = ownTrackOf(voice, OwnTrack.synced);
  let ratio = signalOf(bank, Control.wave);
  let master = signalOf(bank, Control.master);
  if (!isSet(voice + Voice.hasOwnSync) && !isZero(aimOf(voice, Target.hardSyncRatio))) {
    setFlag(voice + Voice.hasOwnSync, true);
    setFlag(synced + Track.isNew, true);
  }
  if (isSet(voice + Voice.hasOwnSync)) {
    const own = madeSignal(Made.ratio);
    multiplySignals(own, framesOf(Made.ratio), ratio, master, from, to);
    addSignals(own, framesOf(Made.ratio), own, aimOf(voice, Target.hardSyncRatio), from, to);
    ratio = own;
    master = madeSignal(Made.master);
    splitSync(ratio, master, framesOf(Made.master), from, to);
    follow(synced, pitch, ratio, from, to, false);
  } else if (isSet(voice + Voice.hasSync) || !isZero(master)) {
    setFlag(voice + Voice.hasSync, true);
    follow(synced, trackOf(bank, Control.wave), madeSignal(Made.step), from, to, false);
  }
  setInt(drive + Drive.ratio, ratio);
  setInt(drive + Drive.master, master);
  setInt(drive + Drive.track, isSet(voice + Voice.hasOwnSync) || isSet(voice + Voice.hasSync) ? synced : pitch);
  setInt(drive + Drive.factor, signalOf(bank, Control.unit));
  setInt(drive + Drive.leak, signalOf(bank, Control.leak));
  setInt(drive + Drive.level, aimOf(voice, Target.level));
  setInt(drive + Drive.duty, trackOf(bank, Control.duty));
  if (!isSet(voice + Voice.hasOwnDuty) && isZero(aimOf(voice, Target.duty))) return;
  const duty = madeSignal(Made.duty);
  setFlag(voice + Voice.hasOwnDuty, true);
  addSignals(duty, framesOf(Made.duty), signalOf(bank, Control.duty), aimOf(voice, Target.duty), from, to);
  follow(ownTrackOf(voice, OwnTrack.duty), trackOf(bank, Control.unit), duty, from, to, false);
  setInt(drive + Drive.duty, ownTrackOf(voice, OwnTrack.duty));
}

function driveOther(bank: int, voice: int, layer: int, from: int, to: int): void {
  const drive = driveOf(layer);
  const isSub = layer === 2;
  const isSynced = isSet(layerOf(bank, layer) + Layer.isSynced);
  const pitch = aimOf(voice, isSub ? Target.subPitch : Target.pitch2);
  const ratio = isSub ? pitch : madeSignal(Made.ratio2);
  const duty = isSub ? trackOf(bank, Control.half) : ownTrackOf(voice, OwnTrack.duty2);
  if (!isSub) {
    multiplySignals(ratio, framesOf(Made.ratio2), pitch, aimOf(voice, Target.hardSyncRatio2), from, to);
    follow(duty, trackOf(bank, Control.unit), aimOf(voice, Target.duty2), from, to, false);
  }
  setInt(drive + Drive.ratio, ratio);
  setInt(drive + Drive.master, isSynced ? pitch : madeSignal(Made.none));
  setInt(drive + Drive.track, ownTrackOf(voice, OwnTrack.pitch));
  setInt(drive + Drive.factor, ratio);
  setInt(drive + Drive.duty, duty);
  setInt(drive + Drive.leak, layerOf(bank, layer));
  setInt(drive + Drive.level, aimOf(voice, isSub ? Target.subLevel : Target.level2));
}

/** The layers share one track of the note's pitch, so its vibrato is summed once. */
export function driveLayers(bank: int, voice: int, from: int, to: int): void {
  tune(voice, from, to);
  follow(ownTrackOf(voice, OwnTrack.pitch), trackOf(bank, Control.detune), madeSignal(Made.step), from, to, false);
  driveFirst(bank, voice, from, to);
  for (let layer = 1; layer < 3; layer++) {
    if (isSet(layerOf(bank, layer) + Layer.player)) driveOther(bank, voice, layer, from, to);
  }
}

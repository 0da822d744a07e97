// What the script calls for each chunk of a synth, and for each note. Portable.
import { follow, Kind, startTrack } from '../../engines/blit/track.ts';
import { Track } from '../../engines/blit/track-record.ts';
import { loops } from '../../simd/index.ts';
import { WAVE_STRIDE } from '../../simd/layout.ts';
import { callScript, get, getInt, type int, isSet, set, setFlag, setInt, zero } from '../../simd/portable.ts';
import { addSignals, exponentiateSignal, holdSignal, holdsStill, Signal } from '../../simd/signal.ts';
import { Task } from '../../simd/tasks.ts';
import { splitSync } from './drive.ts';
import { Envelope, enter, Stage } from './envelope.ts';
import { advanceFreeLfos, startLfos } from './lfo.ts';
import { INT_SHARE, scramble } from './mathematics.ts';
import { flush } from './mixer.ts';
import { glidePink } from './noise.ts';
import { easeParam } from './params.ts';
import { isFree, play } from './play.ts';
import {
  Bank,
  Control,
  Easing,
  easingOf,
  envelopeOf,
  OwnTrack,
  ownTrackOf,
  SOURCES,
  Source,
  shapeOf,
  signalOf,
  sourceOf,
  trackOf,
  Voice,
  voiceOf,
} from './records.ts';
import { framesOf, Made, MIX, madeSignal, ownTrackFrames } from './scratch.ts';

/** While no voice sounds, the params have no past. So many frames pass. */
export function rest(bank: int, frames: int): void {
  for (let control = 0; control < Control.master; control++) setFlag(trackOf(bank, control) + Track.isNew, true);
  zero(easingOf(bank, 0), Control.count * Easing.size);
  glidePink(bank, 0);
  advanceFreeLfos(bank, frames);
}

/** Follows the params once for all voices. The sync ratio has been loaded as the signal of `Control.wave`. */
export function beginChunk(bank: int, frames: int): void {
  const detune = signalOf(bank, Control.detune);
  glidePink(bank, frames);
  setInt(bank + Bank.frames, frames);
  holdSignal(madeSignal(Made.none), 0);
  for (let control: int = Control.detune; control < Control.count; control++)
    if (control !== Control.master) easeParam(bank, control, frames);
  setFlag(bank + Bank.wasSet, false);
  if (isSet(bank + Bank.keepsCents))
    addSignals(madeSignal(Made.cents), framesOf(Made.cents), detune, madeSignal(Made.none), 0, frames);
  const futureFrames = getInt(trackOf(bank, Control.unit) + Track.historyFrames);
  for (let control: int = Control.detune; control < Control.master; control++) {
    const signal = signalOf(bank, control);
    if (!holdsStill(signal)) callScript(Task.predict, getInt(signal + Signal.at), frames, futureFrames, 0);
  }
  const end = frames + futureFrames;
  set(detune + Signal.scale, get(detune + Signal.scale) / 1200);
  exponentiateSignal(detune, 0, end);
  splitSync(signalOf(bank, Control.wave), signalOf(bank, Control.master), framesOf(Made.sharedMaster), 0, end);
  for (let control: int = Control.half; control < Control.master; control++) {
    const parent = control === Control.wave ? Control.detune : Control.unit;
    follow(trackOf(bank, control), trackOf(bank, parent), signalOf(bank, control), 0, frames, true);
  }
  for (let side = 0; side < getInt(bank + Bank.outputs); side++) loops.clear(MIX + side * WAVE_STRIDE, frames);
}

/** Renders a voice up to an event that is about to change it. */
export function renderVoice(bank: int, voice: int, frame: int): void {
  const from = getInt(voice + Voice.cursor);
  play(bank, voice, frame);
  flush(bank, from, frame);
}

export function finishChunk(bank: int, frames: int): void {
  const count = getInt(bank + Bank.busyCount);
  let busyCount = 0;
  // Voices can share the filter's lanes if they have the same frames to play.
  let from = 0;
  for (let i = 0; i < count; i++) {
    const voice = voiceOf(bank, i);
    if (!isFree(voice)) {
      if (getInt(voice + Voice.cursor) !== from) flush(bank, from, frames);
      from = getInt(voice + Voice.cursor);
      play(bank, voice, frames);
      busyCount = i + 1;
    }
    setInt(voice + Voice.cursor, 0);
    setInt(voice + Voice.bendFrame, 0);
  }
  flush(bank, from, frames);
  setInt(bank + Bank.busyCount, busyCount);
  advanceFreeLfos(bank, frames);
}

export function firstFree(bank: int): int {
  let index = 0;
  while (!isFree(voiceOf(bank, index))) index++;
  return index;
}

/** Readies a voice to start from silence. */
export function clearVoice(bank: int, voice: int): void {
  const historyFrames = getInt(trackOf(bank, Control.unit) + Track.historyFrames);
  zero(voice + Voice.hasSounded, SOURCES - Voice.hasSounded);
  set(sourceOf(voice, Source.one), 1);
  for (let i = 0; i < 2; i++) {
    setInt(envelopeOf(voice, i) + Envelope.shape, shapeOf(bank, i));
    set(envelopeOf(voice, i) + Envelope.level, 0);
    set(envelopeOf(voice, i) + Envelope.peak, 1);
  }
  for (let i = 0; i < OwnTrack.count; i++)
    startTrack(ownTrackOf(voice, i), i < OwnTrack.duty ? Kind.ratio : Kind.duty, ownTrackFrames(i), historyFrames);
}

/** Begins the attack, to the level of the envelope's peak. `seed` tells this note from all others. */
export function strike(bank: int, voice: int, seed: int): void {
  setInt(voice + Voice.seed, scramble(seed) | 1);
  set(sourceOf(voice, Source.random), INT_SHARE * scramble(~seed));
  set(sourceOf(voice, Source.velocity), get(envelopeOf(voice, 0) + Envelope.peak));
  setFlag(voice + Voice.hasJumped, true);
  startLfos(bank, voice);
  for (let i = 0; i < 2; i++) enter(envelopeOf(voice, i), Stage.attack);
}

/** A voice that is released before it has a level is free at once. */
export function releaseVoice(voice: int): void {
  const envelope = envelopeOf(voice, 0);
  enter(envelope, isSet(voice + Voice.hasSounded) || get(envelope + Envelope.level) > 0 ? Stage.release : Stage.done);
  enter(envelopeOf(voice, 1), Stage.release);
}

// What the script calls for each chunk of a synth, and for each note. Portable.
import { startOscillator } from '../../engines/blit/oscillator.ts';
import { Oscillator } from '../../engines/blit/records.ts';
import { follow, Lag } from '../../engines/blit/track.ts';
import { loops } from '../../simd/index.ts';
import { ONES, WAVE_STRIDE } from '../../simd/layout.ts';
import { get, getInt, type int, isSet, set, setFlag, setInt, zero } from '../../simd/portable.ts';
import { exponentiateSignal, holdsStill, Signal } from '../../simd/signal.ts';
import { Envelope, enter, Stage } from './envelope.ts';
import { flush } from './mixer.ts';
import { isFree, play } from './play.ts';
import { Bank, Control, envelopeOf, oscillatorOf, shapeOf, signalOf, trackOf, Voice, voiceOf } from './records.ts';
import { MIX, SYNCED_FRAMES } from './scratch.ts';

/** Follows the params once for all voices. The sync ratio has been loaded as the signal of `Control.wave`. */
export function beginChunk(bank: int, frames: int): void {
  const detune = signalOf(bank, Control.detune);
  set(detune + Signal.scale, get(detune + Signal.scale) / 1200);
  exponentiateSignal(detune, 0, frames);
  splitSync(signalOf(bank, Control.wave), signalOf(bank, Control.master), frames);
  for (let control: int = Control.detune; control < Control.cutoff; control++) {
    const parent = control === Control.wave || control === Control.master ? Control.detune : Control.unit;
    follow(trackOf(bank, control), trackOf(bank, parent), signalOf(bank, control), 0, frames, Lag.none);
  }
  for (let side = 0; side < getInt(bank + Bank.sides); side++) loops.clear(MIX + side * WAVE_STRIDE, frames);
}

/** With sync the note is the master, and the wave runs at the ratio to it. Without, the master stands and the ratio is 1. */
function splitSync(ratio: int, master: int, frames: int): void {
  let count = get(ratio + Signal.scale) > 0 ? frames : 0;
  if (count === 0) set(ratio + Signal.scale, 1);
  for (let i = 0, at = getInt(ratio + Signal.at); !holdsStill(ratio) && i < frames; i++) {
    const isOn = get(at + i) > 0;
    set(SYNCED_FRAMES + i, isOn ? 1 : 0);
    if (isOn) continue;
    set(at + i, 1);
    count--;
  }
  setInt(master + Signal.at, count === 0 || count === frames ? ONES : SYNCED_FRAMES);
  set(master + Signal.scale, count > 0 ? 1 : 0);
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
}

export function firstFree(bank: int): int {
  let index = 0;
  while (!isFree(voiceOf(bank, index))) index++;
  return index;
}

/** Readies a voice to start from silence. */
export function clearVoice(bank: int, voice: int): void {
  const oscillator = oscillatorOf(voice);
  zero(voice + Voice.cutoff, Voice.size - Voice.cutoff);
  set(voice + Voice.slide, 0);
  setInt(voice + Voice.slideFrames, 0);
  setFlag(voice + Voice.hasSounded, false);
  for (let i = 0; i < 2; i++) {
    setInt(envelopeOf(voice, i) + Envelope.shape, shapeOf(bank, i));
    set(envelopeOf(voice, i) + Envelope.level, 0);
    set(envelopeOf(voice, i) + Envelope.peak, 1);
  }
  if (!isSet(bank + Bank.form)) return;
  startOscillator(oscillator, getInt(bank + Bank.form));
  setInt(oscillator + Oscillator.duty, trackOf(bank, Control.duty));
  setInt(oscillator + Oscillator.phase, trackOf(bank, Control.phase));
  setInt(oscillator + Oscillator.leak, signalOf(bank, Control.leak));
}

/** Moves both envelopes to a stage. A voice that is released before it has sounded is free at once. */
export function enterStage(voice: int, stage: int): void {
  enter(envelopeOf(voice, 0), stage === Stage.release && !isSet(voice + Voice.hasSounded) ? Stage.done : stage, 1);
  enter(envelopeOf(voice, 1), stage, 1);
}

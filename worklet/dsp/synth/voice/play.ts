// Some frames of one voice: its pitch, its oscillator and its cutoff. Portable.
import { drawOscillator, followPitch } from '../../engines/blit/oscillator.ts';
import { loops } from '../../simd/index.ts';
import { ONES, WAVE_STRIDE } from '../../simd/layout.ts';
import { callScript, get, getInt, type int, isSet, least, set, setFlag, setInt } from '../../simd/portable.ts';
import { exponentiateSignal, Signal } from '../../simd/signal.ts';
import { Task } from '../../simd/tasks.ts';
import { Envelope, Stage } from './envelope.ts';
import { admit, nextLane } from './mixer.ts';
import { Bank, Control, envelopeOf, oscillatorOf, trackOf, Voice } from './records.ts';
import { LANE_WAVES, NOTE_STEP, NOTE_STEPS } from './scratch.ts';

export function isFree(voice: int): boolean {
  return getInt(envelopeOf(voice, 0) + Envelope.stage) === Stage.done;
}

/** Plays from the voice's cursor up to a frame of the chunk. It may then wait in the mixer. */
export function play(bank: int, voice: int, to: int): void {
  const from = getInt(voice + Voice.cursor);
  setInt(voice + Voice.cursor, to);
  if (to <= from || isFree(voice)) return;
  const wave = LANE_WAVES + nextLane(bank) * WAVE_STRIDE;
  setFlag(voice + Voice.hasSounded, true);
  tune(voice, from, to);
  if (isSet(bank + Bank.form)) {
    followPitch(
      oscillatorOf(voice),
      trackOf(bank, Control.wave),
      NOTE_STEP,
      trackOf(bank, Control.master),
      NOTE_STEP,
      from,
      to,
    );
    drawOscillator(oscillatorOf(voice), wave, from, to);
  } else callScript(Task.playEngine, bank, getInt(voice + Voice.index), from, to);
  admit(bank, voice, from, to);
}

/** What a glide and a bend that is yet to come add to the pitch, so many frames after `from`. */
function semitonesAt(voice: int, from: int, frames: int): number {
  const slideFrames = getInt(voice + Voice.slideFrames);
  const slide = frames < slideFrames ? (get(voice + Voice.slide) * (slideFrames - frames)) / slideFrames : 0;
  return from + frames < getInt(voice + Voice.bendFrame)
    ? slide + get(voice + Voice.earlierBend) - get(voice + Voice.bend)
    : slide;
}

/** Sets `NOTE_STEP` for these frames, and moves a glide on. */
function tune(voice: int, from: int, to: int): void {
  const slideFrames = getInt(voice + Voice.slideFrames);
  const bent = getInt(voice + Voice.bendFrame);
  setInt(NOTE_STEP + Signal.at, bent > from || slideFrames > 0 ? NOTE_STEPS : ONES);
  if (bent > from || slideFrames > 0) {
    const arrived = least(to, from + slideFrames);
    for (let start = from, end = from; start < to; start = end) {
      end = least(start < bent ? bent : to, start < arrived ? arrived : to);
      set(0, semitonesAt(voice, from, start - from));
      set(1, start < arrived ? -get(voice + Voice.slide) / slideFrames : 0);
      loops.ramp(NOTE_STEPS + start, end - start);
    }
    set(voice + Voice.slide, semitonesAt(voice, from, to - from));
    setInt(voice + Voice.slideFrames, slideFrames - (arrived - from));
    set(NOTE_STEP + Signal.scale, 1.0 / 12);
    exponentiateSignal(NOTE_STEP, from, to);
  }
  set(NOTE_STEP + Signal.scale, get(voice + Voice.step));
}

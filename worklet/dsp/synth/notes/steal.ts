// Finds the voice for a new note.
import { type f64, type i32, min } from '../../math/types.ts';
import type { VoiceBank } from '../voice/bank.ts';
import type { Voice } from '../voice/voice.ts';
import type { Keys } from './keys.ts';

export const STEAL_MILLISECONDS: f64 = 4;

/** The lowest is stolen: the quietest that is releasing, then the oldest that only a pedal holds, then the oldest. */
function priorityOf(voice: Voice): f64 {
  return voice.isOver ? voice.level : 100 + voice.startFrame + (voice.isSustained ? 0.0 : 1e12);
}

/**
 * Returns a free voice. If `maxPolyphony` notes sound, one of them is stolen, and fades out from `frame` on beside the
 * new note. If no voice is free, the quietest of those that are fading is cut short.
 */
export function chooseVoice(bank: VoiceBank, keys: Keys, maxPolyphony: i32, frame: i32): Voice {
  const voices = bank.voices;
  if (bank.busyCount < maxPolyphony) return voices[bank.firstFree()];
  let spare = -1;
  let stolen = voices[0];
  let lowestPriority: f64 = Infinity;
  let notes = 0;
  for (let i = min(bank.busyCount, voices.length - 1); i >= 0; i--) {
    const voice = voices[i];
    if (voice.isFree) spare = i;
    else if (voice.isFading) {
      if (spare < 0 || (!voices[spare].isFree && voice.level < voices[spare].level)) spare = i;
    } else {
      notes++;
      const priority = priorityOf(voice);
      if (priority > lowestPriority) continue;
      lowestPriority = priority;
      stolen = voice;
    }
  }
  if (notes < maxPolyphony) return voices[spare];
  stolen.renderTo(frame);
  stolen.fadeOut(STEAL_MILLISECONDS);
  keys.detach(stolen);
  // Notes from before the polyphony was lowered may be too many for a pool of much wider unison.
  if (notes > maxPolyphony && !bank.hasOscillatorsFor(notes)) return chooseVoice(bank, keys, maxPolyphony, frame);
  return spare < 0 || stolen.isFree ? stolen : voices[spare];
}

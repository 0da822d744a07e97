// Finds the voice for a new note.
import type { VoiceBank } from '../voice/bank.ts';
import { entryPoints } from '../voice/dispatch.ts';
import type { Voice } from '../voice/voice.ts';
import type { Keys } from './keys.ts';

export const STEAL_MILLISECONDS = 4;

/**
 * Returns a free voice. At the limit it first steals the quietest that is releasing, the oldest that only the pedal
 * holds, or the oldest of all. If stolen ones that still fade have taken all the room, the quietest is cut short.
 */
export function chooseVoice(bank: VoiceBank, voices: Voice[], keys: Keys, limit: number, frame: number): number {
  if (bank.busyCount < limit) return entryPoints().firstFree(bank.at);
  let spare = -1;
  let stolen = 0;
  let leastWorth = Infinity;
  let count = 0;
  for (let i = Math.min(bank.busyCount, voices.length - 1); i >= 0; i--) {
    const voice = voices[i];
    if (voice.isFree) spare = i;
    else if (voice.isFading)
      spare = spare < 0 || (!voices[spare].isFree && voice.level < voices[spare].level) ? i : spare;
    else {
      const worth = voice.isOver ? voice.level : 100 + voice.startFrame + (voice.isSustained ? 0 : 1e12);
      if (worth <= leastWorth) stolen = i;
      leastWorth = Math.min(leastWorth, worth);
      count++;
    }
  }
  if (count < limit) return spare;
  voices[stolen].renderTo(frame);
  voices[stolen].fadeOut(STEAL_MILLISECONDS);
  keys.disown(stolen);
  return spare < 0 || voices[stolen].isFree ? stolen : spare;
}

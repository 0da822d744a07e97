// Two rows of the computer's keyboard as a piano. Keys go by their place, so any layout works.
import type { Player } from '../sound/player.ts';

export const KEY_LETTERS = [...'AWSEDFTGYHUJKOLP'];
const OCTAVE_KEYS: Record<string, number> = { KeyZ: -1, KeyX: 1 };

export function listenToKeys(player: Player, lowestNote: () => number, shiftOctave: (by: number) => void): void {
  addEventListener('keydown', (event) => {
    const { code } = event;
    // macOS sends no keyup for a key that is let go while Command is down.
    if (event.metaKey) player.releaseAll('key');
    if (event.metaKey || event.ctrlKey || event.altKey || (event.target as Element).matches?.('#patch-name')) return;
    if (code === 'Escape') return player.silence();
    const index = KEY_LETTERS.findIndex((letter) => code === `Key${letter}`);
    if (index < 0 && !OCTAVE_KEYS[code]) return;
    // A focused menu would otherwise jump to the choice with this letter.
    event.preventDefault();
    if (event.repeat) return;
    if (index < 0) shiftOctave(OCTAVE_KEYS[code]);
    else player.press(`key ${code}`, lowestNote() + index);
  });
  addEventListener('keyup', ({ code }) => player.release(`key ${code}`));
}

// A short MIDI event's type and bytes as one number, which waits with it in the plugin's schedules and comes back in
// a report. So the page's listeners get what was sent, and the audio thread keeps no object for it.

export type MidiType = 'wam-midi' | 'wam-mpe';

/** The tag of an event that listeners are not told of. */
export const UNTOLD = 0;
const MOST_BYTES = 3;

/** From the lowest bit: two for the length, one for the type, and the bytes. What does not fit is `UNTOLD`. */
export function tagOf(type: MidiType, bytes: ArrayLike<number>): number {
  if (!(bytes.length >= 1 && bytes.length <= MOST_BYTES)) return UNTOLD;
  let tag = bytes.length | (type === 'wam-mpe' ? 4 : 0);
  for (let i = 0; i < bytes.length; i++) {
    if (!(bytes[i] >= 0 && bytes[i] <= 255 && Number.isInteger(bytes[i]))) return UNTOLD;
    tag |= bytes[i] << (3 + 8 * i);
  }
  return tag;
}

export const readTag = (tag: number): { type: MidiType; bytes: number[] } => ({
  type: tag & 4 ? 'wam-mpe' : 'wam-midi',
  bytes: Array.from({ length: tag & 3 }, (_, i) => (tag >> (3 + 8 * i)) & 255),
});

// Recognizes the MIDI messages that put a synth back as it was made. Each reaches the core as a System Reset.
import { Status } from '../dsp/synth/notes/events.ts';

/** General MIDI's System On is F0 7E, any device, 09, then 01 for level 1 or 03 for level 2, and F7. */
function isGeneralMidiOn(bytes: ArrayLike<number>): boolean {
  const isGeneralMidi = bytes.length === 6 && bytes[0] === Status.system && bytes[1] === 0x7e && bytes[3] === 9;
  return isGeneralMidi && (bytes[4] === 1 || bytes[4] === 3) && bytes[5] === 0xf7;
}

/** System Reset may be padded with zeros. With other bytes after it, it is a file's meta event, such as a tempo. */
export function isMidiReset(bytes: ArrayLike<number>): boolean {
  return bytes[0] === Status.reset ? bytes.length <= 3 && !bytes[1] && !bytes[2] : isGeneralMidiOn(bytes);
}

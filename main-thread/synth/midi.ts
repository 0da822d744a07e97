// Checks that some bytes are one MIDI 1.0 message. The audio thread reads it.

import { Status } from '../../worklet/dsp/synth/notes/events.ts';
import { isMidiReset } from '../../worklet/protocol/midi-reset.ts';
import { checkInteger, describe } from '../../worklet/settings/check.ts';

/** Returns its status byte and its data as one number, or nothing for a system message that is no reset. */
export function checkMidi(bytes: ArrayLike<number>): [status: number, data: number] | undefined {
  if (typeof bytes !== 'object' || typeof bytes?.length !== 'number') {
    throw new TypeError(`A MIDI message must be an array of bytes, such as event.data, but is ${describe(bytes)}.`);
  }
  const status = checkInteger("A MIDI message's first byte, its status,", bytes[0], 0x80, 0xff);
  if (status >= Status.system) return isMidiReset(bytes) ? [Status.reset, 0] : undefined;
  const kind = status & 0xf0;
  const length = kind === Status.program || kind === Status.channelPressure ? 2 : 3;
  // Some sources pad every message to three bytes.
  if (bytes.length < length || bytes.length > 3) {
    throw new RangeError(`A MIDI message of status ${status} has ${length} bytes, but this has ${bytes.length}.`);
  }
  const dataAt = (i: number) => (i < length ? checkInteger(`Byte ${i + 1} of a MIDI message`, bytes[i], 0, 127) : 0);
  return [status, 128 * dataAt(1) + dataAt(2)];
}

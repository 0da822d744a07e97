// Delay loops are large, and a context's WebAssembly memory ends at 4 GB. So a synth may ask for only so many.
import { MAX_FACTOR } from '../../worklet/dsp/limits.ts';
import { checkInteger } from '../../worklet/settings/check.ts';
import { MAX_DELAY_LOOPS, type PartSettings } from '../../worklet/settings/synth.ts';

const MAX_BYTES = 3e9;
/** A large pool has two oscillators for each note, and a few to fade to. */
const OSCILLATORS_PER_NOTE = 2.2;

/** About what `dsp/engines/delay-loop/` takes for one unison voice, whose lines hold a period of 8 Hz. */
export function loopBytes({ loop }: PartSettings, rate: number): number {
  const size = 2 ** Math.ceil(Math.log2(rate / 8 + 64));
  const lineBytes = 8 * size + (2 * rate) / loop.crossfade;
  const tableBytes = loop.shape ? 65536 : 0;
  const first = lineBytes + 4 * size + tableBytes;
  return first + (loop.legato > 0 ? first : lineBytes / 2 + tableBytes);
}

export function checkLoops(parts: PartSettings[], notes: number, isUnderFm: boolean, sampleRate: number): void {
  let bytesPerNote = 0;
  for (const [index, part] of parts.entries()) {
    const { engine, unison, oversample } = part;
    if (engine !== 'delay-loop') continue;
    const ownFactor = Number.parseInt(oversample, 10) || 1;
    const factor = isUnderFm ? MAX_FACTOR : ownFactor;
    const where = isUnderFm ? ' under FM' : oversample === 'none' ? '' : ` at ${oversample}`;
    const name = `For the delay loop${where}, maxPolyphony times unison.count`;
    checkInteger(name, notes * unison.count, 1, MAX_DELAY_LOOPS / factor);
    // A modulator is also heard by itself.
    const ownBytes = isUnderFm && index === 1 ? loopBytes(part, ownFactor * sampleRate) : 0;
    bytesPerNote += OSCILLATORS_PER_NOTE * unison.count * (loopBytes(part, factor * sampleRate) + ownBytes);
  }
  const most = Math.floor(MAX_BYTES / bytesPerNote);
  checkInteger(`For these delay loops to fit in memory at ${sampleRate} Hz, maxPolyphony`, notes, 1, most);
}

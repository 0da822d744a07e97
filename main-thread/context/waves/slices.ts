// Cuts a wave's tables into messages, each of which the audio thread can take in a small part of a block's time.
import type { UploadMessage } from '../../../worklet/protocol/messages.ts';
import { outlineOf } from '../../../worklet/protocol/outline.ts';
import type { Wavetable } from '../../../worklet/settings/wavetable.ts';

/** 256 kB. */
const SLICE_POINTS = 2 ** 16;

/** Each is answered, and only a few may await that at once. The second item is what to transfer. */
export function* slicesOf(waveId: string, table: Wavetable): Generator<[UploadMessage, Transferable[]]> {
  const levels = table.levels.slice(1);
  const outline = outlineOf(table);
  yield [{ kind: 'outline', waveId, outline }, []];
  let left = outline.levels.reduce((sum, { length }) => sum + length, 0);
  for (let level = 0, at = 0; left > 0; ) {
    const slice = new Float32Array(Math.min(left, SLICE_POINTS));
    for (let filled = 0; filled < slice.length; ) {
      const piece = levels[level].points.subarray(at, at + slice.length - filled);
      slice.set(piece, filled);
      filled += piece.length;
      at += piece.length;
      if (at === levels[level].points.length) [level, at] = [level + 1, 0];
    }
    left -= slice.length;
    yield [{ kind: 'slice', waveId, slice }, [slice.buffer]];
  }
}

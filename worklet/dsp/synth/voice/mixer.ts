// Takes the voices' waves through the filter and their envelopes into one mix. With a filter, voices wait here until
// they fill its lanes. Portable.
import { VOICE_GAIN } from '../../core/limits.ts';
import { loops } from '../../simd/index.ts';
import { LANES, WAVE_STRIDE } from '../../simd/layout.ts';
import { get, getInt, type int, isSet, least, set, setInt } from '../../simd/portable.ts';
import { advance, Envelope } from './envelope.ts';
import { runFilter } from './filter.ts';
import { Bank, envelopeOf, waitingSlot } from './records.ts';
import { LANE_WAVES, MIX } from './scratch.ts';

/** The lane in which the next voice writes its wave. */
export function nextLane(bank: int): int {
  return getInt(bank + Bank.waitingCount) * getInt(bank + Bank.sides);
}

/** Takes the frames that a voice has written. Call `flush` before any other frames are written. */
export function admit(bank: int, voice: int, from: int, to: int): void {
  setInt(waitingSlot(bank, getInt(bank + Bank.waitingCount)), voice);
  setInt(bank + Bank.waitingCount, getInt(bank + Bank.waitingCount) + 1);
  if (!isSet(bank + Bank.hasFilter) || nextLane(bank) === LANES) flush(bank, from, to);
}

export function flush(bank: int, from: int, to: int): void {
  const count = getInt(bank + Bank.waitingCount);
  const sides = getInt(bank + Bank.sides);
  if (count > 0 && isSet(bank + Bank.hasFilter)) runFilter(bank, from, to);
  for (let i = 0; i < count; i++) {
    const envelope = envelopeOf(getInt(waitingSlot(bank, i)), 0);
    for (let frame = from, frames = 0; frame < to; frame += frames) {
      frames = least(to - frame, getInt(envelope + Envelope.framesLeft));
      set(0, VOICE_GAIN * (get(envelope + Envelope.level) + get(envelope + Envelope.slope)));
      set(1, VOICE_GAIN * get(envelope + Envelope.slope));
      for (let side = 0; side < sides; side++) {
        loops.addScaled(
          MIX + side * WAVE_STRIDE + frame,
          LANE_WAVES + (i * sides + side) * WAVE_STRIDE + frame - from,
          frames,
        );
      }
      advance(envelope, frames);
    }
  }
  setInt(bank + Bank.waitingCount, 0);
}

// Takes the voices' waves through the filter and their envelopes into one mix. With a filter, voices wait here until
// they fill its lanes. Portable.
import { VOICE_GAIN } from '../../core/limits.ts';
import { LANES, WAVE_STRIDE } from '../../simd/layout.ts';
import { get, getInt, type int, isSet, least, set, setInt } from '../../simd/portable.ts';
import { addTimesSignal } from '../../simd/signal.ts';
import { advance, Envelope } from './envelope.ts';
import { runFilter } from './filter.ts';
import { aimOf, Bank, envelopeOf, Target, waitingSlot } from './records.ts';
import { LANE_WAVES, MIX } from './scratch.ts';

/** The lane in which the next voice writes its wave. */
export function nextLane(bank: int): int {
  return getInt(bank + Bank.waitingCount) * getInt(bank + Bank.sides);
}

/** Takes the frames that a voice has written. Call `flush` before any other frames are written. */
export function admit(bank: int, voice: int, from: int, to: int): void {
  setInt(waitingSlot(bank, getInt(bank + Bank.waitingCount)), voice);
  setInt(bank + Bank.waitingCount, getInt(bank + Bank.waitingCount) + 1);
  if (!isSet(bank + Bank.stageCount) || nextLane(bank) === LANES) flush(bank, from, to);
}

export function flush(bank: int, from: int, to: int): void {
  const count = getInt(bank + Bank.waitingCount);
  const sides = getInt(bank + Bank.sides);
  if (count > 0 && isSet(bank + Bank.stageCount)) runFilter(bank, from, to);
  for (let i = 0; i < count; i++) {
    const voice = getInt(waitingSlot(bank, i));
    const envelope = envelopeOf(voice, 0);
    if (!isSet(bank + Bank.stageCount)) advance(envelopeOf(voice, 1), to - from);
    for (let frame = from, frames = 0; frame < to; frame += frames) {
      frames = least(to - frame, getInt(envelope + Envelope.framesLeft));
      for (let side = 0; side < getInt(bank + Bank.outputs); side++) {
        const lane = LANE_WAVES + (i * sides + least(side, sides - 1)) * WAVE_STRIDE;
        set(0, VOICE_GAIN * (get(envelope + Envelope.level) + get(envelope + Envelope.slope)));
        set(1, VOICE_GAIN * get(envelope + Envelope.slope));
        addTimesSignal(
          MIX + side * WAVE_STRIDE + frame,
          lane + frame - from,
          aimOf(voice, Target.gain + side),
          frame,
          frames,
        );
      }
      advance(envelope, frames);
    }
  }
  setInt(bank + Bank.waitingCount, 0);
}

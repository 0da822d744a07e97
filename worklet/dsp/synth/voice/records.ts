// The records of a synth and of its voices. Portable.
import { OSCILLATOR_SIZE } from '../../engines/blit/records.ts';
import { TRACK_SIZE } from '../../engines/blit/track.ts';
import { LANES, STAGE_SIZE } from '../../simd/layout.ts';
import { getInt, type int } from '../../simd/portable.ts';
import { Signal } from '../../simd/signal.ts';
import { Envelope, Shape } from './envelope.ts';

export const MAX_VOICES = 512;

/** What the voices share. After these fields come the filter's stage, two shapes, the controls and the voices' places. */
export const enum Bank {
  sampleRate,
  sides,
  /** What the default engine plays, or 0 if the script plays the voices. */
  form,
  hasFilter,
  octaves,
  keyTracking,
  /** The voices from this index on are free. */
  busyCount,
  /** How many voices wait for the filter. */
  waitingCount,
  size,
}

/** Each has a signal, and each before `cutoff` a track. */
export const enum Control {
  unit,
  detune,
  /** What a note's pitch is multiplied by: for its wave, and for its sync master, which is 0 without sync. */
  wave,
  master,
  duty,
  phase,
  cutoff,
  leak,
  count,
}

const SHAPES = Bank.size + STAGE_SIZE;
const SIGNALS = SHAPES + 2 * Shape.size;
const TRACKS = SIGNALS + Control.count * Signal.size;
const WAITING = TRACKS + Control.cutoff * TRACK_SIZE;
export const BANK_SIZE = WAITING + LANES + MAX_VOICES;

export function stageOf(bank: int): int {
  return bank + Bank.size;
}

/** The level's envelope has the first, and the filter's the second. */
export function shapeOf(bank: int, index: int): int {
  return bank + SHAPES + index * Shape.size;
}

export function signalOf(bank: int, control: int): int {
  return bank + SIGNALS + control * Signal.size;
}

export function trackOf(bank: int, control: int): int {
  return bank + TRACKS + control * TRACK_SIZE;
}

/** These two give the place that holds a voice's place. */
export function waitingSlot(bank: int, index: int): int {
  return bank + WAITING + index;
}

export function voiceSlot(bank: int, index: int): int {
  return bank + WAITING + LANES + index;
}

export function voiceOf(bank: int, index: int): int {
  return getInt(voiceSlot(bank, index));
}

/** After these fields come two envelopes and the oscillator. A record of zeros is a free voice. */
export const enum Voice {
  /** The note that was asked for, its bend, and the semitones that a glide has yet to go in so many frames. */
  note,
  bend,
  slide,
  slideFrames,
  /** The bend that holds until this frame of the chunk. */
  earlierBend,
  bendFrame,
  /** The frame of the chunk up to which it has been rendered. */
  cursor,
  hasSounded,
  /** The step of `note` plus `bend`, which the script renews. */
  step,
  index,
  /** The filter's cutoff in its last frame, or 0 before the first, the key there, and two integrators for each side. */
  cutoff,
  key,
  sums,
  size = 16,
}

export const VOICE_SIZE = Voice.size + 2 * Envelope.size + OSCILLATOR_SIZE;

export function envelopeOf(voice: int, index: int): int {
  return voice + Voice.size + index * Envelope.size;
}

export function oscillatorOf(voice: int): int {
  return envelopeOf(voice, 2);
}

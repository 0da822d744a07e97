// The records of the default engine's oscillator. Portable.
import { MAX_UNISON } from '../../core/limits.ts';
import { get, getInt, type int } from '../../simd/portable.ts';
import { TRACK_SIZE } from './track.ts';

/** What any number of oscillators play: a wave, its tables and its unison. `Waveform` fills it. */
export const enum Form {
  /** As in `Wave`. A wave without trains is a sine, unless it has `levels`. */
  order,
  trainCount,
  levels,
  /** The wave's gain in this amplitude mode. */
  gain,
  keepsDc,
  /** The kernel's rows, half its width, and the frames of their past, and of their future, that tracks must keep for it. */
  rows,
  lead,
  historyFrames,
  isRunning,
  /** Whether it has an equalizer or a running integrator. */
  isFiltered,
  voiceCount,
  sides,
  sampleRate,
  /** As in the settings. */
  masterJoins,
  /** Goes up when the wave, its tables or the count of voices change. Never 0. */
  version,
  size,
}

export const enum Train {
  offset,
  dutyShare,
  weight,
  size,
}

/** As in `Placement`. */
export const enum Place {
  ratio,
  startCycles,
  left,
  right,
  size,
}

export const FORM_SIZE = Form.size + 2 * Train.size + MAX_UNISON * Place.size;

export function trainOf(form: int, index: int): int {
  return form + Form.size + index * Train.size;
}

export function placeOfVoice(form: int, index: int): int {
  return trainOf(form, 2) + index * Place.size;
}

export const enum Oscillator {
  form,
  /** Tracks that its owner follows for it, and may share with others. The last is 0 when there is none. */
  duty,
  phase,
  syncInput,
  /** A signal, in Hz. */
  leak,
  /** The form's version when it was last settled, or 0. */
  version,
  /** Whether a restart may fall in these frames or their past. */
  isSynced,
  /** Voices from this index on begin at their start phase. */
  firstNewVoice,
  /** Whether the script's filters have work left, even without a leak. */
  isFiltering,
  /** How far the first frame lies after the true start, from 0 to 1 frame. */
  startOffsetFrames,
  size,
}

/** The filters on one side. */
export const enum Channel {
  /** Sync's DC: what is taken off, and its closed form for the params as they stand. */
  dc,
  exactDc,
  stillFrames,
  /** The rate that the sync input allows, from its last two crossings. */
  inputRate,
  sinceCrossing,
  leak,
  integrator,
  equalizerInput,
  equalizerOutput,
  /** Whether the integrator and the equalizer have yet to take in the wave's past. */
  isFresh,
  size,
}

/** One voice of the unison stack. It begins with a `Choice`, whose speed is -1 at first. */
export const enum Member {
  heldFrames = 3,
  /** Its phase, without the `phase` param, and its sync master's, at the oldest frame that the next chunk can draw. */
  phaseCycles,
  masterCycles,
  size,
}

const CHANNELS = Oscillator.size + 2 * TRACK_SIZE;
export const OSCILLATOR_SIZE = CHANNELS + 2 * Channel.size + MAX_UNISON * Member.size;

export function formOf(oscillator: int): int {
  return getInt(oscillator + Oscillator.form);
}

export function stepOf(oscillator: int): int {
  return oscillator + Oscillator.size;
}

export function masterOf(oscillator: int): int {
  return stepOf(oscillator) + TRACK_SIZE;
}

export function channelOf(oscillator: int, side: int): int {
  return oscillator + CHANNELS + side * Channel.size;
}

export function memberOf(oscillator: int, index: int): int {
  return channelOf(oscillator, 2) + index * Member.size;
}

export function ratioOf(oscillator: int, index: int): number {
  return get(placeOfVoice(formOf(oscillator), index) + Place.ratio);
}

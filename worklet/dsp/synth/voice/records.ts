// The records of a synth and of its voices. Portable.
import { TRACK_SIZE } from '../../engines/blit/track.ts';
import { Track } from '../../engines/blit/track-record.ts';
import { LANES, STAGE_SIZE } from '../../simd/layout.ts';
import { getInt, type int } from '../../simd/portable.ts';
import { Signal } from '../../simd/signal.ts';
import { Envelope, Shape } from './envelope.ts';

const MAX_VOICES = 512;
export const MAX_STAGES = 4;
export const PINK_POLES = 5;
const MAX_ROUTES = 16;
/** The oscillator, the second oscillator and the sub. */
export const LAYERS = 3;

/** What the voices share. The functions below find what follows these fields. */
export const enum Bank {
  sampleRate,
  /** The sides of each voice, and those of the mix. */
  sides,
  outputs,
  /** The length of this chunk, and of a change of setting. */
  frames,
  easeFrames,
  /** Whether a jump at the start of this chunk's params comes from a setting. */
  wasSet,
  /** Whether an oscillator is oversampled, and so takes the detune in cents. */
  keepsCents,
  /** The filter's stages, and whether they change in this chunk. */
  stageCount,
  stagesMove,
  octaves,
  keyTracking,
  /** If it is not negative, the envelope to this power moves the cutoff evenly in Hz, as in Tone. */
  exponent,
  isPink,
  /** How pink the noise is before this chunk, and what each frame adds to that. */
  pink,
  pinkSlope,
  routeCount,
  /** A bit for each target and each source that a route has. */
  targets,
  sources,
  /** The most frames for which one parabola may stand for the modulation. */
  segmentFrames,
  /** The voices from this index on are free. */
  busyCount,
  /** How many voices wait for the filter. */
  waitingCount,
  size,
}

/** Each has a signal, and each before `master` a track. */
export const enum Control {
  unit,
  half,
  detune,
  /** What a note's pitch is multiplied by: for its wave, and for its sync master, which is 0 without sync. */
  wave,
  duty,
  master,
  cutoff,
  leak,
  count,
}

/** For each control: what its next frame would be without a jump, and what is still being added to it. */
export const enum Easing {
  hasPast,
  expected,
  offset,
  framesLeft,
  size,
}

/** As in `ROUTE_SOURCES`. */
export const enum Source {
  lfo1,
  lfo2,
  envelope,
  filterEnvelope,
  velocity,
  random,
  key,
  wheel,
  pressure,
  timbre,
  one,
  count,
}

/** As in `ROUTE_TARGETS`, and then three that only options move. */
export const enum Target {
  cutoff,
  gain,
  pan,
  pitch,
  pitch2,
  fmIndex,
  hardSyncRatio,
  duty,
  duty2,
  level,
  level2,
  noise,
  subLevel,
  subPitch,
  hardSyncRatio2,
  count,
}

export const enum Route {
  from,
  via,
  to,
  amount,
  size,
}

export const enum Lfo {
  /** As in `LFO_TYPES`, or -1 when there is none. */
  shape,
  step,
  delayFrames,
  retriggers,
  /** Where a free one is at the start of the chunk. */
  cycles,
  size,
}

/** It begins with a signal for its leak. */
export const enum Layer {
  /** The player that it has, and the one that is fading out. Either may be 0. */
  player = 2,
  outgoing,
  isSynced,
  size,
}

/** One way to play a layer. After these fields come a track for its phase, and the place of each voice's oscillator. */
export const enum Player {
  /** What the default engine plays, or 0 if the script plays the voices. */
  form,
  sides,
  /** Before this chunk, and what each frame adds. */
  gain,
  slope,
  size,
}

export const PLAYER_SIZE = Player.size + Track.size + MAX_VOICES;

export function oscillatorSlot(player: int, index: int): int {
  return player + Player.size + Track.size + index;
}

const SHAPES = Bank.size + MAX_STAGES * STAGE_SIZE;
const SIGNALS = SHAPES + 2 * Shape.size;
const EASINGS = SIGNALS + Control.count * Signal.size;
const BASES = EASINGS + Control.count * Easing.size;
const LFOS = BASES + Target.count;
const LAYER_RECORDS = LFOS + 2 * Lfo.size;
const ROUTES = LAYER_RECORDS + LAYERS * Layer.size;
const POLES = ROUTES + MAX_ROUTES * Route.size;
const TRACKS = POLES + 2 * PINK_POLES;
const WAITING = TRACKS + Control.master * TRACK_SIZE;
export const BANK_SIZE = WAITING + LANES + MAX_VOICES;

export function stageOf(bank: int, index: int): int {
  return bank + Bank.size + index * STAGE_SIZE;
}

/** The level's envelope has the first, and the filter's the second. */
export function shapeOf(bank: int, index: int): int {
  return bank + SHAPES + index * Shape.size;
}

export function signalOf(bank: int, control: int): int {
  return bank + SIGNALS + control * Signal.size;
}

export function easingOf(bank: int, control: int): int {
  return bank + EASINGS + control * Easing.size;
}

/** A target's value before the routes add to it. */
export function baseOf(bank: int, target: int): int {
  return bank + BASES + target;
}

export function lfoOf(bank: int, index: int): int {
  return bank + LFOS + index * Lfo.size;
}

export function layerOf(bank: int, index: int): int {
  return bank + LAYER_RECORDS + index * Layer.size;
}

export function routeOf(bank: int, index: int): int {
  return bank + ROUTES + index * Route.size;
}

/** What one of pink noise's low-pass filters keeps in a frame, and then its input's gain. */
export function poleOf(bank: int, index: int): int {
  return bank + POLES + 2 * index;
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

/** The functions below find what follows these fields. A record of zeros is a free voice. */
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
  /** The step of `note` plus `bend`, which the script renews. */
  step,
  index,
  /** From the true start to the next frame. */
  ageFrames,
  /** The state of its noise. */
  seed,
  /** The fields from here on are zero when a note starts. */
  hasSounded,
  /** A bit for each of the layers' two players, set while that one keeps playing it. */
  players,
  /** Whether it has had sync, and whether it has had a sync ratio or a duty of its own. */
  hasSync,
  hasOwnSync,
  hasOwnDuty,
  /** Whether a source or a setting has jumped. Its targets then take the frames below to follow. */
  hasJumped,
  easeFrames,
  /** A bit for each target that is following, and for each whose signal has frames. */
  easing,
  moving,
  /** The filter's cutoff in its last frame, or 0 before the first, and the key there. */
  cutoff,
  key,
  size,
}

/** It begins with the signal that the voice plays by. */
export const enum Aim {
  /** The last value, in the unit of a route and in that of the signal. */
  sum = 2,
  mapped,
  /** What was added to the sum when it jumped, to keep it where it was. */
  offset,
  size,
}

export const enum OwnLfo {
  cycles,
  seed,
  /** Frames since its delay ended, negative before that. */
  ageFrames,
  size,
}

export const enum OwnTrack {
  /** The note's step, and that times the sync ratio. */
  pitch,
  synced,
  duty,
  duty2,
  count,
}

const PINK_SUMS = Voice.size + 4 * MAX_STAGES;
/** What lies before this is cleared for each note. */
export const SOURCES = PINK_SUMS + PINK_POLES;
const OWN_LFOS = SOURCES + Source.count;
const AIMS = OWN_LFOS + 2 * OwnLfo.size;
const ENVELOPES = AIMS + Target.count * Aim.size;
const OWN_TRACKS = ENVELOPES + 2 * Envelope.size;
export const VOICE_SIZE = OWN_TRACKS + OwnTrack.count * TRACK_SIZE;

/** Two integrators. */
export function sumsOf(voice: int, stage: int, side: int): int {
  return voice + Voice.size + 4 * stage + 2 * side;
}

export function pinkSumOf(voice: int, index: int): int {
  return voice + PINK_SUMS + index;
}

export function sourceOf(voice: int, source: int): int {
  return voice + SOURCES + source;
}

export function ownLfoOf(voice: int, index: int): int {
  return voice + OWN_LFOS + index * OwnLfo.size;
}

export function aimOf(voice: int, target: int): int {
  return voice + AIMS + target * Aim.size;
}

export function envelopeOf(voice: int, index: int): int {
  return voice + ENVELOPES + index * Envelope.size;
}

export function ownTrackOf(voice: int, index: int): int {
  return voice + OWN_TRACKS + index * TRACK_SIZE;
}

// Starts and stops travel as events on one extra AudioParam, because those are never late and messages can be.
//
// A value of size 1 or more starts a note. Its fraction is how far the first frame lies after the true start. Its whole
// part names the type and counts the side params, so that a note cannot begin with the wrong sound while news of those
// is on its way. Its sign means nothing, and lets a note follow an equal one with no gap.
import { WAVE_TYPES, type WaveType } from '../settings/waves.ts';

export const GATE = 'gate';
export const GATE_CLOSED = 0;
/** The processor finishes for good. */
export const GATE_ENDED = 0.5;
/** No value's size reaches this. */
export const GATE_LIMIT = 64;

/** The largest fraction that a float32 below the limit cannot round up to 1. */
const MAX_OFFSET = 1 - 2 ** -18;

export const openGate = (type: WaveType, sideParams: number, offsetFrames: number): number =>
  1 + WAVE_TYPES.indexOf(type) + WAVE_TYPES.length * sideParams + Math.max(0, Math.min(MAX_OFFSET, offsetFrames));

/** These two read the whole part of an open gate's size. */
export const typeOfGate = (whole: number): WaveType => WAVE_TYPES[(whole - 1) % WAVE_TYPES.length];
export const sideParamsOfGate = (whole: number): number => Math.floor((whole - 1) / WAVE_TYPES.length);

/** A time in frames. Like browsers, it forgives the rounding in a time such as 0.1 + 0.2. */
export const inFrames = (seconds: number, sampleRate: number): number => Math.round(seconds * sampleRate * 1024) / 1024;

/** The first frame at or after a time. */
export const frameAt = (seconds: number, sampleRate: number): number => Math.ceil(inFrames(seconds, sampleRate));

/**
 * The first frame of a note. A param event at the same time is not forgiven its rounding, and the note must not begin
 * before its pitch does. That costs a wave nothing, as it starts at zero, but would cost a train its first impulse.
 */
export const startFrameAt = (seconds: number, sampleRate: number, type: WaveType): number =>
  type.endsWith('impulse') ? frameAt(seconds, sampleRate) : Math.ceil(seconds * sampleRate);

/** A time for a param event that lands on `frame`, whether the browser rounds up or to the nearest. */
export const eventTime = (frame: number, sampleRate: number): number => Math.max(0, frame - 0.25) / sampleRate;

// The default engine's scratch space, which all oscillators share, as only one draws at a time. Portable.
import { CHUNK_FRAMES, REACH } from '../../core/limits.ts';
import { ENGINE_SCRATCH, MAX_HISTORY, TRACK_SPAN, WAVE_MARGIN } from '../../simd/layout.ts';

/** The frames of the step and of the sync master's, while those are an oscillator's own, each followed by their sums. */
export const STEPS = ENGINE_SCRATCH + MAX_HISTORY;
export const MASTER_STEPS = STEPS + 2 * TRACK_SPAN;
/** A wave for one voice of a stereo stack. */
export const SOLO = 2 * (ENGINE_SCRATCH + 4 * TRACK_SPAN) + WAVE_MARGIN;
export const CROSSING = (SOLO + CHUNK_FRAMES + WAVE_MARGIN) / 2;
export const POINTS = CROSSING + 16;
export const PEN = POINTS + 2 * REACH;
export const RESTARTS = PEN + 16;

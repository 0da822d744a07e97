// The synth's scratch space, which all synths share, as only one renders at a time. Portable.
import { KNOTS, LANES, MAX_HISTORY, SYNTH_SCRATCH, TRACK_SPAN, WAVE_MARGIN, WAVE_STRIDE } from '../../simd/layout.ts';

/** A signal for the step of the note in hand, and the frames of that and of whether sync is on. */
export const NOTE_STEP = SYNTH_SCRATCH;
export const NOTE_STEPS = NOTE_STEP + 2 + MAX_HISTORY;
export const SYNCED_FRAMES = NOTE_STEPS + TRACK_SPAN;
/** At each knot: the octaves by which each lane moves the cutoff, and then that cutoff. */
export const OCTAVES = SYNCED_FRAMES + TRACK_SPAN;
export const CUTOFFS = OCTAVES + LANES * KNOTS;
export const STATES = CUTOFFS + LANES * KNOTS;
/** A wave for each lane, and one for each side of the mix. */
export const LANE_WAVES = 2 * (STATES + 2 * LANES) + WAVE_MARGIN;
export const MIX = LANE_WAVES + LANES * WAVE_STRIDE;

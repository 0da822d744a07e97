// The map of the memory, and the numbers that the vector loops and their plain twins agree on. Portable.
import { CHUNK_FRAMES, MAX_TAPS } from '../core/limits.ts';

/** Rows in an edge's table, between which it is joined by straight lines. The error is below -130 dB. */
export const ROWS = 512;
/** Doubles for each edge in a list: its time in frames, its size on each side, and which of the tables it takes. */
export const EDGE_SIZE = 4;

/** Signals that are filtered at once. */
export const LANES = 8;
/** The fewest frames from one value of a filter's cutoff to the next. Its coefficients glide between them. */
export const KNOT_FRAMES = 16;
/** Doubles for each lane's cutoffs: where the last call left off, and then one at the end of each knot's frames. */
export const KNOTS = 10;
/**
 * Doubles for each stage of the filter: a first and a last damping; likewise the shares of its input, band-pass and
 * low-pass signals in its output; what a frame keeps of its ringing; and a factor on the warped cutoff.
 */
export const STAGE_SIZE = 10;

/**
 * Fractions go to a loop, and come back from it, in the first 8 doubles of the memory. The doubles after those belong to
 * the loops: 132 that are zero between calls, and 870 for eight stages of the filter.
 */
export const CHANGES = 8;
export const WORKSPACE = CHANGES + 132;

/** The most frames of a control's past that a kernel needs. */
export const MAX_HISTORY = MAX_TAPS + 24;
/** The most frames of its future. */
export const MAX_FUTURE = MAX_TAPS / 2 + 16;
/** Doubles for a control's chunk, between its past and its future. */
export const TRACK_SPAN = MAX_HISTORY + CHUNK_FRAMES + MAX_FUTURE + 4;
/** What a loop may write beyond a wave's ends, and the floats from one wave of a group to the next. */
export const WAVE_MARGIN = MAX_TAPS + 8;
export const WAVE_STRIDE = WAVE_MARGIN + CHUNK_FRAMES;

/** Goes up whenever the tables' copies are thrown away. */
export const TABLE_EPOCH = WORKSPACE + 870;
/** A control that holds still is a multiple of the first, and its running sum a multiple of the second. */
export const ONES = TABLE_EPOCH + 2 + MAX_HISTORY;
export const FRAME_NUMBERS = ONES + TRACK_SPAN;

/** The rest of the map, in doubles. Each of the first two is laid out by a `scratch.ts` in its own folder. */
export const ENGINE_SCRATCH = 2048;
export const SYNTH_SCRATCH = 8192;
export const SCRIPT_SCRATCH = 32768;
export const EDGES = 49152;
export const TABLES = 327680;
export const RECORDS = 1048576;

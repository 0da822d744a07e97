// The sizes and bounds that all of the core agrees on.

/** A block is rendered in chunks of at most this many frames, so that buffers have a fixed size. */
export const CHUNK_FRAMES = 128;

/** The most by which an oscillator raises its rate. */
export const MAX_FACTOR = 4;

/** The most frames, at any rate, that are read or drawn on either side of a chunk. */
export const MAX_REACH = 704;

/** The most frames in a chunk at a raised rate, with those on both sides. */
export const MAX_SPAN = MAX_FACTOR * CHUNK_FRAMES + 2 * MAX_REACH;

export const MAX_TAPS = 128;

export const MAX_UNISON = 32;

/** A step this large is Nyquist's, which can round to just below 0.5. */
export const NYQUIST = 0.4999999999;

/** The synth's headroom: four voices at full velocity reach full scale. */
export const VOICE_GAIN = 0.25;

/** The time over which a sounding note takes up a changed setting. */
export const EASE_SECONDS = 0.02;

/** The Web Audio specification's nominal range for detune: 1200 log2 of the largest float. */
export const MAX_CENTS = 153600;

/** Each of a custom wave's tables has this many times the partials of the one before. */
export const LEVEL_RATIO = 1.09;
/** The same for a wave of several cycles, whose tables would otherwise take three times the memory. */
export const WIDE_LEVEL_RATIO = 1.29;

/** The steps from 0 to the sample rate in which an engine's response is tabulated. */
export const RESPONSE_POINTS = 256;

/** The most params that a node hands to the core. */
export const MAX_PARAMS = 8;

/** Bounds a synth's work. More events than this in one chunk run over into the next. */
export const MAX_EVENTS = 2048;

/** A pool's notes, times its unison count and its oversampling. Only a `maxPolyphony` that asks for more gets more. */
export const MAX_POOL_VOICES = 1024;

/** The range of a voice's filter, in cycles for each frame. */
export const LOWEST_CUTOFF = 1e-4;
export const HIGHEST_CUTOFF = 0.49;

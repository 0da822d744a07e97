// The sizes and bounds that all of the DSP agrees on. Portable: see `simd/portable.ts`.

/** Engines work through a block in pieces of at most this many frames, so their buffers have a fixed size. */
export const CHUNK_FRAMES = 128;

export const MAX_TAPS = 128;

export const MAX_UNISON = 32;

/** A step this large is Nyquist's, which can round to just below 0.5. */
export const NYQUIST = 0.4999999999;

/** Beyond this a float32 phase has no fraction left. */
export const MAX_CYCLES = 16777216;

export const LEVEL_RATIO = 1.09;

/** The synth's headroom: four voices at full velocity reach full scale. */
export const VOICE_GAIN = 0.25;

/** The time over which a sounding note takes up a changed setting. */
export const EASE_SECONDS = 0.02;

/** Frames that a fit reads on each side of its interval. */
export const REACH = 8;

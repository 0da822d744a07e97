// The events that play a synth. Each is four numbers: its time in frames, its kind, a note and a value.

export const EVENT_SIZE = 4;

/** The value is the velocity. */
export const NOTE_ON = 0;
/** The value is the frames that it may wait for a note that has yet to start. */
export const NOTE_OFF = 1;
/** The value is semitones. */
export const BEND = 2;
/** The value is 1 for down and 0 for up. */
export const PEDAL = 3;
export const ALL_NOTES_OFF = 4;
/** A note-off that found no key, and tries again after its frame's note-ons. */
export const LATE_OFF = 5;

/** For each kind, its place within a frame. Kinds of one rank keep the order in which they came. */
export const RANKS = Int8Array.of(1, 0, 2, 0, 1, 2);

export const LOWEST_NOTE = -128;
export const HIGHEST_NOTE = 255;

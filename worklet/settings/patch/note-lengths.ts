// The lengths that an LFO's cycle can have in time with the music. A beat is a quarter note.

/** Each is so many bars and so many beats. Patches store these names, and links their places. */
const LENGTHS = {
  off: [0, 0],
  '8 bars': [8, 0],
  '4 bars': [4, 0],
  '2 bars': [2, 0],
  '1 bar': [1, 0],
  '1/2 dotted': [0, 3],
  '1/2': [0, 2],
  '1/2 triplet': [0, 4 / 3],
  '1/4 dotted': [0, 1.5],
  '1/4': [0, 1],
  '1/4 triplet': [0, 2 / 3],
  '1/8 dotted': [0, 0.75],
  '1/8': [0, 0.5],
  '1/8 triplet': [0, 1 / 3],
  '1/16 dotted': [0, 0.375],
  '1/16': [0, 0.25],
  '1/16 triplet': [0, 1 / 6],
  '1/32': [0, 0.125],
};
const BY_PLACE = Object.values(LENGTHS);

export const LENGTH_NAMES = Object.keys(LENGTHS) as (keyof typeof LENGTHS)[];
/** Until a host gives its time signature. */
export const COMMON_BAR_BEATS = 4;

/** 0 for `off`. */
export const beatsOf = (place: number, barBeats: number): number => BY_PLACE[place][0] * barBeats + BY_PLACE[place][1];

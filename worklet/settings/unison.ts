// A stack of detuned voices.

export interface Unison {
  /** Voices, 1 to 32. */
  count: number;
  /** Cents from the lowest voice to the highest, up to 2400. */
  spread: number;
  /** Stereo width, 0 to 1. At 0 the output is mono. */
  width: number;
  /** For the Tone classes: each voice starts an equal share of a cycle after the one before, as in Tone's fat oscillator. */
  isEven?: boolean;
}

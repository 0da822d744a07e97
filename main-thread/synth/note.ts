import { BEND, NOTE_OFF, PRESSURE, TIMBRE } from '../../worklet/dsp/synth/notes/events.ts';
import { checkNumber } from '../../worklet/settings/check.ts';

/** One note of a synth. Each `when` defaults to now, and a time before the note's start counts as that start. */
export interface SynthNote {
  /** Releases it. */
  off(when?: number): void;
  /** Moves it to this many semitones from its pitch. */
  bend(semitones: number, when?: number): void;
  /** These two set its sources of modulation, from 0 to 1. */
  pressure(value: number, when?: number): void;
  timbre(value: number, when?: number): void;
}

export const checkSemitones = (semitones: number): number => checkNumber('semitones', semitones, -128, 128);

export const createNote = (send: (kind: number, value: number, when?: number) => void): SynthNote => ({
  off: (when) => send(NOTE_OFF, 0, when),
  bend: (semitones, when) => send(BEND, checkSemitones(semitones), when),
  pressure: (value, when) => send(PRESSURE, checkNumber('pressure', value, 0, 1), when),
  timbre: (value, when) => send(TIMBRE, checkNumber('timbre', value, 0, 1), when),
});

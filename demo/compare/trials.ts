// The patches that are compared. All are pulse waves, since that is the one shape that Tone's pulse can play.

export const SAMPLE_RATE = 48000;

/** A patch as its two control signals over time. Every oscillator is given exactly these. */
export interface Gesture {
  seconds: number;
  hz(time: number): number;
  /** Absent for a plain square. */
  duty?(time: number): number;
}

export interface Trial {
  summary: string;
  heard: Gesture;
  /** An alias level is defined only for a periodic tone, so it is measured on one moment of the patch, held. */
  held: Gesture;
  heldHz: number;
  heldSummary: string;
}

const [HEARD_SECONDS, HELD_SECONDS] = [2.5, 1.6];
const [SWEEP_HZ, PWM_HZ, FM_HZ] = [2637.02, 1318.51, 739.99];
/** The tune that FM plays, in semitones from its held pitch. */
const TUNE = [-5, 0, 3, 7, 5, 10, 12, 12];
const sine = (hz: number, time: number) => Math.sin(2 * Math.PI * hz * time);
const fm = (hz: number, time: number) => hz * (1 + 1.5 * sine(hz, time));
const tune = (time: number) => FM_HZ * 2 ** (TUNE[Math.floor((TUNE.length * time) / HEARD_SECONDS)] / 12);

export const TRIALS: Record<string, Trial> = {
  FM: {
    summary: 'A square plays a tune, modulated through zero by a sine at its own pitch.',
    heard: { seconds: HEARD_SECONDS, hz: (time) => fm(tune(time), time) },
    held: { seconds: HELD_SECONDS, hz: (time) => fm(FM_HZ, time) },
    heldHz: FM_HZ,
    heldSummary: 'that tone held at F♯5',
  },
  PWM: {
    summary: 'A pulse at E6 swings between 10% and 90% duty.',
    heard: { seconds: HEARD_SECONDS, hz: () => PWM_HZ, duty: (time) => 0.5 + 0.4 * sine(0.8, time) },
    held: { seconds: HELD_SECONDS, hz: () => PWM_HZ, duty: () => 0.3 },
    heldHz: PWM_HZ,
    heldSummary: 'the pulse held at 30% duty',
  },
  Sweep: {
    summary: 'A square wave rises from 220 Hz to 7 kHz.',
    heard: { seconds: HEARD_SECONDS, hz: (time) => 220 * 32 ** (time / HEARD_SECONDS) },
    held: { seconds: HELD_SECONDS, hz: () => SWEEP_HZ },
    heldHz: SWEEP_HZ,
    heldSummary: 'the square held at E7',
  },
};

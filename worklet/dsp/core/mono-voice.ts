// An algorithm that plays one voice. The unison stage makes an engine of it.
import { CHUNK_FRAMES } from './limits.ts';
import { WAVES, type Wave } from './waves.ts';

/** What a voice is to play. Its arrays are indexed by the frame in the chunk. */
export class Drive {
  wave: Wave = WAVES.sine;
  /** Cycles from each frame to the next, with any change of the `phase` param in them. */
  readonly steps = new Float64Array(CHUNK_FRAMES);
  readonly duties = new Float64Array(CHUNK_FRAMES);
  leakHz = 0.5;
  /** For `begin`: the phase at the first frame, and the frames since the note started. */
  phaseCycles = 0.5;
  ageFrames = 0.5;
  /** What a string has lost since its pluck, as in `Excitation`. `begin` reads them, and `render` updates them. */
  nepers = 0.5;
  dullness = 0.5;
}

export interface MonoVoice {
  /** The voice is silent while its step is smaller than this. */
  readonly lowestStep: number;
  /** What is left of a wave that dies away. At 0 the voice is not rendered until it begins again. */
  readonly level: number;
  /** Takes up the wave at `frame`, and returns how many frames before that it has placed itself, to run up. */
  begin(drive: Drive, frame: number): number;
  /** Writes the wave, from -1 to 1 and without DC. It returns `to`, or an earlier frame at which it must begin again. */
  render(drive: Drive, samples: Float64Array, from: number, to: number): number;
}

const steady = new Drive();
const discarded = new Float64Array(CHUNK_FRAMES);

/** Plays the run-up that `begin` asked for, with the step and duty of `frame`, into nothing. */
export function runUp(
  voice: { render(drive: Drive, samples: Float64Array, from: number, to: number): unknown },
  drive: Drive,
  frame: number,
  frames: number,
): void {
  steady.wave = drive.wave;
  steady.leakHz = drive.leakHz;
  for (let i = 0; i < frames && i < CHUNK_FRAMES; i++) {
    steady.steps[i] = drive.steps[frame];
    steady.duties[i] = drive.duties[frame];
  }
  for (let left = frames; left > 0; left -= CHUNK_FRAMES)
    voice.render(steady, discarded, 0, Math.min(left, CHUNK_FRAMES));
}

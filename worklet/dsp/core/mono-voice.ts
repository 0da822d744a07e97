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
}

export interface MonoVoice {
  /** The voice is silent while its step is smaller than this. */
  readonly lowestStep: number;
  /** Takes up the wave at `frame`, and returns how many frames before that it has placed itself, to run up. */
  begin(drive: Drive, frame: number): number;
  /** Writes the wave, from -1 to 1 and without DC. It returns `to`, or an earlier frame at which it must begin again. */
  render(drive: Drive, samples: Float64Array, from: number, to: number): number;
}

// An algorithm that plays one voice, frame after frame. `MonoEngine` plays a unison stack of them.
import { CHUNK_FRAMES } from '../../limits.ts';
import { scratchDoubles } from '../../math/scratch.ts';
import { type f64, type i32, min } from '../../math/types.ts';
import { SINE, type Wave } from '../waves.ts';

/** What a voice is to play. It is scratch space, so make one only at the top of a file. */
export class VoiceInput {
  wave: Wave = SINE;
  /** Cycles from each frame to the next, with any change of the `phase` param in them. */
  readonly steps: Float64Array = scratchDoubles(CHUNK_FRAMES);
  /** Valid only for a wave that `isPaired`. */
  readonly duties: Float64Array = scratchDoubles(CHUNK_FRAMES);
  /** The integrator's corner, in cycles for each frame. */
  leakCorner: f64 = 0;
  /** For `begin`: the phase at the first frame, and the frames since the note started. */
  phaseCycles: f64 = 0;
  ageFrames: f64 = 0;
  /** What a string has lost since its pluck, as in `Excitation`. `begin` reads them, and `render` updates them. */
  nepers: f64 = 0;
  dullness: f64 = 0;
}

const steady = new VoiceInput();
const discarded = scratchDoubles(CHUNK_FRAMES);

export abstract class MonoVoice {
  /** The voice is silent while its step is smaller than this. */
  lowestStep: f64 = 0;
  /** What is left of a wave that dies away. At 0 the voice is not rendered until it begins again. */
  level: f64 = 1;

  /** Takes up the wave at `frame`. Nothing that the voice played before may show in what follows. */
  abstract begin(input: VoiceInput, frame: i32): void;

  /** Writes the wave, from -1 to 1 and without DC. It returns `to`, or an earlier frame at which it must begin again. */
  abstract render(input: VoiceInput, samples: Float64Array, from: i32, to: i32): i32;

  /** For a `begin` that has placed the voice some frames early: plays those, with the step and duty of `frame`. */
  protected runUp(input: VoiceInput, frame: i32, frames: i32): void {
    steady.wave = input.wave;
    steady.leakCorner = input.leakCorner;
    for (let i = 0; i < min(frames, CHUNK_FRAMES); i++) {
      steady.steps[i] = input.steps[frame];
      steady.duties[i] = input.wave.isPaired ? input.duties[frame] : 0.5;
    }
    for (let left = frames; left > 0; left -= CHUNK_FRAMES) this.render(steady, discarded, 0, min(left, CHUNK_FRAMES));
  }
}

/** An algorithm and its options, which all of its voices share. */
export abstract class VoiceMaker {
  /** Whether its impulse types play impulses, whose height depends on the rate. A loop may hold a shape instead. */
  makesImpulses: boolean = true;

  abstract createVoice(sampleRate: f64): MonoVoice;
}

import { Drive } from '../controls/drive.ts';
import { Signal } from '../controls/signal.ts';
import type { f64 } from '../math/types.ts';

export const enum Coupling {
  phase,
  /** The index is then the swing over the pitch. */
  frequency,
  /** The index is then the depth, up to 1, of a gain that rests at a half. */
  amplitude,
}

/** What the modulator plays, and what it does to the carrier. It is scratch space. */
export class FmDrive extends Drive {
  readonly modulator: Drive = new Drive();
  readonly index: Signal = new Signal();
  coupling: Coupling = Coupling.phase;
  /** By how many frames the modulator starts behind. */
  delayFrames: f64 = 0;
}

// All that moves an oscillator, over a chunk and as far around it as the oscillator reaches.
import type { f64 } from '../math/types.ts';
import { Signal } from './signal.ts';

/** It is scratch space, like its signals. */
export class Drive {
  /** Cycles from each frame to the next, for the wave and for its sync master, which is 0 without sync. */
  readonly step: Signal = new Signal();
  readonly master: Signal = new Signal();
  /** The cents that are part of `step`. Oversampling interpolates them apart, since their ratio may alias. */
  readonly detune: Signal = new Signal();
  readonly duty: Signal = new Signal();
  /** Cycles added to the running phase. */
  readonly phase: Signal = new Signal();
  /** From 0 to 1 through a custom wave's cycles. */
  readonly position: Signal = new Signal();
  /** Its rising zero crossings restart the phase. */
  readonly syncInput: Signal = new Signal();
  hasSyncInput: boolean = false;
  /** Whether the master is a synth's note. Then `detune` is part of it too, and it starts at the wave's phase. */
  masterIsNote: boolean = false;
  leakHz: f64 = 0;

  get isSynced(): boolean {
    return this.hasSyncInput || (!this.master.isZero && this.master.highest > 0);
  }
}

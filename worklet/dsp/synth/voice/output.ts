// What the mixer needs of a voice: its envelopes, its pitch, and the state of its filter.
import { MAX_STAGES } from '../../loops/arguments.ts';
import type { f64, i32 } from '../../math/types.ts';
import { Envelope, type Shape } from './envelope.ts';
import type { FilterChain } from './filter-chain.ts';
import type { LadderMemory } from './ladder.ts';

/** Two integrators for each stage. */
const SIDE_STATES = 2 * MAX_STAGES;

export class VoiceOutput {
  readonly envelope: Envelope;
  readonly filterEnvelope: Envelope;
  /** For each of the filter's two chains, and then for each side. */
  readonly states: Float32Array = new Float32Array(4 * SIDE_STATES);
  /** For each side, once the patch has had a ladder. */
  readonly ladders: LadderMemory[] = [];
  /** The filter's cutoff in the last frame, in cycles for each frame, or 0 before the first. */
  cutoff: f64 = 0;
  /** Octaves from middle C, at the start and at the end of the frames that wait in the mixer. */
  firstKey: f64 = 0;
  lastKey: f64 = 0;

  constructor(shapes: Shape[]) {
    this.envelope = new Envelope(shapes[0]);
    this.filterEnvelope = new Envelope(shapes[1]);
  }

  statesAt(slot: i32, side: i32): i32 {
    return (2 * slot + side) * SIDE_STATES;
  }

  /** For a note that starts from silence. */
  clear(): void {
    this.envelope.level = 0;
    this.filterEnvelope.level = 0;
    this.states.fill(0);
    this.forgetLadders();
    this.cutoff = 0;
  }

  /** For a chain that begins under a note. */
  clearStates(chain: FilterChain): void {
    if (chain.settings.isLadder) this.forgetLadders();
    else this.states.fill(0, this.statesAt(chain.slot, 0), this.statesAt(chain.slot + 1, 0));
  }

  private forgetLadders(): void {
    for (let side = 0; side < this.ladders.length; side++) this.ladders[side].isStale = true;
  }

  /** Has the right side's filters go on from the left's. */
  widen(): void {
    if (this.ladders.length > 0) this.ladders[1].copy(this.ladders[0]);
    for (let slot = 0; slot < 2; slot++) {
      for (let i = 0; i < SIDE_STATES; i++)
        this.states[this.statesAt(slot, 1) + i] = this.states[this.statesAt(slot, 0) + i];
    }
  }
}

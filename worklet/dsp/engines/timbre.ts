// What may change in an oscillator without building it anew.
import type { f64, i32 } from '../math/types.ts';
import { EdgeTables } from './edge-tables.ts';
import { CUSTOM, type Wave } from './waves.ts';
import { SILENT_TABLE, type Wavetable } from './wavetable.ts';

const NO_EDGES = new EdgeTables(0, 0, false, 0, 0);

export class Timbre {
  wave: Wave = CUSTOM;
  wavetable: Wavetable = SILENT_TABLE;
  /** The default engine's tables for this wave, at the plain rate and at a raised one. */
  edges: EdgeTables = NO_EDGES;
  raisedEdges: EdgeTables = NO_EDGES;
  /** The unison stack: its voices, the cents from the lowest to the highest, and its stereo width. */
  count: i32 = 1;
  spread: f64 = 0;
  width: f64 = 0;
  /** Whether each voice starts an equal share of a cycle after the one before, as in Tone's fat oscillator. */
  isEven: boolean = false;
  /** The `phase` option of a synth's oscillator. */
  phaseCycles: f64 = 0;
  /** Whether each unison voice starts at a phase drawn from `seed`. A wave that has begun is the same either way. */
  isRandom: boolean = false;
  seed: i32 = 0;

  copy(other: Timbre): void {
    this.wave = other.wave;
    this.wavetable = other.wavetable;
    this.edges = other.edges;
    this.raisedEdges = other.raisedEdges;
    this.count = other.count;
    this.spread = other.spread;
    this.width = other.width;
    this.isEven = other.isEven;
    this.phaseCycles = other.phaseCycles;
    this.isRandom = other.isRandom;
    this.seed = other.seed;
  }

  hasWaveOf(other: Timbre): boolean {
    return this.wave === other.wave && this.wavetable === other.wavetable;
  }

  equals(other: Timbre): boolean {
    const isSameStack = this.count === other.count && this.spread === other.spread && this.width === other.width;
    return (
      isSameStack && this.isEven === other.isEven && this.phaseCycles === other.phaseCycles && this.hasWaveOf(other)
    );
  }
}

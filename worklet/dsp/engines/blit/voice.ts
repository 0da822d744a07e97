// One voice of the stack, and what a shape needs in order to draw it.
import { Placement } from '../../core/placement.ts';
import { WAVES, type Wave } from '../../core/waves.ts';
import type { Cycle } from '../wavetable/cycle.ts';
import type { EdgeBuffer } from './edge-buffer.ts';

export class Voice extends Placement {
  /** The running phase without the `phase` param: at the last frame buffered, or else at the next to be output. */
  phaseCycles = 0;
  masterCycles = 0;
  /**
   * For each train, how far through its cycle the last frame was. An edge exactly on a chunk's boundary would
   * otherwise be drawn twice or never, as rounding decides.
   */
  readonly sinceEdge = Float64Array.of(0.5, 0.5);
  /** The triangle's slope into the last frame, and whether that slope still has to be closed with a kink. */
  lastSlope = 0;
  slopeIsOpen = false;
  /** For a custom wave: the speed that its table is chosen for, the frames since that peak, and the latest speed. */
  heldSpeed = 0;
  heldFrames = 0;
  lastSpeed = 0;
}

/** What to draw, and where. */
export class Brush {
  wave: Wave = WAVES.custom;
  /** Set for the smooth waves. */
  cycle: Cycle | undefined = undefined;
  /** The wave's gain in this amplitude mode. Zero until a wave is chosen. */
  waveGain = 0;
  readonly keepsDc: boolean;
  readonly voices = [new Voice()];
  voiceCount = 0;
  /** The voice being drawn, its gain, and the buffer that takes it. */
  voice = this.voices[0];
  gain = 1;
  buffer: EdgeBuffer;

  constructor(buffer: EdgeBuffer, keepsDc: boolean) {
    this.buffer = buffer;
    this.keepsDc = keepsDc;
  }
}

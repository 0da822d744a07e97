// How much of each frequency an engine keeps.
import { RESPONSE_POINTS } from '../dsp/limits.ts';

/** An engine's squared gain from 0 to the sample rate, and the area under it. */
interface Response {
  squares: Float64Array;
  bandwidth: number;
}

/** Impulse trains may have a kernel of their own. */
export type Responses = Record<'impulses' | 'edges', Response> & {
  /** Whether the top partial also fades, as in the closed-form series. */
  fadesTop?: boolean;
};

export function sampleResponse(gainAt: (cyclesPerFrame: number) => number): Response {
  const squares = new Float64Array(RESPONSE_POINTS + 1).map((_, i) => gainAt(i / RESPONSE_POINTS) ** 2);
  return { squares, bandwidth: squares.reduce((sum, square) => sum + square, -0.5) / RESPONSE_POINTS };
}

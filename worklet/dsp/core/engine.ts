// The one interface behind which every engine renders.
//
// A note on allocation, for all of this folder: V8 boxes a fractional number on the heap when it is passed to, or
// returned from, a call that was not inlined. So while rendering, fractions travel in fields and typed arrays, and
// only integers and objects travel as arguments.

import type { Controls } from './controls.ts';
import type { Unison } from './placement.ts';
import type { WaveType } from './waves.ts';
import type { Wavetable } from './wavetable.ts';

export interface Engine {
  /** Frames by which a change in a param is heard late. A steady wave is never late. */
  /** For an engine that is given its controls' future: how many frames beyond `to` it reads. */
  readonly futureFrames: number;
  readonly latencyFrames: number;
  /** How far the first frame lies after the true start, from 0 to 1 frame. `start` reads it. */
  startOffsetFrames: number;
  /** Begins again at phase zero with the next rendered frame. */
  start(): void;
  /** Changes the wave and keeps the phase. `'custom'` is silent until it has a table. */
  setWave(type: WaveType, wavetable?: Wavetable): void;
  /** Changes the stack of voices. May allocate when the count grows. */
  setUnison(unison: Unison): void;
  /** Overwrites frames `from` up to `to` of one output, or of two for stereo unison. */
  render(controls: Controls, outputs: readonly Float32Array[], from: number, to: number): void;
  /** Renders the frames that come next, and then forgets that it has. Only the default engine can. */
  preview?(controls: Controls, outputs: readonly Float32Array[], from: number, to: number): void;
}

/** Whether a control holds one value over `frames` frames. A connected constant arrives as a full array. */
export function isConstant(signal: Float32Array, from: number, frames: number): boolean {
  if (signal.length === 1) return true;
  const first = signal[from];
  for (let i = from + frames - 1; i > from; i--) if (signal[i] !== first) return false;
  return true;
}

/** Where a control keeps its value for a frame. */
export const indexIn = (signal: Float32Array, frame: number): number => (signal.length > 1 ? frame : 0);

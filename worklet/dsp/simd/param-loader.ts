// Brings an AudioParam's values into the memory, as a signal.
import { indexIn, isConstant } from '../core/engine.ts';
import type { ParamWindow } from '../core/param-window.ts';
import { ONES } from './layout.ts';
import { f64, i32, reserveTrack } from './memory.ts';
import { Signal } from './signal.ts';

/** Each has scratch space of its own, so they are made when a module loads. */
export class ParamLoader {
  readonly buffer = reserveTrack();

  load(signal: number, values: Float32Array, from: number, frames: number): void {
    const data = f64;
    const isStill = values.length === 1 || isConstant(values, from, frames);
    i32[2 * (signal + Signal.at)] = isStill ? ONES : this.buffer;
    data[signal + Signal.scale] = isStill ? values[indexIn(values, from)] : 1;
    if (isStill) return;
    if (values.length === frames) data.set(values, this.buffer);
    else for (let i = 0, { buffer } = this; i < frames; i++) data[buffer + i] = values[from + i];
  }

  loadWindow(signal: number, window: ParamWindow, frames: number, futureFrames: number): void {
    const { values, origin } = window;
    const isStill = window.heldFrames >= Math.max(2, frames - 1);
    i32[2 * (signal + Signal.at)] = isStill ? ONES : this.buffer;
    f64[signal + Signal.scale] = isStill ? values[origin] : 1;
    for (let i = 0, data = f64; !isStill && i < frames + futureFrames; i++) data[this.buffer + i] = values[origin + i];
  }
}

/** The other way: these frames of a signal, in `one` if it holds still, and otherwise in `many`. */
export function asParam(signal: number, one: Float32Array, many: Float32Array, from: number, to: number): Float32Array {
  const data = f64;
  const at = i32[2 * (signal + Signal.at)];
  const scale = data[signal + Signal.scale];
  one[0] = scale;
  for (let i = from; at !== ONES && i < to; i++) many[i] = scale * data[at + i];
  return at === ONES ? one : many;
}
